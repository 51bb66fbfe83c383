using IntervalFda.Calendars;
using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>Says what each curve is: an id, and in a dated series also a period.</summary>
/// <param name="idNames">The names of the id's columns.</param>
/// <param name="ids">Each id's text; null if rows are known by their numbers.</param>
/// <param name="calendar">The periods, if series are cut into them.</param>
internal sealed class CurveKeys(IReadOnlyList<string> idNames, List<string[]>? ids, PeriodCalendar? calendar)
{
    private readonly Chunks<int> idOf = new(), periodOf = new();
    private readonly Dictionary<(int Id, int Period), int> dated = [];

    public IReadOnlyList<string> IdNames => ids is null ? ["row"] : idNames;

    /// <summary>Whether the curves have no ids, and are known by their numbers.</summary>
    public bool AreNumbered => ids is null;

    public PeriodCalendar? Calendar => calendar;

    /// <summary>The step and zone of times that are dates.</summary>
    public SeriesCalendar? Dates { get; init; }

    /// <summary>The zone of the times, if some were converted to it and would be mistaken without it.</summary>
    public ClockZone? ConvertedTo { get; init; }

    /// <summary>Where the id's last column numbers the periods: its value in period 0, and its step.</summary>
    public (int First, int Step)? Numbering { get; init; }

    public bool HasPeriods => calendar is not null || Numbering is not null;

    public string TimeName { get; init; } = "time";

    /// <summary>Null for scalar rows.</summary>
    public TimeKind? TimeKind { get; set; }

    public int Count => idOf.Count;

    public int IdOf(int curve) => idOf[curve];

    public int PeriodOf(int curve) => periodOf[curve];

    /// <summary>Adds a curve that has no period.</summary>
    public int Add(int id)
    {
        idOf.Add(id);
        return Count - 1;
    }

    /// <summary>The curve of a series and period, which is added if it is new.</summary>
    public int Take(int id, int period)
    {
        if (Count > 0 && idOf[Count - 1] == id && periodOf[Count - 1] == period)
        {
            return Count - 1;
        }
        if (!dated.TryGetValue((id, period), out int curve))
        {
            periodOf.Add(period);
            dated[(id, period)] = curve = Add(id);
        }
        return curve;
    }

    /// <summary>The curve of a series and period, or −1.</summary>
    public int Find(int id, int period) => dated.GetValueOrDefault((id, period), -1);

    /// <summary>The ids in the order of their first appearance, and each one's periods in the order of time.</summary>
    public int[] InOrder()
    {
        int[] curves = Arrays.Indices(Count);
        if (HasPeriods)
        {
            Array.Sort(Array.ConvertAll(curves, curve => ((long)idOf[curve] << 32) + periodOf[curve]), curves);
        }
        return curves;
    }

    /// <summary>The cells of the id's columns.</summary>
    public string[] Id(int curve)
    {
        if (ids is null)
        {
            return [Phrases.Number(idOf[curve] + 1)];
        }
        string[] parts = ids[idOf[curve]];
        return Numbering is var (first, step)
            ? [.. parts, Phrases.Number(first + (double)step * periodOf[curve])]
            : parts;
    }

    /// <summary>The name of the series that a curve was cut from, if there are ids to tell series apart.</summary>
    public string? Series(int curve) =>
        HasPeriods && ids![idOf[curve]] is [_, ..] parts ? string.Join(' ', parts) : null;

    /// <summary>A scalar response has no date that would tell one period of a series from another.</summary>
    public string? TimeNameOf(IntervalCurves response) =>
        response.IsScalar ? Calendar?.Period.ToString().ToLowerInvariant() : TimeName;

    public string Name(int curve) =>
        string.Join(' ', calendar is null ? Id(curve) : [.. Id(curve), calendar.Label(periodOf[curve])]);
}
