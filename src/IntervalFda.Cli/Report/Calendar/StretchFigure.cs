namespace IntervalFda.Cli;

/// <summary>Predicted against observed limits, close up, where a method did typically, well and badly.</summary>
internal static class StretchFigure
{
    private static readonly Ink Edge = new(Mark.Line, Ink.Black, 0.8);

    public static Figure Of(
        MethodScores method, ComparedCurves[] steps, IDatedRows rows, double? level, Wording words, bool isLog)
    {
        var ranked = PredictedStretch.Ranked(steps, rows.SeriesOf, rows.Day);
        (string Kind, PredictedStretch Stretch)[] shown =
            [("Typical", ranked[ranked.Length / 2]), ("Good", ranked[0]), ("Bad", ranked[^1])];
        Panel Draw((string Kind, PredictedStretch Stretch) one)
        {
            var (kind, stretch) = one;
            string series = rows.Name(stretch.Series) is not "" and var name ? $"{name}, " : "";
            string title = $"{kind}: {series}{Timeline.Date(stretch.Points[0].Day):O} to " +
                $"{Timeline.Date(stretch.Points[^1].Day):O}, MAE {Shown.Number(stretch.Mae, 3)}";
            var values = new Scale(words.Axis(steps[0].Predicted.Name)) { PrefersLog = isLog };
            return Fill(new(title, Scale.OfCalendar(), values), stretch.Points, method.Bands is null ? null : level);
        }

        string scale = ranked.DistinctBy(x => x.Series).Count() > 1 ? ", as a share of their series' spread" : "";
        string bands = method.Bands is null
            ? ""
            : " A shade reaches from a predicted limit to the outer edge of its band.";
        string caption = $"Of {Shown.Count(ranked.Length)} stretches of {ranked[0].Points.Length} rows, these have " +
            $"the middle, the lowest and the highest mean absolute error (MAE){scale}.{bands}";
        Panel[] panels = [.. shown.DistinctBy(x => x.Stretch).Select(Draw)];
        return new("stretches", $"A typical, a good and a bad stretch for {method.Name}", caption, panels)
        {
            Columns = 1,
            Width = Figure.FullWidth,
            RowHeight = 250,
        };
    }

    private static Panel Fill(Panel panel, DatedPoint[] points, double? level)
    {
        DatedLimits[] Runs(Func<DatedPoint, int, double> value) =>
            [.. DatedLimits.Of(points.Select(x => (x.Day, value(x, 0), value(x, 1)))).Runs()];
        static double Outer(DatedPoint x, int side) =>
            x.Part.Bands?[side].Values[side][x.Curve, x.Point] is { } edge and not double.NaN
                ? edge
                : x.Predicted(side);

        var predicted = Runs((x, side) => x.Predicted(side));
        foreach (var (inner, outer) in level is null ? [] : predicted.Zip(Runs(Outer)))
        {
            for (int side = 0; side < 2; side++)
            {
                string label = $"{Shown.Level(level!.Value)} band, {(side == 0 ? "below" : "above")}";
                var shade = new Ink(Mark.Area, Ink.Faint(Ink.OfLimit[side], 0.16), Label: label);
                panel.Band(shade, inner.Days, inner[side], outer[side]);
            }
        }
        foreach (var run in Runs((x, side) => x.Observed(side)))
        {
            panel.Ribbon(SeriesFigure.Range, run.Days, run.Lower, run.Upper);
            panel.Line(Edge, run.Days, run.Lower).Line(Edge, run.Days, run.Upper);
        }
        bool isPlain = Array.TrueForAll(points, x => x.Predicted(0) == x.Predicted(1));
        for (int side = 0; side < (isPlain ? 1 : 2); side++)
        {
            string label = isPlain ? "Predicted" : $"Predicted {Names.Parts[side]}";
            var line = new Ink(Mark.Line, Ink.OfLimit[side], 1.8, label);
            Array.ForEach(predicted, run => panel.Line(line, run.Days, run[side]));
        }
        return panel;
    }
}
