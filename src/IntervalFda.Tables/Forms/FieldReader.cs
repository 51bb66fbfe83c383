using IntervalFda.Tables.Columns;

namespace IntervalFda.Tables.Forms;

/// <summary>A column that is read, and where its values go.</summary>
/// <param name="Column">The column.</param>
/// <param name="Values">Gets a value for each row.</param>
/// <param name="IsNeeded">Whether a cell that cannot be read is an error, rather than a gap.</param>
internal sealed record Field(int Column, Chunks<double> Values, bool IsNeeded);

/// <summary>Reads the fields of a table's rows.</summary>
internal sealed class FieldReader
{
    private readonly Field[] fields;
    private readonly NumberReader numbers;

    public FieldReader(Table table, KeyColumns keys, Field[] fields)
    {
        this.fields = fields;
        table.Use(keys.Ids, keys.Times, [.. fields.Where(field => field.IsNeeded).Select(field => field.Column)]);
        int[] columns = Array.ConvertAll(fields, field => field.Column);
        numbers = new(table.Row, table.Notation, table.Log, table.Place, columns.Contains);
    }

    /// <summary>Adds the current row to every field.</summary>
    public void Read()
    {
        foreach (var field in fields)
        {
            field.Values.Add(numbers.Read(field.Column, field.IsNeeded));
        }
    }
}
