using System.Globalization;
using IntervalFda.Tables;
using OxyPlot;
using OxyPlot.Axes;

namespace IntervalFda.Cli;

/// <summary>An axis that grows to hold what is drawn on it. Panels that share one have the same range.</summary>
internal sealed class Scale(string title)
{
    /// <summary>Over a smaller ratio, a logarithmic axis has too few round ticks and gains little.</summary>
    private const double LogRatio = 10;

    private double least = double.PositiveInfinity, most = double.NegativeInfinity;

    /// <summary>Makes it logarithmic if the values are positive and far apart.</summary>
    public bool PrefersLog { get; init; }

    /// <summary>The share of the range that is left free at each end.</summary>
    public double Padding { get; init; } = 0.04;

    /// <summary>Names for the positions 0, 1, 2, …, in place of numbers.</summary>
    public IReadOnlyList<string>? Categories { get; init; }

    private bool IsShare { get; init; }

    private bool IsWhole { get; init; }

    private bool IsDate { get; init; }

    /// <summary>On a calendar, the fewest days between ticks.</summary>
    private double ShortestStep { get; init; }

    private bool IsLog => PrefersLog && least > 0 && most >= LogRatio * least;

    /// <summary>The axis of a curve's times, in the table's own terms.</summary>
    public static Scale OfTime(TableData data, string prefix = "", double padding = 0.015)
    {
        var keys = data.Keys;
        string name = keys.Calendar?.Period switch
        {
            null => Label.Short(keys.TimeName) + (keys.TimeKind == TimeKind.Clock ? " (hour of the day)" : ""),
            Period.Day => "hour of the day",
            { } period => $"day of the {period.ToString().ToLowerInvariant()}",
        };
        return new(prefix + name)
        {
            Padding = padding,
            IsDate = keys is { Calendar: null, TimeKind: TimeKind.Date },
            IsWhole = keys.Calendar is { Period: not Period.Day },
        };
    }

    /// <summary>An axis of days from 1970.</summary>
    public static Scale OfCalendar(double padding = 0.01, double shortestStep = 0) =>
        new("") { IsDate = true, Padding = padding, ShortestStep = shortestStep };

    /// <summary>The axis of a response's values.</summary>
    public static Scale OfResponse(ScoredCurves scored, string prefix = "") =>
        new(prefix + Label.Short(scored.Predicted.Name)) { PrefersLog = scored.Model.Response.IsLog };

    public static Scale OfCount(string title) => new(title) { IsWhole = true };

    public static Scale OfShare(string title) => new(title) { IsShare = true };

    public Scale Hold(double value)
    {
        if (double.IsFinite(value))
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }
        return this;
    }

    /// <summary>Its length, in pixels, need only be about right.</summary>
    public Axis ToAxis(AxisPosition position, double length)
    {
        Axis axis = this switch
        {
            { IsDate: true } => new CalendarAxis(),
            { IsLog: true } => new LogarithmicAxis(),
            _ => new LinearAxis { MinorTickSize = 0 },
        };
        (axis.Minimum, axis.Maximum) = Range();
        axis.Position = position;
        // Ticks are spaced for the longest label that a round number in this range is likely to have.
        double step = Math.Pow(10, Math.Floor(Math.Log10((axis.Maximum - axis.Minimum) / 4)));
        double Room(double end) => Canvas.Width(Tick(step * Math.Round(end / step), step), Panel.FontSize) + 17;
        double room = Math.Max(Room(axis.Minimum), Room(axis.Maximum));
        axis.IntervalLength = position == AxisPosition.Left ? 28 : Math.Max(room, 40);
        axis.Title = title == "" ? null : Label.Guarded(IsLog ? $"{title} (log scale)" : title);
        axis.LabelFormatter = value => Tick(value, IsLog ? value : axis.ActualMajorStep);
        (axis.MajorTickSize, axis.TicklineColor) = (4, Ink.Grey);
        (axis.AxisTitleDistance, axis.TitleClippingLength) = (9, 1.1);
        axis.MinimumMajorStep = IsWhole ? 1 : ShortestStep;
        if (Categories is { } names)
        {
            (axis.MajorStep, axis.MinorStep) = (1, 1);
            if (position == AxisPosition.Left)
            {
                (axis.MajorGridlineStyle, axis.MajorGridlineColor) = (LineStyle.Solid, Ink.Faint(Ink.Grey, 0.2));
            }
            else
            {
                axis.Angle = Slant(names, length / (axis.Maximum - axis.Minimum));
            }
            axis.LabelFormatter = place => Label.Guarded(names.ElementAtOrDefault((int)Math.Round(place)) ?? "");
        }
        return axis;
    }

    /// <summary>A tick's value, with the decimals that the step between ticks needs.</summary>
    public static string Number(double value, double step)
    {
        if (Math.Abs(value) < step / 2)
        {
            return "0";
        }
        int decimals = Math.Max(0, -(int)Math.Floor(Math.Log10(step) + 1e-9));
        bool hasManyZeros = step >= 1e6 || (decimals > 4 && Math.Abs(value) < 1e-3);
        string text = hasManyZeros
            ? value.ToString("0.###########e0", CultureInfo.InvariantCulture)
            : Shown.Fixed(value, decimals);
        return text.Replace('-', '−');
    }

    /// <summary>The angle in degrees at which names that are this far apart do not touch.</summary>
    private static double Slant(IReadOnlyList<string> names, double spacing)
    {
        const double Space = 5;
        double[] widths = [.. names.Select(name => Canvas.Width(name, Panel.FontSize))];
        if (widths.Zip(widths.Skip(1)).All(pair => (pair.First + pair.Second) / 2 + Space <= spacing))
        {
            return 0;
        }
        // A long slanted name would stick out of the panel.
        return spacing >= 2 * Panel.FontSize && widths.Max() <= 6 * Panel.FontSize ? -45 : -90;
    }

    private string Tick(double value, double step) =>
        IsShare ? Number(100 * value, 100 * step) + "%" : Number(value, step);

    private (double From, double To) Range()
    {
        if (Categories is not null)
        {
            return (-0.6, Categories.Count - 0.4);
        }
        if (IsLog)
        {
            double factor = Math.Pow(most / least, Padding);
            return (least / factor, most * factor);
        }
        if (least > most)
        {
            return (0, 1);
        }
        // Values that differ by rounding alone are shown as the constant that they are.
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        bool isConstant = most - least <= 1e-12 * size;
        double roomAroundConstant = size > 0 ? size / 10 : 1;
        double room = isConstant ? roomAroundConstant : Padding * (most - least);
        return (least - room, most + room);
    }
}
