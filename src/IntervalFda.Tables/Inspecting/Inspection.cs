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
    /// <summary>An error whose remedy is one of these may be the fault of the guess.</summary>
    private static readonly string[] KeyOptions = ["--id", "--time", "--period", "--min-points"];

    /// <param name="source">The tables; null for matrices.</param>
    /// <param name="given">The options, which may be none.</param>
    /// <param name="cancellation">Stops the reading.</param>
    public static Inspection Of(TableSource? source, TableLayout given, CancellationToken cancellation)
    {
        var job = new ReadJob(given, ReadPurpose.Training, null, new(cancellation));
        using var opener = new SourceOpener(job);
        var parts = Array.ConvertAll(source?.Parts ?? [], opener.Keep);
        TableSurvey[] tables = [.. parts.Select(part => new TableSurvey(TableForms.Open(opener.Open(part()), job)))];
        // All of fit's options are read just as fit reads them.
        bool isComplete = source is null || given is { Response: not null, Predictors.Count: > 0 };
        Inspection? firstFailure = null;
        foreach (var layout in isComplete ? [given] : new LayoutGuess(tables, given).Candidates())
        {
            try
            {
                var again = source is null ? null : TableSource.Join(parts.Select(part => part()));
                var data = Read(again, layout, cancellation);
                // A period of one row makes no curve, and is taken only if it is asked for.
                if (layout.Period == given.Period || data.Predictors.Append(data.Response!).Any(x => !x.IsScalar))
                {
                    return new(tables, layout, data, null);
                }
            }
            catch (IntervalFdaException problem)
            {
                if (!KeyOptions.Any(problem.Message.Contains))
                {
                    // No other choice of ids and times would mend a bad cell.
                    return new(tables, layout, null, problem);
                }
                firstFailure ??= new(tables, layout, null, problem);
            }
        }
        return firstFailure ?? new(tables, given, null, new("No column of numbers or intervals was found."));
    }

    /// <summary>What the table turned out to be like.</summary>
    public TableFindings? Found => Data?.Schema().Found;

    public IEnumerable<VariableSummary> Variables() =>
        (Data?.Predictors.Prepend(Data.Response).OfType<IntervalCurves>() ?? []).Select(VariableSummary.Of);

    private static TableData Read(TableSource? source, TableLayout layout, CancellationToken cancellation)
    {
        var job = new ReadJob(layout.Resolved(), ReadPurpose.Training, null, new(cancellation));
        return TableReading.Curves(source, job);
    }
}
