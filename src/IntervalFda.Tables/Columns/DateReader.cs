using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>Reads a column of dates, in any one spelling or counted from some day.</summary>
internal sealed class DateReader(Table table, int column, NumberReader numbers)
{
    private static readonly long SpreadsheetEpoch = DateText.Moment(1899, 12, 30);

    private readonly DateText date = new();
    private readonly RowReader row = table.Row;
    private readonly Notation notation = table.Notation;
    private readonly HashSet<string> guesses = [];
    private bool? areCompact;
    private bool areCounted, hasStamps;

    /// <summary>
    /// Whether the column's first numbers are all dates such as 20200331, which are unevenly spaced as numbers.
    /// </summary>
    public bool AreCompact => areCompact ??= FindCompact();

    /// <summary>Whether the cell last read named a month, rather than a day.</summary>
    public bool LacksDay => row.Kind(column) != CellKind.Moment && date.LacksDay;

    /// <summary>The milliseconds by which the clock of the cell last read is ahead of UTC, if it tells.</summary>
    public long? Offset { get; private set; }

    /// <summary>The zone that the column's type names, or all of its cells so far.</summary>
    public ClockZone? Zone { get; private set; }

    /// <summary>The date and time, in milliseconds from the year 1.</summary>
    /// <param name="needsYear">Whether Mar-20 cannot be a day, because the date is to be cut into periods.</param>
    public long Read(bool needsYear)
    {
        Offset = null;
        if (row.Kind(column) == CellKind.Moment)
        {
            var stored = row.Copy(column);
            Offset = stored.Bytes is null ? null : stored.OffsetIn(Zone ??= stored.Zone!);
            long typed = (long)stored.Value + (Offset ?? 0);
            return DateText.IsInCalendar(typed) ? typed : throw Bad("is outside the years 100 to 2999");
        }
        if (areCounted && !double.IsNaN(numbers.TryRead(column)))
        {
            return ReadCount();
        }
        var cell = row[column];
        // Ten digits are a date with its hour, or else Unix time.
        if ((cell.Length == 10 && !cell.ContainsAnyExceptInRange((byte)'0', (byte)'9') && !AreCompact) ||
            !date.Split(cell))
        {
            return ReadCount();
        }
        (Offset, Zone, hasStamps) = (date.Offset, !hasStamps || date.Zone == Zone ? date.Zone : null, true);
        if (date.NeedsOrder)
        {
            notation.DateOrder ??= SettleOrder();
        }
        if (date.Moment(notation.DateOrder ?? DateOrder.Dmy) is >= 0 and long moment)
        {
            return moment;
        }
        if (date.HasShortYear && needsYear)
        {
            return Guessed("months and years", date.ShortMonth());
        }
        return date.NeedsOrder
            ? throw Bad($"is no date in the order {Phrases.Word(notation.DateOrder!)} ({Opt.DateOrder})")
            : ReadCount();
    }

    public static bool IsCompact(string cell) =>
        cell.Length >= 6 && cell[..2] is "18" or "19" or "20" && cell.All(char.IsAsciiDigit) &&
        DateText.Of(cell)?.Moment(DateOrder.Ymd) >= 0;

    private bool FindCompact()
    {
        string[] cells = Array.FindAll(table.SampleOf(column), cell => cell is [>= '0' and <= '9', ..]);
        return notation.Trained?.TimeKind != TimeKind.Number && cells.Length > 0 && Array.TrueForAll(cells, IsCompact);
    }

    /// <summary>A date that is counted from some day, in the ranges where the unit is plain.</summary>
    private long ReadCount()
    {
        double count = numbers.TryRead(column);
        // A column with a gap turns 20200331 into 20200331.0.
        if (count is >= 18e6 and < 21e6 && double.IsInteger(count) &&
            DateText.Moment((int)count / 10000, (int)count / 100 % 100, (int)count % 100) is >= 0 and long compact)
        {
            return compact;
        }
        var (moment, kind) = count switch
        {
            // The years 1982 to 2064. Days counted from 1970, as R counts them, are well below.
            >= 30_000 and < 60_000 =>
                (SpreadsheetEpoch + 1000 * (long)Math.Round(count * 86_400), "a spreadsheet's dates"),
            >= 6e8 and < 4e9 when !AreCompact => (Unix(1000 * count), "Unix seconds, in UTC"),
            >= 6e11 and < 4e12 => (Unix(count), "Unix milliseconds, in UTC"),
            >= 6e14 and < 4e15 => (Unix(count / 1e3), "Unix microseconds, in UTC"),
            >= 6e17 and < 4e18 => (Unix(count / 1e6), "Unix nanoseconds, in UTC"),
            _ => throw Bad("is not a date", "Write dates as 2020-03-31 or 2020-03-31 14:30, or name the " +
                $"columns of the year, month and day ({Opt.Time:Year,Month,Day})."),
        };
        (areCounted, Offset) = (true, count >= 6e8 ? 0 : null);
        return Guessed(kind, moment);

        static long Unix(double milliseconds) => TimeText.Epoch + (long)Math.Round(milliseconds);
    }

    /// <summary>Shows the first of the dates whose spelling leaves some doubt.</summary>
    private long Guessed(string kind, long moment)
    {
        if (guesses.Add(kind))
        {
            string cell = Phrases.Quote(row.Decode(column));
            string? meaning = DateText.Format(moment, withClock: moment % DateText.Day != 0);
            table.Log.Warn($"{table.Place(column)}: times were read as {kind}, so {cell} is {meaning}.");
        }
        return moment;
    }

    /// <summary>The one order in which all of the column's dates exist.</summary>
    private DateOrder SettleOrder()
    {
        var orders = PossibleOrders();
        if (orders.Count == 1)
        {
            return orders[0];
        }
        if (notation.Trained?.DateOrder is { } trained && orders.Contains(trained))
        {
            return trained;
        }
        string choices = string.Join(" or ", orders.Select(order => Opt.DateOrder.Of(Phrases.Word(order))));
        return row[column].Count((byte)'.') >= 2 ? DateOrder.Dmy : throw Bad(
            "is ambiguous: no date in the column shows which part is the day", $"Give the order ({choices}).");
    }

    private List<DateOrder> PossibleOrders()
    {
        List<DateOrder> orders = [DateOrder.Dmy, DateOrder.Mdy];
        // Hardly anyone writes the year first with other signs than hyphens.
        if (date.MayStartWithYear && row[column].Count((byte)'-') >= 2)
        {
            orders.Add(DateOrder.Ymd);
        }
        var other = new DateText();
        for (var ahead = table.FromTop(); orders.Count > 1 && ahead.Read();)
        {
            table.Log.StopIfCancelled();
            if (other.Split(ahead[column]) && other.NeedsOrder && orders.Exists(order => other.Moment(order) >= 0))
            {
                orders.RemoveAll(order => other.Moment(order) < 0);
            }
        }
        return orders;
    }

    private IntervalFdaException Bad(string problem, string? remedy = null) =>
        TimeReader.Bad(table, column, problem, remedy);
}
