using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>What is usual for a series, and each predictor's effect.</summary>
internal static class UsualFigures
{
    private const int MostLevels = 25;

    /// <summary>Weekdays and weekends share a figure, and any other curve has its own.</summary>
    public static IEnumerable<UsualCurve[]> Groups(IEnumerable<UsualCurve> curves) =>
        curves.GroupBy(curve => (curve.Kind, curve.Kind == UsualKind.Day ? "" : curve.Name))
            .Select(group => group.ToArray());

    /// <param name="name">The figure's, unique in its page.</param>
    /// <param name="curves">One of the <see cref="Groups"/>.</param>
    /// <param name="axis">The response with its unit.</param>
    public static Figure Of(string name, UsualCurve[] curves, string axis)
    {
        var (kind, values) = (curves[0].Kind, new Scale(axis) { Padding = 0.08 });
        string title = kind switch
        {
            UsualKind.Day => "The usual day",
            UsualKind.Week or UsualKind.Year => $"The usual {curves[0].Name}",
            _ => $"The effect of {curves[0].Name}",
        };
        string reading = kind switch
        {
            UsualKind.Number => "Each value is taken to have lasted for some time, with all else as it commonly is.",
            _ when curves[0].Points.Count > MostLevels && kind == UsualKind.Levels =>
                $"These are {MostLevels} of the levels, from the lowest to the highest.",
            _ => "All else is as it commonly is, at the series' recent level.",
        };
        return new(name, title, reading, Array.ConvertAll(curves, curve => Draw(curve, values))) { RowHeight = 280 };
    }

    private static Panel Draw(UsualCurve curve, Scale values)
    {
        bool isLevels = curve.Kind == UsualKind.Levels;
        UsualPoint[] points = isLevels && curve.Points.Count > MostLevels
            ? Thinning.Evenly([.. curve.Points.OrderBy(point => point.Lower + point.Upper)], MostLevels)
            : [.. curve.Points];
        Scale across = curve.Kind switch
        {
            UsualKind.Day => Scale.OfCount("hour of the day"),
            UsualKind.Number => new(Label.Short(curve.Name)),
            UsualKind.Levels =>
                new(Label.Short(curve.Name)) { Categories = [.. points.Select(x => Label.Short(x.Label, 16))] },
            _ => new("") { Categories = [.. points.Select(x => x.Label[..Math.Min(3, x.Label.Length)])] },
        };
        double[] places = [.. points.Select((point, n) => across.Categories is null ? point.At : n)];
        var limits = Limits.Of(double[] (side) => [.. points.Select(point => side == 0 ? point.Lower : point.Upper)]);
        bool isPlain = limits.Lower.SequenceEqual(limits.Upper);
        var panel = new Panel(curve.Kind == UsualKind.Day ? curve.Name : "", across, values);
        if (!isLevels && !isPlain)
        {
            panel.Band(new(Mark.Area, Ink.Faint(Ink.Grey, 0.15)), places, limits.Lower, limits.Upper);
        }
        for (int side = 0; side < (isPlain ? 1 : 2); side++)
        {
            var ink = new Ink(Mark.Line, Ink.OfLimit[side], 2, isPlain ? null : Label.OfLimit(side));
            var dots = places.Zip(limits[side], (x, y) => new DataPoint(x, y));
            panel = isLevels
                ? panel.Dots(ink with { Mark = Ink.MarkOf(side), Size = 4.5 }, dots)
                : panel.Line(ink, places, limits[side]);
        }
        return panel;
    }
}
