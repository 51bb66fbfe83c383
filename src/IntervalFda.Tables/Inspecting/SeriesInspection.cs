using IntervalFda.Dynamic.Learning;
using IntervalFda.Tables.Assembly;

namespace IntervalFda.Tables.Inspecting;

/// <summary>What a table is to be read for.</summary>
[Flags]
internal enum Uses
{
    Regression = 1,
    Forecast = 2,
}

/// <summary>A table as the dated series of a forecast.</summary>
/// <param name="Layout">The options.</param>
/// <param name="Data">What was read; null if nothing could be.</param>
/// <param name="Problem">Why not.</param>
internal sealed record SeriesInspection(TableLayout Layout, SeriesData? Data, IntervalFdaException? Problem)
{
    /// <summary>Whether a model would take the series.</summary>
    public bool CanBeForecast => Data is { Calendar.IsRegular: true } &&
        Data.Response.ByKey.Values.Any(rows => Observed(rows).Count() >= TrainingSeries.FewestValues);

    /// <summary>The first layout that gives a forecast, or else the likeliest; null if there is none.</summary>
    public static SeriesInspection? Of(
        IEnumerable<TableLayout> layouts, Func<TableSource> source, CancellationToken cancellation)
    {
        SeriesInspection? first = null;
        foreach (var tried in layouts.Select(layout => Read(source(), layout, cancellation)))
        {
            if (tried.CanBeForecast)
            {
                return tried;
            }
            first ??= tried;
        }
        return first;
    }

    public static IEnumerable<SeriesRow> Observed(IEnumerable<SeriesRow> rows) =>
        rows.Where(row => !double.IsNaN(row.Lower));

    private static SeriesInspection Read(TableSource source, TableLayout layout, CancellationToken cancellation)
    {
        try
        {
            return new(layout, SeriesReading.Training(source, layout, cancellation), null);
        }
        catch (IntervalFdaException problem)
        {
            return new(layout, null, problem);
        }
    }
}
