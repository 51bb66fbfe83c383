using IntervalFda.Files;

namespace IntervalFda.Calendars;

/// <summary>The offset of a clock from UTC at an instant. Both are in ticks.</summary>
internal readonly record struct ClockReading(long Instant, long Offset);

/// <summary>
/// How a local clock relates to UTC. It carries its own changes, so that a model needs no database of zones.
/// </summary>
/// <param name="name">The zone's name; null if it is known only from the offsets of some stamps.</param>
/// <param name="readings">In order of time. Each holds until the next, and the first holds before it too.</param>
internal sealed class ClockZone(string? name, ClockReading[] readings)
{
    private readonly long[] instants = Array.ConvertAll(readings, reading => reading.Instant);
    private readonly bool isFixed = Array.TrueForAll(readings, reading => reading.Offset == readings[0].Offset);

    public string? Name => name;

    public IReadOnlyList<ClockReading> Readings => readings;

    public static ClockZone Read(FieldReader file)
    {
        string name = file.Text();
        var readings = file.List(() =>
            new ClockReading((long)file.Long(), file.Int(-86_400, 86_400) * TimeSpan.TicksPerSecond));
        file.Require(readings.Length > 0, "the calendar's zone");
        return new(name == "" ? null : name, readings);
    }

    public void Write(FieldWriter file)
    {
        file.Text(name ?? "");
        file.List(readings, reading =>
        {
            file.Long((ulong)reading.Instant);
            file.Int((int)(reading.Offset / TimeSpan.TicksPerSecond));
        });
    }

    public long OffsetAt(long instant)
    {
        int found = isFixed ? 0 : instants.AsSpan().BinarySearch(instant);
        return readings[found >= 0 ? found : Math.Max(0, ~found - 1)].Offset;
    }

    /// <summary>The offset when the clock first shows a time.</summary>
    public long OffsetOfTime(long time)
    {
        long before = OffsetAt(time - TimeGrid.Day);
        return OffsetAt(time - before) == before ? before : OffsetAt(time + TimeGrid.Day);
    }

    /// <summary>Whether the clock ever shows a time, which it does not in the hour that it skips.</summary>
    public bool Shows(long time) => OffsetOfTime(time) is var offset && OffsetAt(time - offset) == offset;

    /// <summary>The name, or else the latest offset, such as UTC+10:00.</summary>
    public override string ToString() => name ?? FormattableString.Invariant(
        $@"UTC{(readings[^1].Offset < 0 ? '-' : '+')}{new TimeSpan(readings[^1].Offset):hh\:mm}");
}
