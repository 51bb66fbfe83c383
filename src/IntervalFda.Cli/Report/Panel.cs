using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace IntervalFda.Cli;

/// <summary>One plot of a figure. What is added later lies on top, and a NaN is a gap.</summary>
internal sealed class Panel(string title, Scale x, Scale y)
{
    public const double FontSize = 13;
    public const int FewestForBox = 5;

    /// <summary>The most that the upright axis and the padding are likely to take of the width.</summary>
    private const double Margins = 100;

    private readonly List<(Ink Ink, double Level)> rules = [], uprights = [];

    private readonly PlotModel plot = new()
    {
        Title = title == "" ? null : Label.Guarded(title),
        DefaultFont = Canvas.Font,
        DefaultFontSize = FontSize,
        TitleFontSize = FontSize,
        TitlePadding = 4,
        TitleClippingLength = 1.1,
        TextColor = Ink.Black,
        PlotAreaBorderColor = Ink.Grey,
        Padding = new(8, 8, 14, 8),
    };

    public List<Ink> Inks { get; } = [];

    /// <summary>A point with gaps on both sides is drawn as a dot, since a line would lose it.</summary>
    public Panel Line(Ink ink, IReadOnlyList<double> times, IReadOnlyList<double> values)
    {
        var points = Thinning.Outline(times, values);
        bool IsGap(int n) => n < 0 || n >= points.Count || !points[n].IsDefined();
        var series = new LineSeries
        {
            Color = ink.Colour,
            StrokeThickness = ink.Size,
            LineStyle = LineStyle.Solid,
            Dashes = ink.Mark == Mark.Dashes ? Ink.Dashes : null,
            LineJoin = LineJoin.Round,
            MinimumSegmentLength = 0.5,
        };
        series.Points.AddRange(points);
        Add(ink, series, points);
        return Dots(new(Mark.Dot, ink.Colour, ink.Size + 0.4), points.Where((_, n) => IsGap(n - 1) && IsGap(n + 1)));
    }

    public Panel Dots(Ink ink, IEnumerable<DataPoint> points)
    {
        DataPoint[] defined = [.. points.Where(point => point.IsDefined())];
        // A scatter series would take its colours from a heat map's axis.
        var series = new LineSeries
        {
            LineStyle = LineStyle.None,
            MarkerType = ink.Marker,
            MarkerSize = ink.Radius,
            MarkerFill = ink.Colour,
        };
        series.Points.AddRange(defined);
        return defined.Length == 0 ? this : Add(ink, series, defined);
    }

    public Panel Band(Ink ink, IReadOnlyList<double> times, IReadOnlyList<double> low, IReadOnlyList<double> high)
    {
        int[] known = Array.FindAll(Arrays.Indices(times.Count), j => !double.IsNaN(low[j] + high[j]));
        int[] shown = Thinning.Evenly(known, Thinning.MostPoints);
        double[] At(IReadOnlyList<double> values) => Array.ConvertAll(shown, j => values[j]);
        return shown.Length == 0 ? this : Ribbon(ink, At(times), At(low), At(high));
    }

    /// <summary>A band at every time given, or a line if it has no width or no length.</summary>
    public Panel Ribbon(Ink ink, double[] times, double[] low, double[] high)
    {
        var series = new AreaSeries { Fill = ink.Colour, StrokeThickness = 0, MinimumSegmentLength = 0.5 };
        series.Points.AddRange(times.Zip(low, (time, value) => new DataPoint(time, value)));
        series.Points2.AddRange(times.Zip(high, (time, value) => new DataPoint(time, value)));
        Add(ink, series, series.Points.Concat(series.Points2));
        var thin = new Ink(Mark.Line, ink.Colour);
        if (times.Length == 1)
        {
            Line(thin, [times[0], times[0]], [low[0], high[0]]);
        }
        return low.AsSpan().SequenceEqual(high) ? Line(thin, times, low) : this;
    }

    /// <summary>Filled if the ink is an area's, and otherwise outlined.</summary>
    public Panel Rectangle(Ink ink, double left, double right, double bottom, double top)
    {
        if (double.IsNaN(left + right + bottom + top))
        {
            return this;
        }
        return ink.Mark == Mark.Area
            ? Band(ink, [left, right], [bottom, bottom], [top, top])
            : Line(ink, [left, right, right, left, left], [bottom, bottom, top, top, bottom]);
    }

    /// <summary>A level line across the whole panel.</summary>
    public Panel Rule(Ink ink, double level)
    {
        y.Hold(level);
        Inks.Add(ink);
        rules.Add((ink, level));
        return this;
    }

    /// <summary>An upright line across the whole panel.</summary>
    public Panel Upright(Ink ink, double place)
    {
        x.Hold(place);
        Inks.Add(ink);
        uprights.Add((ink, place));
        return this;
    }

    /// <summary>Tukey's box plot, or the values themselves if they are few.</summary>
    public Panel Box(OxyColor colour, double place, IEnumerable<double> sample)
    {
        const int MostOutliers = 40;
        double[] values = [.. sample.Where(double.IsFinite).Order()];
        if (values.Length < FewestForBox)
        {
            return Dots(new(Mark.Dot, colour, 3.5), values.Select(value => new DataPoint(place, value)));
        }
        var box = BoxSummary.Of(values);
        var series = new BoxPlotSeries { Stroke = Ink.Dark(colour), Fill = Ink.Faint(colour, 0.4), BoxWidth = 0.55 };
        series.Items.Add(new(place, box.LowWhisker, box.LowQuartile, box.Median, box.HighQuartile, box.HighWhisker));
        Add(new(Mark.Area, colour), series, [new(place, values[0]), new(place, values[^1])]);
        var outliers = Thinning.Evenly(box.Outliers, MostOutliers);
        return Dots(new(Mark.Dot, Ink.Dark(colour), 1.6), outliers.Select(value => new DataPoint(place, value)));
    }

    /// <summary>Values on an even grid, a row for each x, in colours that run from −reach to reach.</summary>
    public Panel HeatMap(IReadOnlyList<double> xs, IReadOnlyList<double> ys, double[,] values, double reach)
    {
        plot.Padding = new(8, 8, 28, 8);
        var colours = new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Palette = Ink.Diverging,
            Minimum = -reach,
            Maximum = reach,
            RenderAsImage = true,
            IntervalLength = 32,
            MinorTickSize = 0,
            TicklineColor = Ink.Grey,
        };
        colours.LabelFormatter = value => Scale.Number(value, colours.ActualMajorStep);
        plot.Axes.Add(colours);
        var series = new HeatMapSeries { X0 = xs[0], X1 = xs[^1], Y0 = ys[0], Y1 = ys[^1], Data = values };
        return Add(new(Mark.Area, Ink.Grey), series, [new(xs[0], ys[0]), new(xs[^1], ys[^1])]);
    }

    public void Draw(IRenderContext canvas, OxyRect place)
    {
        plot.Axes.Insert(0, x.ToAxis(AxisPosition.Bottom, place.Width - Margins));
        plot.Axes.Insert(1, y.ToAxis(AxisPosition.Left, place.Height));
        ((IPlotModel)plot).Update(updateData: true);
        ((IPlotModel)plot).Render(canvas, place);
        // OxyPlot draws its exceptions in place of the plot.
        if (plot.GetLastPlotException() is { } error)
        {
            throw new InvalidOperationException($"A figure could not be drawn: {error.Message}", error);
        }
        foreach (var (ink, level) in rules)
        {
            double height = plot.Axes[1].Transform(level);
            ink.Sample(canvas, new(plot.PlotArea.Left, height, plot.PlotArea.Width, 0));
        }
        foreach (var (ink, value) in uprights)
        {
            ink.Sample(canvas, new(plot.Axes[0].Transform(value), plot.PlotArea.Top, 0, plot.PlotArea.Height));
        }
    }

    private Panel Add(Ink ink, Series series, IEnumerable<DataPoint> points)
    {
        foreach (var point in points)
        {
            x.Hold(point.X);
            y.Hold(point.Y);
        }
        Inks.Add(ink);
        plot.Series.Add(series);
        return this;
    }
}
