namespace IntervalFda.Tables.Text;

/// <summary>Times of any kind, as numbers on a curve's axis and as text.</summary>
internal static class TimeText
{
    /// <summary>The moment from which dates and Unix time count.</summary>
    public static readonly long Epoch = DateText.Moment(1970, 1, 1);

    /// <summary>The number of a month's or weekday's name, or NaN.</summary>
    public static double Named(string word) =>
        Math.Max(DateWords.Month(word), DateWords.Weekday(word)) is > 0 and int number ? number : double.NaN;

    /// <summary>Whether the text is a time of any kind.</summary>
    public static bool IsTime(string text) =>
        NumberText.IsNumber(text) || !double.IsNaN(Named(text)) || DateText.IsDate(text) ||
        DateText.Of(text) is { IsClockAlone: true } or { HasShortYear: true };

    public static bool IsClock(string text) => DateText.Of(text) is { IsClockAlone: true };

    public static double Days(long moment) => (double)(moment - Epoch) / DateText.Day;

    public static long Moment(double days) => Epoch + (long)Math.Round(days * DateText.Day);
}
