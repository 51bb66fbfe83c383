using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>Reads the time of each row, from one column or from the parts of a date.</summary>
internal sealed class TimeReader
{
    private const int Year = 0, Month = 1, Day = 2, Hour = 3, Minute = 4, Second = 5;

    private static readonly (string Name, int Least, int Most)[] Parts =
        [("year", 100, 2999), ("month", 1, 12), ("day", 1, 31), ("hour", 0, 24), ("minute", 0, 59), ("second", 0, 59)];

    private readonly Table table;
    private readonly RowReader row;
    private readonly int[] columns;
    private readonly bool needsDates, hasDayOfYear;
    private readonly NumberReader numbers;
    private readonly DateReader dates;
    private readonly DateText text = new();

    /// <summary>For times of day without colons, their digits; otherwise 0, or null until that is known.</summary>
    private int? packedWidth;
    private bool? areSpans, areYears;

    public TimeReader(Table table, int[] columns, bool needsDates)
    {
        (this.table, row, this.columns, this.needsDates) = (table, table.Row, columns, needsDates);
        numbers = table.Numbers(columns);
        dates = new(table, columns[0], numbers);
        hasDayOfYear = columns.Length > 1 && table.Header.IsDayOfYear(columns[1]);
        Kind = needsDates || columns.Length > 1 ? TimeKind.Date : null;
    }

    /// <summary>Whether the times are a series', whose rows may be a year each.</summary>
    public bool IsOfSeries { get; init; }

    /// <summary>Known once a row has been read.</summary>
    public TimeKind? Kind { get; private set; }

    /// <summary>The milliseconds by which the clock of the row last read is ahead of UTC, if it tells.</summary>
    public long? Offset => (dates.Offset ?? text.Offset) is { } offset && Kind == TimeKind.Date &&
        (offset > 0 || Zone is not null || !(areSpans ??= FindSpans())) ? offset : null;

    /// <summary>The zone that the column names.</summary>
    public ClockZone? Zone => dates.Zone;

    public static IntervalFdaException Bad(Table table, int column, string problem, string? remedy = null)
    {
        table.Row.RefuseUnreadable(column);
        return new(table.Row.IsEmpty(column)
            ? $"{table.Place(column)}: the time is empty. Fill it in, or remove the row."
            : $"{table.Place(column)}: {Phrases.Quote(table.Row.Decode(column))} {problem}. " +
                (remedy ?? $"Correct it, or name another column ({Opt.Time})."));
    }

    /// <summary>The time as a number on the curve's axis.</summary>
    public double Read()
    {
        int column = columns[0];
        switch (Kind ??= Recognise(column))
        {
            case TimeKind.Date:
                return TimeText.Days(ReadMoment());
            case TimeKind.Clock:
                return TryClock(column, out long clock)
                    ? (double)clock / DateText.Hour
                    : throw Bad(table, column, "is no time of day, as those above it are");
            default:
                double time = NumberOrName(column);
                return Math.Abs(time) <= IntervalCurves.LargestValue ? time + 0.0 : throw Bad(table, column,
                    "is not a time like the others: a number, a month's name, a time of day or a date");
        }
    }

    /// <summary>The date and time, in milliseconds from the year 1.</summary>
    public long ReadMoment() =>
        columns.Length > 1 || (IsOfSeries && (areYears ??= FindYears())) ? ReadParts() : dates.Read(needsDates);

    /// <summary>Small numbers and times of day are refused: they belong to curves, mistaken for a series.</summary>
    private bool FindYears()
    {
        int column = columns[0];
        double first = row.Kind(column) == CellKind.Moment ? double.NaN : numbers.TryRead(column);
        if (Math.Abs(first) < 1000 || row.Kind(column) == CellKind.Clock ||
            DateText.Of(row.Decode(column)) is { IsClockAlone: true })
        {
            throw Bad(table, column, "is not a date, which a series needs", $"Name its dates ({Opt.Time}). For a " +
                $"regression on curves, name a predictor ({Opt.Predictor}) and what tells curves apart ({Opt.Id}).");
        }
        return first < 3000;
    }

    /// <summary>Whether what looks like an offset is the end of a span, as in 10:00-11:00 and 11:00-12:00.</summary>
    private bool FindSpans()
    {
        var stamps = table.SampleOf(columns[^1]).Select(DateText.Of).Where(stamp => stamp?.Offset <= 0).ToArray();
        return stamps.DistinctBy(stamp => stamp!.Offset).Count() > 2 &&
            stamps.DistinctBy(stamp => (stamp!.Clock + stamp.Offset + DateText.Day) % DateText.Day).Count() <= 2;
    }

    private TimeKind Recognise(int column)
    {
        string cell = row.Decode(column);
        if (table.Notation.Trained?.TimeKind != TimeKind.Number && cell.Length is >= 4 and <= 8 &&
            PackedClock.AreUnmistakable(table.SampleOf(column)))
        {
            packedWidth = 4;
            table.Log.Warn($"{table.Place(column)}: {Phrases.Quote(cell)} and its like were read as times of day.");
            return TimeKind.Clock;
        }
        if (NumberText.IsNumber(cell))
        {
            return dates.AreCompact ? TimeKind.Date : TimeKind.Number;
        }
        return DateText.Of(cell) is not { } first ? TimeKind.Number
            : first.IsClockAlone ? TimeKind.Clock
            : TimeKind.Date;
    }

    /// <summary>Each column adds the next part, from wherever the first one leaves off.</summary>
    private long ReadParts()
    {
        var (moment, part) = ReadFirstColumn();
        foreach (int column in columns.AsSpan(1))
        {
            (moment, part) = AddPart(moment, part, column);
        }
        return moment;
    }

    private (long Moment, int NextPart) ReadFirstColumn()
    {
        int column = columns[0];
        bool isYear = numbers.TryRead(column) < 3000 || (row.Kind(column) == CellKind.Text && row[column].Length <= 4);
        if (isYear)
        {
            return (DateText.Moment(ReadPart(column, Year), 1, 1), Month);
        }
        long moment = dates.Read(needsDates);
        return (moment, dates.LacksDay ? Day : Hour);
    }

    private (long Moment, int NextPart) AddPart(long moment, int part, int column)
    {
        switch (part)
        {
            case Month when hasDayOfYear:
                int days = DateTime.IsLeapYear(DateText.ToDate(moment).Year) ? 366 : 365;
                return (moment + (ReadPart(column, Day, days) - 1) * DateText.Day, Hour);
            case Month:
                return (DateText.Moment(DateText.ToDate(moment).Year, ReadPart(column, Month), 1), Day);
            case Day:
                return (DayOfMonth(moment, ReadPart(column, Day)), Hour);
            case Hour when IsClock(column):
                bool isTimeOfDay = TryClock(column, out long clock) && clock <= DateText.Day;
                return isTimeOfDay ? (moment + clock, Parts.Length) : throw Bad(table, column, "is no time of day");
            case Hour:
                return (moment + ReadPart(column, Hour) * DateText.Hour, Minute);
            case Minute:
                return (moment + ReadPart(column, Minute) * 60_000L, Second);
            case Second:
                return (moment + ReadPart(column, Second) * 1000L, Parts.Length);
            default:
                throw Bad(table, column, "follows a time that is already complete");
        }
    }

    private long DayOfMonth(long first, int day)
    {
        var (year, month, _) = DateText.ToDate(first);
        return day <= DateTime.DaysInMonth(year, month)
            ? first + (day - 1) * DateText.Day
            : throw row.Error($"month {month} of {year} has no day {day}. Correct or remove the row.");
    }

    private bool IsClock(int column)
    {
        var kind = row.Kind(column);
        if (kind == CellKind.Clock || (kind == CellKind.Text && row[column].Contains((byte)':')))
        {
            return true;
        }
        packedWidth ??= column == columns[^1] ? PackedClock.Width(table.SampleOf(column)) : 0;
        return packedWidth > 0;
    }

    private bool TryClock(int column, out long clock)
    {
        if (row.Kind(column) == CellKind.Clock)
        {
            clock = (long)row.Value(column);
            return clock >= 0;
        }
        if (packedWidth > 0 && !row[column].Contains((byte)':'))
        {
            clock = PackedClock.Parse(row.Decode(column), packedWidth.Value);
            return clock >= 0;
        }
        bool isClock = text.Split(row[column]) && text.IsClockAlone;
        clock = text.Clock;
        return isClock;
    }

    private double NumberOrName(int column)
    {
        double number = numbers.TryRead(column);
        return double.IsNaN(number) ? TimeText.Named(row.Decode(column)) : number;
    }

    private int ReadPart(int column, int part, int? most = null)
    {
        double value = part == Month ? NumberOrName(column) : numbers.TryRead(column);
        return value >= Parts[part].Least && value <= (most ?? Parts[part].Most) && double.IsInteger(value)
            ? (int)value
            : throw Bad(table, column, $"is no {Parts[part].Name}",
                $"Correct it, or name the date's columns from the year down ({Opt.Time}).");
    }
}
