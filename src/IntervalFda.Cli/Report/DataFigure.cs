using IntervalFda.Tables;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>The variables as they were read, a panel each.</summary>
internal static class DataFigure
{
    private const int MostPanels = 12, MostCurves = 20, MostIntervals = 100;

    public static Figure? Of(TableData data, IntervalModel? model = null)
    {
        var response = data.Response;
        ModelVariable[] modelled = model is null ? [] : [model.Response, .. model.Predictors];
        bool IsLog(IntervalCurves variable) => modelled.Any(x => x.IsLog && x.Name == variable.Name);
        Scale Values(IntervalCurves variable) => new(Label.Short(variable.Name)) { PrefersLog = IsLog(variable) };
        Panel Alone(string title, IntervalCurves variable) => variable.IsScalar
            ? Ranked(title, variable, Values(variable))
            : Curves(title, variable, Scale.OfTime(data), Values(variable));

        List<Panel> panels = response is null ? [] : [Alone("Response", response)];
        // A factor has no limits to draw, and the response's own past would repeat its curves.
        bool IsDrawn(IntervalCurves x) => x.Levels is null && (x.IsScalar || x.Lag?.Of != (response?.Name ?? ""));
        IntervalCurves[] drawn = [.. data.Predictors.Where(IsDrawn)];
        IntervalCurves[] predictors = [.. drawn.Take(MostPanels - panels.Count)];
        panels.AddRange(predictors.Select(x => x.IsScalar && response is { IsScalar: true }
            ? Rectangles("Response against predictor" + Label.Lag(x), x, response, Values(x), Values(response))
            : Alone("Predictor" + Label.Lag(x), x)));
        return panels.Count == 0 ? null : new("data", "The data", Caption(response, predictors, drawn.Length), panels);
    }

    private static string Caption(IntervalCurves? response, IntervalCurves[] predictors, int allPredictors)
    {
        IntervalCurves?[] shown = [response, .. predictors];
        int count = (response ?? predictors[0]).Count;
        string?[] sentences =
        [
            shown.Any(x => x is { IsScalar: false })
                ? $"Thin lines are the limits of {Thinning.HowMany(MostCurves, count, "curve")}."
                : null,
            shown.Any(x => x is { IsScalar: true })
                ? $"Scalar intervals are drawn for {Thinning.HowMany(MostIntervals, count, "observation")}."
                : null,
            response is { IsScalar: true } && predictors.Any(x => x.IsScalar)
                ? "A rectangle is one observation's two intervals, with a dot at its centre."
                : null,
            predictors.Length < allPredictors
                ? $"These are the first {Thinning.HowMany(predictors.Length, allPredictors, "predictor")}."
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    private static Panel Curves(string title, IntervalCurves variable, Scale time, Scale values)
    {
        var panel = new Panel(title, time, values);
        // Long curves tend to be rough, and so lay more ink.
        double opacity = variable.Times.Length > 60 ? 0.2 : 0.45;
        foreach (int i in Thinning.Evenly(Arrays.Indices(variable.Count), MostCurves))
        {
            for (int side = 0; side < 2; side++)
            {
                var ink = new Ink(Mark.Line, Ink.Faint(Ink.OfLimit[side], opacity), 0.7);
                panel.Line(ink, variable.Times, variable.Values[side].Row(i).ToArray());
            }
        }
        for (int side = 0; side < 2; side++)
        {
            var ink = new Ink(Mark.Line, Ink.OfLimit[side], 2.2, $"{Label.OfLimit(side)}, mean of all");
            panel.Line(ink, variable.Times, Descriptive.MeanCurve(variable.Values[side]));
        }
        return panel;
    }

    private static Panel Ranked(string title, IntervalCurves variable, Scale values)
    {
        var (lower, upper) = variable.Values;
        var known = Arrays.Indices(variable.Count).Where(i => !double.IsNaN(lower[i, 0]));
        var ranked = Thinning.Evenly([.. known.OrderBy(i => lower[i, 0] + upper[i, 0]).Index()], MostIntervals);
        var panel = new Panel(title, Scale.OfCount("rank of the centre"), values);
        foreach (var (rank, i) in ranked)
        {
            panel.Line(new(Mark.Line, Ink.Faint(Ink.Grey, 0.6)), [rank + 1, rank + 1], [lower[i, 0], upper[i, 0]]);
        }
        for (int side = 0; side < 2; side++)
        {
            panel.Dots(new(Ink.MarkOf(side), Ink.OfLimit[side], 2, Label.OfLimit(side)),
                ranked.Select(one => new DataPoint(one.Index + 1, variable.Values[side][one.Item, 0])));
        }
        return panel;
    }

    private static Panel Rectangles(string title, IntervalCurves x, IntervalCurves y, Scale across, Scale up)
    {
        var panel = new Panel(title, across, up);
        int[] shown = Thinning.Evenly(Arrays.Indices(x.Count), MostIntervals);
        var outline = new Ink(Mark.Line, Ink.Faint(Ink.Grey, 0.7));
        Array.ForEach(shown, i => panel.Rectangle(outline, x.Lower[i, 0], x.Upper[i, 0], y.Lower[i, 0], y.Upper[i, 0]));
        return panel.Dots(new(Mark.Dot, Ink.Black, 2), shown.Select(i =>
            new DataPoint((x.Lower[i, 0] + x.Upper[i, 0]) / 2, (y.Lower[i, 0] + y.Upper[i, 0]) / 2)));
    }
}
