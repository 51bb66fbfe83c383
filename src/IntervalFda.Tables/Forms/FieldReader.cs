using IntervalFda.Tables.Columns;

namespace IntervalFda.Tables.Forms;

/// <summary>A column that is read, and where its values go.</summary>
/// <param name="Column">The column.</param>
/// <param name="Owner">The variable that it belongs to.</param>
/// <param name="Values">Gets a value for each row.</param>
internal sealed record Field(int Column, Readings Owner, Chunks<double> Values);

/// <summary>Reads the fields of a table's rows.</summary>
internal sealed class FieldReader
{
    private readonly NumberReader numbers;
    private readonly (int Column, Chunks<double> Values, bool IsNeeded)[] numberFields;
    private readonly (LabelReader Reader, Chunks<double> Values)[] levelFields;

    public FieldReader(Table table, KeyColumns keys, IReadOnlyList<Field> fields)
    {
        Field[] ofLevels = [.. fields.Where(field => field.Owner.Levels is not null)];
        Field[] ofNumbers = [.. fields.Except(ofLevels)];
        table.Use(keys.Ids, keys.Times, Needed(ofNumbers), Needed(ofLevels));
        int[] numberColumns = Array.ConvertAll(ofNumbers, field => field.Column);
        numbers = new(table.Row, table.Notation, table.Log, table.Place, numberColumns.Contains);
        numberFields = Array.ConvertAll(ofNumbers, field => (field.Column, field.Values, !field.Owner.IsOptional));
        levelFields = Array.ConvertAll(ofLevels, field =>
            (LabelReader.OfLevels(table, field.Column, field.Owner.Levels!, keys.Ids.Contains(field.Column)),
            field.Values));
    }

    /// <summary>Adds the current row to every field.</summary>
    public void Read()
    {
        foreach (var (column, values, isNeeded) in numberFields)
        {
            values.Add(numbers.Read(column, isNeeded));
        }
        foreach (var (reader, values) in levelFields)
        {
            values.Add(reader.Read() is >= 0 and int level ? level : double.NaN);
        }
    }

    private static int[] Needed(Field[] fields) =>
        [.. fields.Where(field => !field.Owner.IsOptional).Select(field => field.Column)];
}
