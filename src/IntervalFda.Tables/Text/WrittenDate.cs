using System.Collections.Concurrent;
using System.Globalization;
using System.Text.RegularExpressions;
using NodaTime;
using NodaTime.Calendars;
using NodaTime.Text;

namespace IntervalFda.Tables.Text;

/// <summary>The date at the start of a cell, without its punctuation and idle words.</summary>
internal sealed partial class WrittenDate(string shape, string parts, int length)
{
    private static readonly ConcurrentDictionary<string, LocalDatePattern> Patterns = [];

    private (DateOrder? Order, long Moment) last;

    /// <summary>
    /// A sign for each part: Y for four digits, n for one or two, 6 and 8 for so many, M for a month's name, Q and W.
    /// </summary>
    public string Shape => shape;

    /// <summary>The numbers, joined by hyphens.</summary>
    public string Parts => parts;

    /// <summary>How much of the cell the date takes.</summary>
    public int Length => length;

    /// <summary>Its cell, where it was all of one.</summary>
    public byte[]? Cell { get; set; }

    /// <summary>The date that last followed it in its column.</summary>
    public WrittenDate? Next { get; set; }

    /// <summary>Whether it names a day, so that a time of day may follow.</summary>
    public bool IsDay => NamesDay(Shape);

    /// <summary>Whether it has the shape of a date.</summary>
    public bool IsKnown => Pattern(DateOrder.Dmy) is not null || Shape is "YQn" or "QnY" or "YWn" or "YWnn";

    public static WrittenDate Of(ReadOnlySpan<char> cell)
    {
        var (shape, parts, length) = ("", "", 0);
        foreach (var match in Tokens().EnumerateMatches(cell))
        {
            var token = cell.Slice(match.Index, match.Length);
            if (char.IsAsciiDigit(token[0]))
            {
                if (NamesDay(shape) || cell[(match.Index + match.Length)..] is [':', ..])
                {
                    break;
                }
                token = shape == "" && token.Length is 10 or 12 or 14 ? token[..8] : token;
                shape += token.Length switch { 1 or 2 => 'n', 4 => 'Y', 6 => '6', 8 => '8', _ => '?' };
                parts += $"-{token}";
            }
            else if (!NamesDay(shape) && DateWords.Month(token) is > 0 and int month)
            {
                (shape, parts) = (shape + 'M', parts + $"-{month}");
            }
            else if (shape is "" or "Y" && token is "Q" or "q" or "W" or "w")
            {
                shape += char.ToUpperInvariant(token[0]);
            }
            else if (!DateWords.IsIdle(token) && !(shape == "Y" && token is "M" or "m"))
            {
                break;
            }
            length = match.Index + token.Length;
            // A span of months, such as 2020-03 - 2020-04, has no third part.
            if (shape.Length > 1 && cell[length..].StartsWith(" - ") && cell.Length == 2 * length + 3)
            {
                break;
            }
        }
        return new(shape, parts.TrimStart('-'), length);
    }

    /// <summary>The start of the first day, or −1 if this is no date in the order.</summary>
    public long Moment(DateOrder order)
    {
        if (last.Order != order)
        {
            last = (order, Date(order) is { } date ? DateText.Moment(date.Year, date.Month, date.Day) : -1);
        }
        return last.Moment;
    }

    private static bool NamesDay(string shape) => shape is "8" or "YWnn" || shape is [not 'Q', not ('Q' or 'W'), _];

    [GeneratedRegex(@"[0-9]+|\p{L}+|[^-/., _]")]
    private static partial Regex Tokens();

    /// <summary>Two digits mean 1969 to 2068, as in POSIX and R.</summary>
    private static LocalDatePattern Compile(string pattern) =>
        LocalDatePattern.CreateWithInvariantCulture(pattern).WithTwoDigitYearMax(68);

    private string? Pattern(DateOrder order) => (Shape, order) switch
    {
        ("Ynn" or "YMn", _) => "uuuu-M-d",
        ("nnY", DateOrder.Dmy) or ("nMY", _) => "d-M-uuuu",
        ("nnY" or "MnY", _) => "M-d-uuuu",
        ("nnn" or "nMn", DateOrder.Ymd) => "yy-M-d",
        ("nnn", DateOrder.Dmy) or ("nMn", _) => "d-M-yy",
        ("nnn" or "Mnn", _) => "M-d-yy",
        ("Yn" or "YM", _) => "uuuu-M",
        ("nY" or "MY", _) => "M-uuuu",
        ("Mn", _) => "M-yy",
        ("8", _) => "uuuuMMdd",
        ("6", _) => "uuuuMM",
        _ => null,
    };

    private LocalDate? Date(DateOrder order)
    {
        if (Pattern(order) is { } pattern)
        {
            bool lacksYear = (Shape, order) is ("nnY", DateOrder.Ymd);
            return !lacksYear && Patterns.GetOrAdd(pattern, Compile).Parse(Parts) is { Success: true } date
                ? date.Value
                : null;
        }
        // The library has no patterns for quarters and ISO weeks.
        int[] numbers = IsKnown ? [.. Parts.Split('-').Select(x => int.Parse(x, CultureInfo.InvariantCulture))] : [];
        return (Shape, numbers) switch
        {
            ("YQn", [int year, >= 1 and <= 4 and int quarter]) => new(year, 3 * quarter - 2, 1),
            ("QnY", [>= 1 and <= 4 and int quarter, int year]) => new(year, 3 * quarter - 2, 1),
            ("YWn", [int year, int week]) => InWeek(year, week, 1),
            ("YWnn", [int year, int week, int day]) => InWeek(year, week, day),
            _ => null,
        };

        static LocalDate? InWeek(int year, int week, int day) =>
            year < 3000 && day is >= 1 and <= 7 && week >= 1 && week <= WeekYearRules.Iso.GetWeeksInWeekYear(year)
                ? WeekYearRules.Iso.GetLocalDate(year, week, (IsoDayOfWeek)day)
                : null;
    }
}
