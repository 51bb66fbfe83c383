using System.Text.Json.Nodes;

namespace IntervalFda.Results;

/// <summary>A tidy table. A cell is a string, an int, a finite double, or null for what does not exist.</summary>
/// <param name="Columns">The names in files. Later releases may add some at the end.</param>
/// <param name="Rows">Made as they are read, so that a long table needs no memory.</param>
internal sealed record ResultTable(IReadOnlyList<string> Columns, IEnumerable<object?[]> Rows)
{
    /// <summary>A row for each item.</summary>
    public static ResultTable Of<T>(IEnumerable<T> items, params Column<T>[] columns)
    {
        object?[] Row(T item) => Array.ConvertAll(columns, column => NullUnlessFinite(column.Cell(item)));
        return new(Array.ConvertAll(columns, column => column.Name), items.Select(Row));
    }

    /// <summary>An object for each row.</summary>
    public JsonArray ToJson() =>
        Json.Array(Rows, row => new JsonObject(Columns.Zip(row.Select(ToJson), KeyValuePair.Create)));

    private static object? NullUnlessFinite(object? cell) =>
        cell is double number && !double.IsFinite(number) ? null : cell;

    private static JsonNode? ToJson(object? cell) => cell switch
    {
        double number => number,
        int whole => whole,
        _ => (string?)cell,
    };
}

/// <summary>A column's name, and how to take its cell from the item that a row describes.</summary>
internal sealed record Column<T>(string Name, Func<T, object?> Cell);
