using System.Globalization;

namespace IntervalFda.Cli;

/// <summary>Numbers as people read them. One that does not exist is blank.</summary>
internal static class Shown
{
    private static readonly CultureInfo Plain = CultureInfo.InvariantCulture;

    /// <summary>To this many significant digits, with an exponent only if it is very large or small.</summary>
    public static string Number(double value, int digits = 4)
    {
        if (!double.IsFinite(value))
        {
            return "";
        }
        if (value == 0)
        {
            return "0";
        }
        if (Math.Abs(value) is < 1e-4 or >= 1e9)
        {
            return value.ToString($"0.{new string('#', digits - 1)}e0", Plain);
        }
        int digitsBeforePoint = 1 + (int)Math.Floor(Math.Log10(Math.Abs(value)));
        return Fixed(value, Math.Max(0, digits - digitsBeforePoint));
    }

    /// <summary>For a sentence: to the leading digit of a precision, with its thousands set apart.</summary>
    public static string Rounded(double value, double precision)
    {
        int digit = (int)Math.Floor(Math.Log10(precision));
        double unit = Math.Pow(10, digit);
        return digit is < -8 or > 12 ? Number(value, 3)
            : (Math.Round(value / unit) * unit + 0.0).ToString($"N{Math.Max(0, -digit)}", Plain);
    }

    public static string Time(DateTime time, SeriesCalendar calendar) => time.ToString(
        calendar.Grid.HasDates ? "yyyy-MM-dd"
        : calendar.Step.Unit >= TimeUnit.Minute ? "yyyy-MM-dd HH:mm"
        : "yyyy-MM-dd HH:mm:ss.FFF",
        Plain);

    public static string Fixed(double value, int decimals) =>
        double.IsFinite(value) ? value.ToString($"F{decimals}", Plain) : "";

    /// <summary>What rounds to 0 has no sign.</summary>
    public static string Percent(double share) =>
        double.IsFinite(share) ? $"{Fixed(Math.Abs(share) < 5e-4 ? 0 : 100 * share, 1)}%" : "";

    public static string Level(double share) => (100 * share).ToString("0.#####", Plain) + "%";

    public static string Count(double count) => count.ToString("N0", Plain);

    public static string Count(long count, string noun) => $"{Count(count)} {noun}{(count == 1 ? "" : "s")}";
}
