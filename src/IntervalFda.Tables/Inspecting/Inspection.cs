using IntervalFda.Tables.Assembly;
using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;

namespace IntervalFda.Tables.Inspecting;

/// <summary>A variable as it was read.</summary>
/// <param name="Curves">The variable.</param>
/// <param name="Gaps">How many of its points were not observed.</param>
/// <param name="Least">Its lowest lower limit.</param>
/// <param name="Most">Its highest upper limit.</param>
internal sealed record VariableSummary(IntervalCurves Curves, int Gaps, double Least, double Most)
{
    public static VariableSummary Of(IntervalCurves variable)
    {
        static IEnumerable<double> Observed(double[,] limits) => limits.Cast<double>().Where(x => !double.IsNaN(x));
        return new(variable, variable.Lower.Length - Observed(variable.Lower).Count(),
            Observed(variable.Lower).DefaultIfEmpty(double.NaN).Min(),
            Observed(variable.Upper).DefaultIfEmpty(double.NaN).Max());
    }
}

/// <summary>How files are read, with the options that were given and a guess at the rest.</summary>
/// <param name="Tables">What each file shows of itself.</param>
/// <param name="Layout">The options.</param>
/// <param name="Data">What was read; null if nothing could be.</param>
/// <param name="Problem">Why not.</param>
internal sealed record Inspection(
    TableSurvey[] Tables, TableLayout Layout, TableData? Data, IntervalFdaException? Problem)
{
    /// <summary>Fewer years than this are better taken row by row.</summary>
    private const int FewestYears = 8;

    /// <summary>An error whose remedy is one of these may be the fault of the guess.</summary>
    private static readonly Mention[] KeyOptions = [Opt.Id, Opt.Time, Opt.Period, Opt.MinPoints];

    /// <summary>The same table as dated series, where a forecast was asked for or can be made.</summary>
    public SeriesInspection? Series { get; init; }

    /// <param name="source">The tables; null for matrices.</param>
    /// <param name="given">The options, which may be none.</param>
    /// <param name="uses">What they leave open.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static Inspection Of(TableSource? source, TableLayout given, Uses uses, CancellationToken cancellation)
    {
        var job = new ReadJob(given, ReadPurpose.Training, null, new(cancellation));
        using var opener = new SourceOpener(job);
        var parts = Array.ConvertAll(source?.Parts ?? [], opener.Keep);
        TableSurvey[] tables = [.. parts.Select(part => new TableSurvey(TableForms.Open(opener.Open(part()), job)))];
        TableSource Again() => TableSource.Join(parts.Select(part => part()));

        var series = source is null || !uses.HasFlag(Uses.Forecast)
            ? null
            : SeriesInspection.Of(new LayoutGuess(tables, given).SeriesCandidates(), Again, cancellation);
        if (uses == Uses.Forecast && series is not null)
        {
            return new(tables, given, null, series.Problem) { Series = series };
        }
        var curves = OfCurves(tables, source is null ? null : Again, given, cancellation);
        return series is { CanBeForecast: true } ? curves with { Series = series, Problem = null } : curves;
    }

    private static Inspection OfCurves(
        TableSurvey[] tables, Func<TableSource>? source, TableLayout given, CancellationToken cancellation)
    {
        // All of fit's options are read just as fit reads them.
        bool isComplete = source is null || given is { Response: not null, Predictors.Count: > 0 };
        Inspection? firstFailure = null, failure = null, rowByRow = null;
        foreach (var layout in isComplete ? [given] : new LayoutGuess(tables, given).Candidates())
        {
            if (layout.Period is null && rowByRow is not null)
            {
                break;
            }
            try
            {
                var data = Read(source?.Invoke(), layout, cancellation);
                var found = new Inspection(tables, layout, data, null);
                bool hasCurves = data.Predictors.Append(data.Response!).Any(x => !x.IsScalar);
                // Months are of uneven length, and serve only a series that has one row in each.
                if (layout.Period == given.Period || (hasCurves && layout.Period != Period.Month))
                {
                    bool isShort = layout.Period == Period.Year && data.Curves.Length < FewestYears;
                    return isShort ? rowByRow ?? found : found;
                }
                rowByRow ??= hasCurves || !layout.HasLags ? null : found;
            }
            catch (IntervalFdaException problem) when (KeyOptions.Any(problem.Diagnostic.Mentions))
            {
                firstFailure ??= new(tables, layout, null, problem);
            }
            catch (IntervalFdaException problem)
            {
                // No other choice of ids and times would mend a bad cell, which fails alike in any period.
                bool isInData = layout.Period == given.Period || problem.Message == failure?.Problem!.Message;
                failure ??= new(tables, layout, null, problem);
                if (isInData)
                {
                    return failure;
                }
            }
        }
        return rowByRow ?? failure ?? firstFailure ??
            new(tables, given, null, new("No column of numbers or intervals was found."));
    }

    /// <summary>What the table turned out to be like.</summary>
    public TableFindings? Found =>
        Series?.Data?.Table is { } table ? SchemaFields.Read(table.Schema).Found : Data?.Schema().Found;

    public IEnumerable<VariableSummary> Variables() =>
        (Data?.Predictors.Prepend(Data.Response).OfType<IntervalCurves>() ?? []).Select(VariableSummary.Of);

    private static TableData Read(TableSource? source, TableLayout layout, CancellationToken cancellation)
    {
        var job = new ReadJob(layout.Resolved(), ReadPurpose.Training, null, new(cancellation));
        return TableReading.Curves(source, job);
    }
}
