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

    /// <summary>The slant of the tick labels, in degrees.</summary>
    public double Angle { get; init; }

    public Func<double, string> Format { get; init; } = Number;

    /// <summary>The least distance between ticks, in pixels.</summary>
    private int Spacing { get; init; } = 42;

    private bool IsWhole { get; init; }

    private bool IsLog => PrefersLog && least > 0 && most >= LogRatio * least;

    /// <summary>The axis of a curve's times, in the table's own terms.</summary>
    public static Scale OfTime(TableData data, string prefix = "")
    {
        string name = Label.Short(data.Keys.TimeName);
        return (data.Keys.Calendar?.Period, data.Keys.TimeKind) switch
        {
            (Period.Day, _) => new($"{prefix}hour of the day") { Padding = 0 },
            ({ } period, _) => new($"{prefix}day of the {period.ToString().ToLowerInvariant()}") { Padding = 0 },
            (_, TimeKind.Clock) => new($"{prefix}{name} (hour of the day)") { Padding = 0 },
            (_, TimeKind.Date) => new(prefix + name) { Padding = 0, Format = Date, Spacing = 100 },
            _ => new(prefix + name) { Padding = 0 },
        };
    }

    public static Scale OfCount(string title) => new(title) { IsWhole = true };

    public static Scale OfShare(string title) => new(title) { Format = share => Number(100 * share) + "%" };

    public void Hold(double value)
    {
        if (double.IsFinite(value))
        {
            (least, most) = (Math.Min(least, value), Math.Max(most, value));
        }
    }

    public Axis ToAxis(AxisPosition position)
    {
        Axis axis = IsLog ? new LogarithmicAxis() : new LinearAxis { MinorTickSize = 0 };
        (axis.Minimum, axis.Maximum) = Range();
        (axis.Position, axis.Angle, axis.IntervalLength) = (position, Angle, Spacing);
        axis.Title = title == "" ? null : Label.Guarded(IsLog ? $"{title} (log scale)" : title);
        (axis.LabelFormatter, axis.MajorTickSize, axis.TicklineColor) = (Format, 4, Ink.Grey);
        (axis.AxisTitleDistance, axis.TitleClippingLength) = (8, 1.1);
        axis.MinimumMajorStep = IsWhole ? 1 : 0;
        if (Categories is { } names)
        {
            (axis.MajorStep, axis.MinorStep) = (1, 1);
            axis.LabelFormatter = place => Label.Guarded(names.ElementAtOrDefault((int)Math.Round(place)) ?? "");
        }
        return axis;
    }

    /// <summary>For a tick: round already, so twelve digits drop only the error of its arithmetic.</summary>
    public static string Number(double value) => (value == 0 ? "0" : value.ToString(
        Math.Abs(value) is < 1e-4 or >= 1e7 ? "0.###########e0" : "G12", CultureInfo.InvariantCulture)).Replace('-', '−');

    private static string Date(double days) =>
        DateTime.UnixEpoch.AddMinutes(Math.Round(days * 24 * 60)) is var date && date.TimeOfDay == TimeSpan.Zero
            ? date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)
            : date.ToString("MM-dd HH:mm", CultureInfo.InvariantCulture);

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
        double room = most - least > 1e-11 * size ? Padding * (most - least) : size > 0 ? size / 10 : 1;
        return (least - room, most + room);
    }
}
