using System.Runtime.CompilerServices;
using IntervalFda.Tables.Columns;

namespace IntervalFda.Tables.Forms;

/// <summary>A column that is read, and where its values go.</summary>
/// <param name="Column">The column.</param>
/// <param name="Owner">The variable that it belongs to.</param>
/// <param name="Values">Gets a value for each row; null if each cell holds both of the owner's limits.</param>
internal sealed record Field(int Column, Readings Owner, Chunks<double>? Values)
{
    /// <summary>Everything that gets a value for each row.</summary>
    public Chunks<double>[] Stores { get; } = Values is null ? [Owner.Lower, Owner.Upper] : [Values];
}

/// <summary>Reads the fields of a table's rows.</summary>
internal sealed class FieldReader
{
    private readonly Table table;
    private readonly NumberReader numbers;
    private readonly LabelReader?[] levels;
    private readonly Field[] fields;

    /// <param name="table">The table.</param>
    /// <param name="keys">Its columns of ids and times.</param>
    /// <param name="fields">What to read.</param>
    /// <param name="sample">Gives the first values of a column, if they are not simply its first cells.</param>
    public FieldReader(Table table, KeyColumns keys, IEnumerable<Field> fields, Func<int, string[]>? sample = null)
    {
        (this.table, this.fields) = (table, [.. fields]);
        var ofNumbers = Array.FindAll(this.fields, field => field.Owner.Levels is null);
        var ofLevels = Array.FindAll(this.fields, field => field.Owner.Levels is not null);
        table.Use(keys.Ids, keys.Times, Needed(ofNumbers), Needed(ofLevels));
        numbers = table.Numbers(Array.ConvertAll(ofNumbers, field => field.Column), sample);
        levels = Array.ConvertAll(this.fields, field => field.Owner.Levels is { } known
            ? LabelReader.OfLevels(table, field.Column, known, isId: keys.Ids.Contains(field.Column))
            : null);
    }

    /// <summary>Adds the current row to every field.</summary>
    public void Read()
    {
        for (int f = 0; f < fields.Length; f++)
        {
            Read(f);
        }
    }

    /// <summary>Adds the current row to one field.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Read(int f)
    {
        var (column, owner, values) = fields[f];
        if (levels[f] is { } reader)
        {
            values!.Add(reader.Read() is >= 0 and int level ? level : double.NaN);
        }
        else if (values is not null)
        {
            values.Add(numbers.Read(column, !owner.IsOptional));
        }
        else
        {
            var (lower, upper) = numbers.ReadInterval(column, !owner.IsOptional);
            owner.Add(lower, upper);
        }
    }

    /// <summary>Notes what the table has shown, for the model to remember.</summary>
    public void Finish() => table.Notation.FoundMark ??= numbers.ShownMark;

    private static int[] Needed(Field[] fields) =>
        Array.ConvertAll(Array.FindAll(fields, field => !field.Owner.IsOptional), field => field.Column);
}
