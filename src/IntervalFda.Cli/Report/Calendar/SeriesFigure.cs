using IntervalFda.Tables;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>Whole series on a calendar axis, a panel each.</summary>
internal static class SeriesFigure
{
    public static readonly Ink Range = new(Mark.Area, Ink.Faint(Ink.Grey, 0.4), Label: "Observed range");

    private const int MostSeries = 3, MostStretches = 450, MostMisses = 300;
    private const string Stretches = " Where days are many, a short stretch of them is drawn as its extremes.";

    private static readonly Ink Dark = Range with { Colour = Ink.Faint(Ink.Black, 0.75) };

    /// <summary>The response as it was read; null unless there is one, and it is dated.</summary>
    public static Figure? OfResponse(TableData data, bool isLog)
    {
        if (data.Response is not { } response || Timeline.Of(data) is not { } timeline)
        {
            return null;
        }
        return OfEach(Arrays.Indices(timeline.Series.Length), Label.Short(response.Name), isLog,
            series => (timeline.Name(series), timeline.Limits(response, timeline.Series[series])));
    }

    /// <summary>Null if it has no values.</summary>
    public static Figure? OfResponse(IntervalSeries response, string axis, bool isLog) =>
        response.ByKey.Values.Where(rows => rows.Any(row => !double.IsNaN(row.Lower))).ToArray() is [_, ..] observed
            ? OfEach(observed, axis, isLog, rows => (Label.Short(rows[0].Key, 60), DatedLimits.Of(rows)))
            : null;

    /// <summary>What one method predicted in each step, and where its bands missed.</summary>
    public static Figure OfBacktest(
        MethodScores method, ComparedCurves[] steps, IDatedRows timeline, double? level, bool isLog)
    {
        var tested = steps.SelectMany(step => step.Rows.Select((row, i) => (Step: step, Curve: i, Row: row)))
            .ToLookup(curve => timeline.SeriesOf[curve.Row]);
        int[] shown = Thinning.Evenly([.. tested.Select(series => series.Key).Order()], MostSeries);
        var across = Scale.OfCalendar();
        bool hasBands = method.Bands is not null;
        var outer = new Ink(Mark.Area, Ink.Faint(Ink.OfLimit.Lower, 0.35),
            Label: hasBands ? $"{Shown.Level(level!.Value)} bands" : "Predicted range");
        Panel Draw(int series)
        {
            var points = (from curve in tested[series]
                          from j in Enumerable.Range(0, curve.Step.Predicted.Times.Length)
                          where !double.IsNaN(curve.Step.Observed.Lower[curve.Curve, j])
                          let day = timeline.Day(curve.Row, curve.Step.Predicted.Times[j])
                          select (curve.Step, I: curve.Curve, J: j, Day: day)).ToArray();
            DatedLimits Between(Func<ComparedCurves, Limits<double[,]>> limits) => DatedLimits.Of(
                points.Select(at => (at.Day, limits(at.Step).Lower[at.I, at.J], limits(at.Step).Upper[at.I, at.J])));
            DataPoint[] misses =
            [
                .. from at in points
                   from side in Enumerable.Range(0, 2)
                   where at.Step.Misses(side, at.I, at.J)
                   select new DataPoint(at.Day, at.Step.Observed[side][at.I, at.J]),
            ];
            var values = new Scale(Label.Short(steps[0].Predicted.Name)) { PrefersLog = isLog };
            var panel = Shade(new(timeline.Name(series), across, values), outer, Between(OuterEdges));
            return Shade(panel, Dark, Between(step => step.Observed))
                .Dots(new(Mark.Dot, Ink.OfLimit.Upper, 1.8, "Outside its band"), Thinning.Evenly(misses, MostMisses));
        }

        string reading = hasBands
            ? "The shade spans the bands around both limits. A dot is an observed limit outside its own band; a " +
                $"panel has at most {MostMisses}, evenly thinned."
            : "Each step's predictions, under what was then observed.";
        return Stacked(new("backtest", $"The backtest of {method.Name}",
            reading + Stretches + Which(shown.Length, tested.Count), Array.ConvertAll(shown, Draw)));
    }

    /// <summary>A sentence for a caption, if some series are left out.</summary>
    public static string Which(int shown, int count) =>
        shown < count ? $" These are {Shown.Count(shown)} of the {Shown.Count(count)} series." : "";

    private static Figure OfEach<T>(
        T[] series, string axis, bool isLog, Func<T, (string Name, DatedLimits Limits)> read)
    {
        var across = Scale.OfCalendar();
        Panel[] panels = [.. Thinning.Evenly(series, MostSeries).Select(read)
            .Select(x => Shade(new(x.Name, across, new(axis) { PrefersLog = isLog }), Dark, x.Limits))];
        string caption = $"From the lower limit to the upper.{Stretches}{Which(panels.Length, series.Length)}";
        return Stacked(new("series", "The response over time", caption, panels));
    }

    private static Figure Stacked(Figure figure) =>
        figure with { Columns = 1, Width = Figure.FullWidth, RowHeight = figure.Panels.Count == 1 ? 340 : 210 };

    private static Limits<double[,]> OuterEdges(ComparedCurves step) =>
        step.Bands is { } bands ? new(bands.Lower.Lower, bands.Upper.Upper) : step.Predicted.Values;

    private static Panel Shade(Panel panel, Ink ink, DatedLimits limits)
    {
        foreach (var run in limits.Envelope(MostStretches).Runs())
        {
            panel.Ribbon(ink, run.Days, run.Lower, run.Upper);
        }
        return panel;
    }
}
