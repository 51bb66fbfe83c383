using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Data;

/// <summary>One variable of one series, on the calendar's positions.</summary>
/// <param name="Positions">Ascending.</param>
/// <param name="Limits">For each position; missing where its cell was empty.</param>
internal sealed record Track(long[] Positions, Pair[] Limits)
{
    /// <summary>The position of the last value, or −1 if there is none.</summary>
    public long LastValue { get; } =
        Array.FindLastIndex(Limits, limits => !limits.IsMissing) is >= 0 and var last ? Positions[last] : -1;

    /// <summary>Rows at times when the calendar is closed are left out.</summary>
    public static Track Of(string name, SeriesRow[] rows, SeriesCalendar calendar)
    {
        var (positions, limits) = (new List<long>(rows.Length), new List<Pair>(rows.Length));
        foreach (var row in rows)
        {
            if (calendar.Position(row.Time) is not { } position)
            {
                continue;
            }
            if (positions is [.., var before] && before == position)
            {
                throw new IntervalFdaException(
                    $"{IntervalSeries.Place(name, row)} and the row before it fall in one step of the calendar, " +
                    $"{calendar.Step}. Give one value a step ({Opt.ToAggregate}).");
            }
            positions.Add(position);
            limits.Add(new(row.Lower, row.Upper));
        }
        return new([.. positions], [.. limits]);
    }

    public Pair At(long position) =>
        Array.BinarySearch(Positions, position) is >= 0 and var index ? Limits[index] : Pair.Missing;
}
