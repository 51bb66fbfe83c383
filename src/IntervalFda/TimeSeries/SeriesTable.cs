using IntervalFda.Calendars;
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
    /// <summary>The names of the response's limits: one for plain numbers, and none if the table lacks it.</summary>
    public string[] Limits { get; init; } = [];

    /// <summary>That in the header of the response's columns, if any.</summary>
    public string Unit { get; init; } = "";

    /// <summary>The clock of stamps that had offsets. It is not saved, since the calendar has it.</summary>
    public ClockZone? Clock { get; init; }

    /// <summary>The names for series that came from no table.</summary>
    public static SeriesTable OfArrays(string[] keys, string response) =>
        new("The model", keys is [""] ? [] : ["series"], "time", [], []) { Limits = UsualLimits(response) };

    public static string[] UsualLimits(string response) => [$"{response}_min", $"{response}_max"];

    /// <summary>The file holds the ids of these series, in their order.</summary>
    public static SeriesTable Read(FieldReader file, IEnumerable<string> keys)
    {
        var (idNames, timeName) = (file.List(file.Text), file.Text());
        var ids = keys.ToDictionary(key => key, _ => file.List(file.Text));
        var table = new SeriesTable("The model", idNames, timeName, ids, file.Block())
        {
            Limits = file.List(file.Text),
            Unit = file.Text(),
        };
        bool idsAreWhole = ids.Values.All(id => id.Length == idNames.Length);
        file.Require(idsAreWhole && table.Limits.Length is 1 or 2, "the table's names");
        return table;
    }

    public void Write(FieldWriter file, IEnumerable<string> keys)
    {
        file.List(IdNames, file.Text);
        file.Text(TimeName);
        Array.ForEach([.. keys], key => file.List(Ids[key], file.Text));
        file.Block(Schema);
        file.List(Limits, file.Text);
        file.Text(Unit);
    }

    /// <summary>With the ids of further series. One that came from no table has its key in the first column.</summary>
    public SeriesTable With(SeriesTable? other, IEnumerable<string> keys)
    {
        Dictionary<string, string[]> ids = new(Ids);
        foreach (string key in keys)
        {
            ids.TryAdd(key, other?.Ids.GetValueOrDefault(key) is { } cells && cells.Length == IdNames.Count
                ? cells
                : [.. IdNames.Select((_, column) => column == 0 ? key : "")]);
        }
        return this with { Ids = ids };
    }
}
