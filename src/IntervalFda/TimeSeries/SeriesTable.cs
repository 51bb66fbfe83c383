using IntervalFda.Curves;
using IntervalFda.Files;

namespace IntervalFda.TimeSeries;

/// <summary>The table that some series were read from, so that results can be written under its names.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="IdNames">The columns that name a series.</param>
/// <param name="TimeName">The column of times.</param>
/// <param name="Ids">For each key, its cells in the columns that name a series.</param>
/// <param name="Schema">See <see cref="CurveRecipe.TableSchema"/>.</param>
internal sealed record SeriesTable(
    string Name, IReadOnlyList<string> IdNames, string TimeName, Dictionary<string, string[]> Ids, byte[] Schema)
{
    /// <summary>The file holds the ids of these series, in their order.</summary>
    public static SeriesTable Read(FieldReader file, IEnumerable<string> keys) =>
        new("The model", file.List(file.Text), file.Text(), keys.ToDictionary(key => key, _ => file.List(file.Text)), file.Block());

    public void Write(FieldWriter file, IEnumerable<string> keys)
    {
        file.List(IdNames, file.Text);
        file.Text(TimeName);
        Array.ForEach([.. keys], key => file.List(Ids[key], file.Text));
        file.Block(Schema);
    }

    /// <summary>With the ids of further series. One that came from no table has its key in the first column.</summary>
    public SeriesTable With(SeriesTable? other, IEnumerable<string> keys)
    {
        Dictionary<string, string[]> ids = new(Ids);
        foreach (string key in keys)
        {
            ids.TryAdd(key, other?.Ids[key] ?? [.. IdNames.Select((_, column) => column == 0 ? key : "")]);
        }
        return this with { Ids = ids };
    }
}
