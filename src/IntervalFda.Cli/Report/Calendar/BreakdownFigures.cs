using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>Predictions to be broken down: a method's, a baseline's, or a model's of some curves.</summary>
internal sealed record Predictions(Ink Marker, IReadOnlyList<ComparedCurves> Parts);

/// <summary>Error and coverage by year and by series, where a mean over all may hide a failure.</summary>
/// <param name="timeline">Places the predictions' rows.</param>
/// <param name="all">What to compare. The first orders the series.</param>
/// <param name="level">The level of the bands, if there are any.</param>
/// <param name="isLog">Whether the response is modelled in logs, which its errors then are too.</param>
internal sealed class BreakdownFigures(IDatedRows timeline, Predictions[] all, double? level, bool isLog)
{
    private const int MostSeries = 40, FewestYears = 3;

    /// <summary>A year or month with less than this share of the usual points is a stub, and left out.</summary>
    private const double Stub = 0.1;

    private readonly string response = (isLog ? "log " : "") + Label.Short(all[0].Parts[0].Predicted.Name);
    private readonly bool hasBands = all.Any(some => some.Parts.Any(part => part.Bands is not null));

    private string Measures => hasBands ? "Error and coverage" : "Error";

    private string Reading => "The root mean square error (RMSE) is over both limits" +
        (isLog ? ", and in logs: 0.01 is about 1%." : ".");

    private Ink Nominal => ScoreFigures.Nominal(level!.Value);

    public Figure?[] All(string note = "") => [ByDate(note), BySeries(note)];

    private Figure? ByDate(string note)
    {
        DateOnly Date(int row, double time) => Timeline.Date(timeline.Day(row, time));
        var errors = WithoutStubs((row, time) => Date(row, time).Year * 12);
        bool isYearly = Classes(errors).Length >= FewestYears;
        if (!isYearly)
        {
            errors = WithoutStubs((row, time) => Date(row, time).Year * 12 + Date(row, time).Month - 1);
        }
        int[] months = Classes(errors);
        if (months.Length < 2)
        {
            return null;
        }
        double[] days = Array.ConvertAll(months, month => Timeline.Day(new DateOnly(month / 12, month % 12 + 1, 1)));
        Panel Draw(string title, Scale up, Func<PooledErrors, double> measure)
        {
            var panel = new Panel(title, Scale.OfCalendar(0.04, isYearly ? 365 : 28), up);
            foreach (var (some, own) in all.Zip(errors))
            {
                double[] values = Array.ConvertAll(months, month => measure(own.GetValueOrDefault(month)));
                panel.Line(new(Mark.Line, some.Marker.Colour, 1.2), days, values);
                panel.Dots(some.Marker, days.Zip(values, (day, value) => new DataPoint(day, value)));
            }
            return panel;
        }

        string unit = isYearly ? "year" : "month";
        var error = Draw("Error", ErrorScale(), sums => sums.Rmse);
        Panel[] panels = hasBands
            ? [error, Draw("Coverage", CoverageScale(), sums => sums.Coverage).Rule(Nominal, level!.Value)]
            : [error];
        string caption = $"{Reading} Any {unit} with under a tenth of the usual points is left out.{note}";
        return new("by-date", $"{Measures} by {unit}", caption, panels);
    }

    private Figure? BySeries(string note)
    {
        var errors = Array.ConvertAll(all, some => Breakdown.By(some.Parts, (row, _) => timeline.SeriesOf[row], isLog));
        int[] ranked = [.. Classes(errors).OrderByDescending(series => errors[0].GetValueOrDefault(series).Rmse)];
        int[] shown = Thinning.Evenly(ranked, MostSeries);
        if (shown.Length < 2)
        {
            return null;
        }
        Panel Draw(string title, Scale across, Func<PooledErrors, double> measure)
        {
            var panel = new Panel(title, across, new("") { Categories = Array.ConvertAll(shown, timeline.Name) });
            foreach (var (some, own) in all.Zip(errors))
            {
                var values = shown.Select(series => measure(own.GetValueOrDefault(series)));
                panel.Dots(some.Marker, values.Select((value, place) => new DataPoint(value, place)));
            }
            return panel;
        }

        var error = Draw("Error", ErrorScale(), sums => sums.Rmse);
        Panel[] panels = hasBands
            ? [error, Draw("Coverage", CoverageScale(), sums => sums.Coverage).Upright(Nominal, level!.Value)]
            : [error];
        string caption = Reading + SeriesFigure.Which(shown.Length, ranked.Length) + note;
        return new("by-series", $"{Measures} by series", caption, panels) { RowHeight = 100 + 19 * shown.Length };
    }

    private static int[] Classes(Dictionary<int, PooledErrors>[] errors) =>
        [.. errors.SelectMany(own => own.Keys).Distinct().Order()];

    private static Scale CoverageScale() => Scale.OfShare("limits inside their band").Hold(1);

    private Scale ErrorScale() => new Scale($"RMSE of {response}").Hold(0);

    private Dictionary<int, PooledErrors>[] WithoutStubs(Func<int, double, int> classOf)
    {
        var errors = Array.ConvertAll(all, some => Breakdown.By(some.Parts, classOf, isLog));
        double[] counts = [.. errors.SelectMany(own => own.Values, (_, sums) => (double)sums.Points).Order()];
        double fewest = Stub * Descriptive.Quantile(counts, 0.5);
        return Array.ConvertAll(errors, own => own.Where(entry => entry.Value.Points >= fewest).ToDictionary());
    }
}
