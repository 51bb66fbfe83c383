using System.Text;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>Reads the times in a matrix's header: 0.25, X0.25, week_3, 10y, Jan, tmin_Jan, 14:30 or a date.</summary>
internal static class MatrixTimes
{
    public static bool AreTimes(string[] labels) =>
        Parse(labels, DateOrder.Dmy) is not null || Parse(labels, DateOrder.Mdy) is not null;

    /// <summary>Whether the names are times of day, months, weekdays or fractions, which seldom name curves.</summary>
    public static bool AreTimesWithinCurves(List<string> names) => names.TrueForAll(IsSeasonal) ||
        (names.TrueForAll(NumberText.IsNumber) && names.Exists(name => name.Contains('.')));

    /// <summary>Whether the names of rows allow that the matrix has a column for each curve.</summary>
    /// <param name="names">The names.</param>
    /// <param name="headerHasTimes">Whether the columns could be times too. Whole dates then name curves.</param>
    public static bool MayBeTimesOfRows(List<string> names, bool headerHasTimes) =>
        names.TrueForAll(name => IsSeasonal(name) || DateText.Of(name) is { HasShortYear: true }) ||
        (!headerHasTimes && names.TrueForAll(DateText.IsDate));

    /// <summary>Null if there is no header, or one that only numbers the columns as R does, or names them.</summary>
    public static (double[]? Times, TimeKind Kind)? Of(
        string[]? labels, string file, DateOrder? order, ReadLog log)
    {
        if (labels is null or [] or [_] || labels.Index().All(label => label.Item == $"V{label.Index + 1}"))
        {
            return null;
        }
        var first = Parse(labels, order ?? DateOrder.Dmy);
        var second = Parse(labels, order ?? DateOrder.Mdy);
        if (first is { } a && second is { } b && !a.Times.SequenceEqual(b.Times))
        {
            throw new IntervalFdaException(
                $"{file}: the header's dates, such as {Phrases.Quote(labels[1])}, do not show " +
                $"which part is the day. Give the order ({Opt.DateOrder:dmy} or {Opt.DateOrder:mdy}).");
        }
        if ((first ?? second) is null)
        {
            log.Warn(
                $"The header {Phrases.List(labels, most: 3)} holds no times. Each row of the matrix was taken " +
                "as a curve, and its columns as evenly spaced.");
        }
        return first ?? second;
    }

    private static bool IsSeasonal(string name) => TimeText.IsClock(name) || !double.IsNaN(TimeText.Named(name));

    private static (double[] Times, TimeKind Kind)? Parse(string[] labels, DateOrder order)
    {
        string[] cores = WithoutCommonEnds(labels);
        var date = new DateText();
        bool Splits(string label) => date.Split(Encoding.UTF8.GetBytes(label));
        double Date(string label) =>
            Splits(label) && date.Moment(order) is >= 0 and long moment ? TimeText.Days(moment) : double.NaN;
        double Clock(string label) =>
            Splits(label) && date.IsClockAlone ? (double)date.Clock / DateText.Hour : double.NaN;
        double Number(string label) => NumberText.Parse(label.Replace(',', '.'), DecimalMark.Point);
        double Name(string label) => TimeText.Named(label.TrimEnd('.').Split('_', '.', ' ')[^1]);

        return All(labels, Number, TimeKind.Number) ?? All(labels, Clock, TimeKind.Clock) ??
            All(labels, Date, TimeKind.Date) ?? All(cores, Number, TimeKind.Number) ??
            All(cores, Date, TimeKind.Date) ?? All(labels, Name, TimeKind.Number);
    }

    private static (double[] Times, TimeKind Kind)? All(string[] labels, Func<string, double> parse, TimeKind kind) =>
        Array.ConvertAll(labels, label => parse(label) + 0.0) is var times &&
        Array.TrueForAll(times, time => Math.Abs(time) <= IntervalCurves.LargestValue) ? (times, kind) : null;

    /// <summary>Takes off what all labels have before their first digit, and after their last.</summary>
    private static string[] WithoutCommonEnds(string[] labels)
    {
        static string Before(string label) => label[..Math.Max(0, label.AsSpan().IndexOfAnyInRange('0', '9'))];
        static string After(string label) => label[(label.AsSpan().LastIndexOfAnyInRange('0', '9') + 1)..];
        string before = Before(labels[0]), after = After(labels[0]);
        return Array.TrueForAll(labels, label => Before(label) == before && After(label) == after)
            ? Array.ConvertAll(labels, label => label[before.Length..^after.Length])
            : labels;
    }
}
