using System.Globalization;
using System.Text;

namespace IntervalFda.Tables.Text;

/// <summary>
/// A cell taken apart as a date, a time of day or both. Moments are milliseconds on the clock as written.
/// </summary>
/// <remarks>A column repeats its dates and its times of day, so each is parsed once and then looked up.</remarks>
internal sealed class DateText
{
    public const long Hour = 3_600_000, Day = 24 * Hour;

    private const int LongestCell = 100, MostRemembered = 100_000;

    private static readonly long FirstMoment = Moment(100, 1, 1), EndOfMoments = Moment(2999, 12, 31) + Day;

    private readonly Dictionary<string, WrittenDate>.AlternateLookup<ReadOnlySpan<char>> days = Lookup<WrittenDate>();
    private readonly Dictionary<string, WrittenClock?>.AlternateLookup<ReadOnlySpan<char>> clocks =
        Lookup<WrittenClock?>();
    private WrittenDate date = new("", "", 0);
    private WrittenClock? clock;
    private long fraction;

    /// <summary>The time of day, or −1 if the cell has none.</summary>
    public long Clock => clock?.Time + fraction ?? -1;

    /// <summary>The milliseconds by which the cell's clock is ahead of UTC, if it tells.</summary>
    public long? Offset => clock?.Offset;

    public ClockZone? Zone => clock?.Zone;

    public bool IsClockAlone => date.Shape == "" && Clock >= 0;

    /// <summary>Whether the cell names a month, such as 2020-03, rather than a day.</summary>
    public bool LacksDay => !date.IsDay;

    public bool NeedsOrder => date.Shape is "nnY" or "nnn";

    /// <summary>Whether the date has two digits in each part, as 20-03-04 has.</summary>
    public bool MayStartWithYear => date is { Shape: "nnn", Parts: [_, _, '-', .., '-', _, _] };

    /// <summary>Whether the cell is like Mar-20, which is how spreadsheets save a month.</summary>
    public bool HasShortYear => date is { Shape: "Mn", Parts: [.., not '-', _] };

    /// <summary>Whether the text is a date in some order, and no number.</summary>
    public static bool IsDate(string text) => !NumberText.IsNumber(text) && Of(text) is { } date &&
        (date.Moment(DateOrder.Dmy) >= 0 || date.Moment(DateOrder.Mdy) >= 0);

    /// <summary>The text taken apart; null if it holds anything that dates do not.</summary>
    public static DateText? Of(string text)
    {
        var date = new DateText();
        return date.Split(Encoding.UTF8.GetBytes(text)) ? date : null;
    }

    /// <summary>The start of a day, or −1 if there is no such day in the years 100 to 2999.</summary>
    public static long Moment(int year, int month, int day) =>
        year is >= 100 and < 3000 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateOnly(year, month, day).DayNumber * Day
            : -1;

    /// <summary>Whether a moment is in the years 100 to 2999.</summary>
    public static bool IsInCalendar(long moment) => moment >= FirstMoment && moment < EndOfMoments;

    public static DateTime ToDate(long moment) => new(moment * TimeSpan.TicksPerMillisecond);

    public static string Format(DateTime date, bool withClock) => date.ToString(
        withClock ? "yyyy-MM-dd'T'HH:mm:ss.FFF" : "yyyy-MM-dd", CultureInfo.InvariantCulture);

    /// <summary>Null for a moment outside the calendar.</summary>
    public static string? Format(long moment, bool withClock) =>
        moment >= 0 && moment < DateOnly.MaxValue.DayNumber * Day ? Format(ToDate(moment), withClock) : null;

    public static string FormatClock(double hours)
    {
        long clock = (long)Math.Round(hours * Hour);
        return (clock / Hour).ToString("00", CultureInfo.InvariantCulture) + ToDate(Math.Abs(clock % Hour))
            .ToString(clock % 60_000 == 0 ? "':'mm" : "':'mm:ss.FFF", CultureInfo.InvariantCulture);
    }

    /// <summary>Takes a cell apart; false if it has the shape of no date or time of day.</summary>
    public bool Split(ReadOnlySpan<byte> bytes)
    {
        (clock, fraction) = (null, 0);
        // Each series of a table goes through the same dates.
        if (date.Next is { } next && bytes.SequenceEqual(next.Cell))
        {
            date = next;
            return true;
        }
        var before = date;
        bool isSplit = SplitAnew(bytes);
        if (isSplit && clock is null)
        {
            date.Cell ??= bytes.ToArray();
            before.Next = date;
        }
        return isSplit;
    }

    /// <summary>The moment of the cell last split, or −1 if it is no date in this order.</summary>
    public long Moment(DateOrder order) =>
        date.Shape != "Mn" && date.Moment(order) is >= 0 and long day && Clock <= Day ? day + Math.Max(0, Clock) : -1;

    /// <summary>The first day of the month of a cell that <see cref="HasShortYear"/>.</summary>
    public long ShortMonth() => date.Moment(DateOrder.Mdy);

    private static Dictionary<string, T>.AlternateLookup<ReadOnlySpan<char>> Lookup<T>() =>
        new Dictionary<string, T>().GetAlternateLookup<ReadOnlySpan<char>>();

    private bool SplitAnew(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length > LongestCell || bytes is [] or [(byte)'-' or (byte)'/' or (byte)'.' or (byte)'_', ..])
        {
            return false;
        }
        Span<char> cell = stackalloc char[bytes.Length];
        cell = cell[..Encoding.UTF8.GetChars(bytes, cell)];
        if (!TakeKnownDay(cell))
        {
            date = WrittenDate.Of(cell);
            if (date.Shape != "" && !date.IsKnown)
            {
                return false;
            }
            if (date.IsDay && days.Dictionary.Count < MostRemembered)
            {
                days[cell[..date.Length]] = date;
            }
        }
        if (date.Length == cell.Length)
        {
            return date.Shape != "";
        }
        var rest = TakeFraction(cell[date.Length..]);
        if (!clocks.TryGetValue(rest, out clock))
        {
            clock = WrittenClock.Of(rest.ToString());
            if (clocks.Dictionary.Count < MostRemembered)
            {
                clocks[rest] = clock;
            }
        }
        return clock is not null && (date.Shape != "" || Clock >= 0);
    }

    /// <summary>Takes out the fraction of a second, with which no two times of day would be alike.</summary>
    private Span<char> TakeFraction(Span<char> text)
    {
        int start = text.IndexOf(':') + ":00:00".Length, end = start + 1;
        if (start < 6 || end >= text.Length ||
            text[(start - 3)..] is not [':', _, _, '.' or ',', >= '0' and <= '9', ..])
        {
            return text;
        }
        double milliseconds = 0;
        for (double unit = 100; end < text.Length && char.IsAsciiDigit(text[end]); unit /= 10)
        {
            milliseconds += unit * (text[end++] - '0');
        }
        fraction = (long)Math.Round(milliseconds);
        text[end..].CopyTo(text[start..]);
        return text[..^(end - start)];
    }

    /// <summary>Tries the length of the last date, which is that of nearly all in a column.</summary>
    private bool TakeKnownDay(ReadOnlySpan<char> cell)
    {
        int length = date.Length;
        if (length > cell.Length || !days.TryGetValue(cell[..length], out var known))
        {
            return false;
        }
        date = known;
        // The date may go on, with more digits or a word.
        return cell[(length - 1)..] is [_] or [_, ' ', >= '0' and <= '9', ..] or ['T', ..] ||
            (known.Shape == "8" && char.IsAsciiDigit(cell[length]));
    }
}
