using System.Globalization;
using OxyPlot.Axes;

namespace IntervalFda.Cli;

/// <summary>Days from 1970, with ticks on round dates and times that leave room for their labels.</summary>
internal sealed class CalendarAxis : LinearAxis
{
    private const double Hour = 1.0 / 24, Minute = Hour / 60, Second = Minute / 60, Year = 365.2425, Month = Year / 12;

    private static readonly (string Format, double Unit, int[] Multiples)[] Steps =
    [
        ("HH:mm:ss", Second, [1, 5, 15, 30]),
        ("HH:mm", Minute, [1, 5, 15, 30]),
        ("MM-dd HH:mm", Hour, [1, 3, 6, 12]),
        ("yyyy-MM-dd", 1, [1, 2, 7, 14]),
        ("yyyy-MM", Month, [1, 2, 3, 6]),
        ("yyyy", Year, [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000]),
    ];

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        double Room(string format) => IsHorizontal() ? 0.56 * Panel.FontSize * format.Length + 10 : 28;
        var (format, unit, multiple) = Steps
            .SelectMany(step => step.Multiples.Select(multiple => (step.Format, step.Unit, Multiple: multiple)))
            .Where(step => step.Unit * step.Multiple * Math.Abs(Scale) >= Room(step.Format))
            .Where(step => step.Unit * step.Multiple >= MinimumMajorStep)
            .FirstOrDefault(("yyyy", Year, 5000));
        // Day 0 is a Thursday, and weeks are marked on Mondays.
        double step = unit * multiple, shift = step is 7 or 14 ? 4 : 0;
        var ticks = new List<double>();
        for (double n = Math.Floor((Minimum - shift) / step); n <= Math.Ceiling(Maximum / step); n++)
        {
            // Months and years vary in length, so an even step only lands near their first day.
            var date = ToDate(n * step + (unit >= Month ? Month / 2 : 0));
            double firstOfMonth = (date.Date.AddDays(1 - date.Day) - DateTime.UnixEpoch).TotalDays;
            ticks.Add(unit >= Month ? firstOfMonth : n * step + shift);
        }
        LabelFormatter = days => ToDate(days).ToString(format, CultureInfo.InvariantCulture);
        majorLabelValues = majorTickValues = ticks.FindAll(tick => tick >= Minimum && tick <= Maximum);
        minorTickValues = [];
    }

    private static DateTime ToDate(double days) =>
        DateTime.UnixEpoch.AddSeconds(Math.Round(Math.Clamp(days, -1968 * Year, 8029 * Year) / Second));
}
