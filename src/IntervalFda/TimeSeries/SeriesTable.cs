using IntervalFda.Curves;

namespace IntervalFda.TimeSeries;

/// <summary>The table that some series were read from, so that results can be written under its names.</summary>
/// <param name="Name">What messages call it.</param>
/// <param name="IdNames">The columns that name a series.</param>
/// <param name="TimeName">The column of times.</param>
/// <param name="Ids">For each key, its cells in the columns that name a series.</param>
/// <param name="Schema">See <see cref="CurveRecipe.TableSchema"/>.</param>
internal sealed record SeriesTable(
    string Name, IReadOnlyList<string> IdNames, string TimeName, Dictionary<string, string[]> Ids, byte[] Schema);
