using System.Globalization;
using System.Text;

namespace IntervalFda.Tables.Text;

/// <summary>
/// A cell taken apart as a date, a time of day or both. Moments are milliseconds on the clock as written: a time zone
/// is passed over, so that a day's curve follows local time.
/// </summary>
/// <remarks>DateTime.Parse guesses the order of day and month cell by cell, and is ten times too slow.</remarks>
internal sealed class DateText
{
    public const long Hour = 3_600_000, Day = 24 * Hour;

    private static readonly long FirstMoment = Moment(100, 1, 1), EndOfMoments = Moment(2999, 12, 31) + Day;

    private readonly int[] numbers = new int[3], digits = new int[3];
    private int count, namedMonth;
    private bool isQuarter;

    /// <summary>The time of day, or −1 if the cell has none.</summary>
    public long Clock { get; private set; }

    /// <summary>The sign after the first number.</summary>
    public char Separator { get; private set; }

    public bool IsClockAlone => count == 0 && namedMonth == 0 && Clock >= 0;

    /// <summary>Whether the cell names a month, such as 2020-03, rather than a day.</summary>
    public bool LacksDay => count + Math.Sign(namedMonth) == 2 || (count == 1 && digits[0] == 6);

    /// <summary>Whether the date is more than one run of digits.</summary>
    public bool HasParts => count > 1 || namedMonth > 0;

    public bool NeedsOrder => count == 3 && digits[0] <= 2;

    /// <summary>
    /// Whether the year could come first, as in 20-03-04. Hardly anyone writes that with other signs.
    /// </summary>
    public bool MayStartWithYear => digits[0] == 2 && digits[2] == 2 && Separator == '-';

    /// <summary>Whether the cell is like Mar-20, which is how spreadsheets save a month.</summary>
    public bool HasShortYear => count == 1 && namedMonth > 0 && digits[0] == 2 && Separator == 0;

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

    /// <summary>Takes a cell apart; false if it holds anything that dates do not.</summary>
    public bool Split(ReadOnlySpan<byte> cell)
    {
        (count, namedMonth, isQuarter, Separator, Clock) = (0, 0, false, '\0', -1);
        if (TrySplitIso(cell))
        {
            return true;
        }
        for (int at = 0; at < cell.Length;)
        {
            int start = at;
            if (char.IsAsciiDigit((char)cell[at]))
            {
                int number = Number(cell, ref at);
                if (start == 0 && at is 10 or 12 or 14)
                {
                    at = 0;
                    (numbers[0], digits[0], count) = (Number(cell[..8], ref at), 8, 1);
                    return SplitClock(cell[8..]);
                }
                if (cell[at..] is [(byte)':', ..] || count == 3 || (count == 1 && digits[0] == 8) ||
                    (count == 2 && namedMonth > 0))
                {
                    return SplitClock(cell[start..]);
                }
                Separator = count == 0 && at < cell.Length ? (char)cell[at] : Separator;
                (numbers[count], digits[count]) = (number, at - start);
                count++;
            }
            else if (IsLetter(cell[at]))
            {
                while (at < cell.Length && IsLetter(cell[at]))
                {
                    at++;
                }
                if (cell[start..at] is not [(byte)'T'] && !TakeWord(cell[start..at]))
                {
                    return false;
                }
            }
            else if ((char)cell[at++] is not ('-' or '/' or '.' or ' ' or ',' or '_') || start == 0)
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>The moment of the cell last split, or −1 if it is no date in this order.</summary>
    public long Moment(DateOrder order)
    {
        var (a, b, c) = (numbers[0], numbers[1], numbers[2]);
        long day = (count, namedMonth > 0) switch
        {
            _ when isQuarter => count == 2 && namedMonth == 0 ? Moment(a, 3 * b - 2, 1) : -1,
            (3, false) when digits[0] == 4 || order == DateOrder.Ymd => Moment(Year(0), b, c),
            (3, false) => order == DateOrder.Dmy ? Moment(Year(2), b, a) : Moment(Year(2), a, b),
            (2, true) when digits[0] == 4 || (order == DateOrder.Ymd && digits[1] < 4) =>
                Moment(Year(0), namedMonth, b),
            (2, true) => Moment(Year(1), namedMonth, a),
            (2, false) when digits[0] == 4 => Moment(a, b, 1),
            (2, false) when digits[1] == 4 => Moment(b, a, 1),
            (1, true) when digits[0] == 4 => Moment(a, namedMonth, 1),
            (1, false) when digits[0] == 8 => Moment(a / 10000, a / 100 % 100, a % 100),
            (1, false) when digits[0] == 6 => Moment(a / 100, a % 100, 1),
            _ => -1,
        };
        return day < 0 || Clock > Day ? -1 : day + Math.Max(0, Clock);
    }

    /// <summary>The first day of the month of a cell that <see cref="HasShortYear"/>.</summary>
    public long ShortMonth() => Moment(Year(0), namedMonth, 1);

    private static bool IsLetter(byte sign) => sign >= 0x80 || char.IsAsciiLetter((char)sign);

    /// <summary>A run of digits; too long a one stays too large for any part of a date.</summary>
    private static int Number(ReadOnlySpan<byte> cell, ref int at)
    {
        int number = 0;
        for (; at < cell.Length && char.IsAsciiDigit((char)cell[at]); at++)
        {
            number = Math.Min(10 * number + (cell[at] - '0'), 100_000_000);
        }
        return number;
    }

    /// <summary>Two digits mean 1969 to 2068, as in POSIX and R.</summary>
    private int Year(int part) => digits[part] switch
    {
        4 => numbers[part],
        2 => numbers[part] + (numbers[part] < 69 ? 2000 : 1900),
        _ => -1,
    };

    /// <summary>The usual 2020-03-31, without the search for its parts.</summary>
    private bool TrySplitIso(ReadOnlySpan<byte> cell)
    {
        if (cell is not [_, _, _, _, (byte)'-', _, _, (byte)'-', _, _])
        {
            return false;
        }
        int yearEnd = 0, monthEnd = 5, dayEnd = 8;
        var (year, month, day) = (Number(cell, ref yearEnd), Number(cell, ref monthEnd), Number(cell, ref dayEnd));
        if ((yearEnd, monthEnd, dayEnd) != (4, 7, 10))
        {
            return false;
        }
        (numbers[0], numbers[1], numbers[2], digits[0], digits[1], digits[2]) = (year, month, day, 4, 2, 2);
        (count, Separator) = (3, '-');
        return true;
    }

    private bool TakeWord(ReadOnlySpan<byte> letters)
    {
        string word = CellText.Decode(letters);
        // Statistical offices and Stata write 2020M03 and 2020Q1.
        if (count == 1 && digits[0] == 4 && word is "M" or "m" or "Q" or "q")
        {
            isQuarter = word is "Q" or "q";
            return true;
        }
        if (namedMonth == 0 && DateWords.Month(word) is > 0 and int month)
        {
            namedMonth = month;
            return true;
        }
        return word is "" or "st" or "nd" or "rd" or "th" or "of" or "de" or "at" or "年" or "月" or "日" ||
            DateWords.Weekday(word) > 0;
    }

    private bool SplitClock(ReadOnlySpan<byte> cell)
    {
        int at = 0, hour = Number(cell, ref at), minute = 0, second = 0;
        double fraction = 0;
        if (cell[at..] is [(byte)':', ..])
        {
            minute = Sixtieths(cell, ref at);
            second = cell[at..] is [(byte)':', ..] ? Sixtieths(cell, ref at) : 0;
            if (cell[at..] is [(byte)'.' or (byte)',', ..])
            {
                for (double unit = 100; ++at < cell.Length && char.IsAsciiDigit((char)cell[at]); unit /= 10)
                {
                    fraction += unit * (cell[at] - '0');
                }
            }
        }
        else if (at > 2)
        {
            int packed = at == 4 ? 100 * hour : at == 6 ? hour : 99;
            (hour, minute, second) = (packed / 10000, packed / 100 % 100, packed % 100);
        }
        var rest = cell[at..].TrimStart((byte)' ');
        if (rest is [(byte)'a' or (byte)'A' or (byte)'p' or (byte)'P', (byte)'m' or (byte)'M', ..])
        {
            hour = hour > 12 ? -1 : hour % 12 + ((rest[0] | 0x20) == 'p' ? 12 : 0);
            rest = rest[2..].TrimStart((byte)' ');
        }
        Clock = hour * Hour + minute * 60_000L + second * 1000L + (long)Math.Round(fraction);
        return hour is >= 0 and < 100_000 && minute < 60 && second < 60 && (rest.IsEmpty || IsZone(rest));
    }

    private static int Sixtieths(ReadOnlySpan<byte> cell, ref int at)
    {
        int start = ++at, number = Number(cell, ref at);
        return at - start is 1 or 2 ? number : 60;
    }

    /// <summary>Z, UTC, CEST, +01:00, GMT-5 and the like.</summary>
    private static bool IsZone(ReadOnlySpan<byte> text)
    {
        int letters = text.IndexOfAnyExceptInRange((byte)'A', (byte)'Z') is >= 0 and int at ? at : text.Length;
        bool isOffset = text[letters..] is [(byte)'+' or (byte)'-', .. var offset] &&
            !offset.ContainsAnyExceptInRange((byte)'0', (byte)':');
        return (letters is 0 or 3 or 4 || text is [(byte)'Z']) && (letters == text.Length || isOffset);
    }
}
