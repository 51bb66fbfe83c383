using System.Text;

namespace IntervalFda.Tables;

/// <summary>What a table's times are.</summary>
internal enum TimeKind
{
    /// <summary>Numbers, or names of months or weekdays, which count from 1.</summary>
    Number,

    /// <summary>Times of day, which count in hours.</summary>
    Clock,

    /// <summary>Dates, which count in days from 1970-01-01 unless a period cuts them.</summary>
    Date,
}

/// <summary>Reads the time of each row, from one column or from the parts of a date.</summary>
internal sealed class TimeReader(Table table, int[] columns, ReadJob job, bool needsDates)
{
    private static readonly long Epoch = DateText.Moment(1970, 1, 1), SpreadsheetEpoch = DateText.Moment(1899, 12, 30);
    private static readonly string[] Parts = ["year", "month", "day", "hour", "minute", "second"];

    private readonly DateText date = new();
    private readonly Rows rows = table.Rows;
    private readonly NumberReader numbers = new(table.Rows, job, table.Place, _ => true);
    private readonly bool hasDayOfYear = columns.Length > 1 && table.Header.IsDayOfYear(columns[1]);
    private bool? areCompact;
    private bool warnedOfGuess;

    /// <summary>Known once a row has been read.</summary>
    public TimeKind? Kind { get; private set; } = needsDates || columns.Length > 1 ? TimeKind.Date : null;

    /// <summary>The number of a month's or weekday's name, or NaN.</summary>
    public static double Named(string word) =>
        Math.Max(DateWords.Month(word), DateWords.Weekday(word)) is > 0 and int number ? number : double.NaN;

    /// <summary>Whether the text is a time of any kind.</summary>
    public static bool IsTime(string text) =>
        NumberText.IsNumber(text) || !double.IsNaN(Named(text)) || DateText.IsDate(text) ||
        (new DateText() is var date && date.Split(Encoding.UTF8.GetBytes(text)) &&
            (date.IsClockAlone || date.HasShortYear));

    public static double Days(long moment) => (double)(moment - Epoch) / DateText.Day;

    public static long Moment(double days) => Epoch + (long)Math.Round(days * DateText.Day);

    /// <summary>Writes a time that <see cref="Read"/> gave; null for a date outside the calendar.</summary>
    public static string? Format(TimeKind? kind, double time, bool withClock) => kind switch
    {
        TimeKind.Date => DateText.Format(Moment(time), withClock),
        TimeKind.Clock => DateText.FormatClock(time),
        _ => Text.Number(time),
    };

    /// <summary>The time as a number on the curve's axis.</summary>
    public double Read()
    {
        int column = columns[0];
        switch (Kind ??= Recognise(rows[column]))
        {
            case TimeKind.Date:
                return Days(ReadMoment());
            case TimeKind.Clock:
                return date.Split(rows[column]) && date.IsClockAlone
                    ? (double)date.Clock / DateText.Hour
                    : throw Bad(column, "is no time of day, as those above it are");
            default:
                double time = NumberOrName(column);
                return Math.Abs(time) <= IntervalCurves.LargestValue ? time + 0.0 : throw Bad(column,
                    "is not a time like the others: a number, a month's name, a time of day or a date");
        }
    }

    /// <summary>The date and time, in milliseconds from the year 1.</summary>
    public long ReadMoment()
    {
        if (columns.Length == 1)
        {
            return ReadDate(columns[0]);
        }
        Span<int> parts = [0, 1, 1, 0, 0, 0];
        long moment = -1, clock = 0;
        int part = 1;
        if (rows[columns[0]].Length <= 4 || numbers.TryRead(columns[0]) < 3000)
        {
            parts[0] = ReadPart(columns[0], 0, 100, 2999);
        }
        else
        {
            moment = ReadDate(columns[0]);
            part = date.LacksDay ? 2 : 3;
        }
        foreach (int column in columns.AsSpan(1))
        {
            if (part == 1 && hasDayOfYear)
            {
                (moment, part) = (DateText.Moment(parts[0], 1, 1) + DaysIntoYear(column, parts[0]) * DateText.Day, 3);
            }
            else if (part == 3 && rows[column].Contains((byte)':'))
            {
                clock = date.Split(rows[column]) && date.IsClockAlone && date.Clock <= DateText.Day
                    ? date.Clock
                    : throw Bad(column, "is no time of day");
                part = Parts.Length;
            }
            else
            {
                parts[part < Parts.Length ? part : throw Bad(column, "follows a time that is already complete")] =
                    ReadPart(column, part, part < 3 ? 1 : 0, part switch { 1 => 12, 2 => 31, 3 => 24, _ => 59 });
                part++;
            }
        }
        if (moment >= 0 && parts[2] > 1)
        {
            (parts[0], parts[1], moment) = (DateText.ToDate(moment).Year, DateText.ToDate(moment).Month, -1);
        }
        if (moment < 0)
        {
            moment = DateText.Moment(parts[0], parts[1], parts[2]);
        }
        return moment >= 0
            ? moment + clock + ((parts[3] * 60 + parts[4]) * 60 + parts[5]) * 1000L
            : throw rows.Error($"month {parts[1]} of {parts[0]} has no day {parts[2]}. Correct or remove the row.");
    }

    private TimeKind Recognise(ReadOnlySpan<byte> cell) =>
        NumberText.IsNumber(Text.Decode(cell)) ? (AreCompact() ? TimeKind.Date : TimeKind.Number)
        : !date.Split(cell) || !cell.ContainsAnyInRange((byte)'0', (byte)'9') ? TimeKind.Number
        : date.IsClockAlone ? TimeKind.Clock : TimeKind.Date;

    /// <summary>
    /// Whether the column's first numbers are all dates such as 20200331, which are unevenly spaced as numbers.
    /// </summary>
    private bool AreCompact()
    {
        if (areCompact is null)
        {
            var other = new DateText();
            var cells = table.Sample.ConvertAll(row => row.Length > columns[0] ? row[columns[0]] : "")
                .FindAll(cell => cell is [>= '0' and <= '9', ..]);
            areCompact = job.Training?.TimeKind != TimeKind.Number && cells.Count > 0 && cells.TrueForAll(cell =>
                cell.Length >= 6 && cell[..2] is "18" or "19" or "20" && cell.All(char.IsAsciiDigit) &&
                other.Split(Encoding.ASCII.GetBytes(cell)) && other.Moment(DateOrder.Ymd) >= 0);
        }
        return areCompact.Value;
    }

    private double NumberOrName(int column) =>
        numbers.TryRead(column) is var number && !double.IsNaN(number) ? number : Named(Text.Decode(rows[column]));

    private int ReadPart(int column, int part, int least, int most)
    {
        double value = part == 1 ? NumberOrName(column) : numbers.TryRead(column);
        return value >= least && value <= most && double.IsInteger(value)
            ? (int)value
            : throw Bad(column, $"is no {Parts[part]}",
                "Correct it, or name the date's columns from the year down (--time).");
    }

    private int DaysIntoYear(int column, int year) => ReadPart(column, 2, 1, DateTime.IsLeapYear(year) ? 366 : 365) - 1;

    private long ReadDate(int column)
    {
        // Ten digits are a date with its hour, or else Unix time.
        if (date.Split(rows[column]) && (rows[column].Length != 10 || date.HasParts || AreCompact()))
        {
            if (date.NeedsOrder)
            {
                job.DateOrder ??= SettleOrder(column);
            }
            if (date.Moment(job.DateOrder ?? DateOrder.Dmy) is >= 0 and long moment)
            {
                return moment;
            }
            // Mar-20 could be a day too, but dates that are cut into periods must have a year.
            if (date.HasShortYear && needsDates)
            {
                return Guessed(column, "months and years", date.ShortMonth());
            }
            if (date.NeedsOrder)
            {
                throw Bad(column,
                    $"is no date in the order {job.DateOrder.ToString()!.ToLowerInvariant()} (--date-order)");
            }
        }
        return ReadCount(column);
    }

    /// <summary>A date that is counted from some day, in the ranges where the unit is plain.</summary>
    private long ReadCount(int column)
    {
        double count = numbers.TryRead(column);
        var (moment, kind) = count switch
        {
            // The years 1982 to 2064. Days counted from 1970, as R counts them, are well below.
            >= 30_000 and < 60_000 =>
                (SpreadsheetEpoch + 1000 * (long)Math.Round(count * 86_400), "a spreadsheet's dates"),
            >= 6e8 and < 4e9 when !AreCompact() => (Epoch + (long)Math.Round(1000 * count), "Unix seconds, in UTC"),
            >= 6e11 and < 4e12 => (Epoch + (long)Math.Round(count), "Unix milliseconds, in UTC"),
            _ => throw Bad(column, "is not a date", "Write dates as 2020-03-31 or 2020-03-31 14:30, or name the " +
                "columns of the year, month and day (--time Year,Month,Day)."),
        };
        return Guessed(column, kind, moment);
    }

    /// <summary>Shows the first of the dates whose spelling leaves some doubt.</summary>
    private long Guessed(int column, string kind, long moment)
    {
        if (!warnedOfGuess)
        {
            warnedOfGuess = true;
            job.Warnings.Add($"{table.Place(column)}: times were read as {kind}, so {Text.Quote(rows[column])} is " +
                $"{DateText.Format(moment, withClock: moment % DateText.Day != 0)}.");
        }
        return moment;
    }

    /// <summary>The one order in which all of the column's dates exist.</summary>
    private DateOrder SettleOrder(int column)
    {
        List<DateOrder> orders = [DateOrder.Dmy, DateOrder.Mdy];
        if (date.MayStartWithYear)
        {
            orders.Add(DateOrder.Ymd);
        }
        var other = new DateText();
        for (var ahead = table.FromTop(); orders.Count > 1 && ahead.Read();)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (other.Split(ahead[column]) && other.NeedsOrder && orders.Exists(order => other.Moment(order) >= 0))
            {
                orders.RemoveAll(order => other.Moment(order) < 0);
            }
        }
        return orders.Count == 1 ? orders[0]
            : job.Training?.DateOrder is { } trained && orders.Contains(trained) ? trained
            : date.Separator == '.' ? DateOrder.Dmy
            : throw Bad(column, "is ambiguous: no date in the column shows which part is the day",
                $"Give the order (--date-order {string.Join(" or --date-order ", orders.Select(o => Text.Word(o)))}).");
    }

    private IntervalFdaException Bad(
        int column, string problem, string remedy = "Correct it, or name another column (--time).") =>
        new(rows[column].IsEmpty
            ? $"{table.Place(column)}: the time is empty. Fill it in, or remove the row."
            : $"{table.Place(column)}: {Text.Quote(rows[column])} {problem}. {remedy}");
}
