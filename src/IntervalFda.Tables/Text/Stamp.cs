namespace IntervalFda.Tables.Text;

/// <summary>A time that is to be written.</summary>
/// <param name="Kind">What it is.</param>
/// <param name="Value">The number, the hours of a time of day, or the moment of a date.</param>
/// <param name="WithClock">Whether the dates of its column have times of day.</param>
internal readonly record struct Stamp(TimeKind Kind, double Value, bool WithClock = false)
{
    /// <summary>The milliseconds by which a time is ahead of UTC, where that is to be written too.</summary>
    public long? Offset { get; init; }

    /// <summary>A time on a curve's axis; null for a date outside the calendar.</summary>
    public static Stamp? OfTime(TimeKind? kind, double time, bool withClock) =>
        kind == TimeKind.Date ? OfMoment(TimeText.Moment(time), withClock) : new(kind ?? TimeKind.Number, time);

    /// <summary>Null for a moment outside the calendar.</summary>
    public static Stamp? OfMoment(long moment, bool withClock) =>
        moment >= 0 && moment < DateOnly.MaxValue.DayNumber * DateText.Day
            ? new(TimeKind.Date, moment, withClock)
            : null;

    /// <summary>A date with a time of day gets the zone's offset.</summary>
    public Stamp In(ClockZone? zone) => zone is null || Kind != TimeKind.Date || !WithClock ? this : this with
    {
        Offset = zone.OffsetOfTime((long)Value * TimeSpan.TicksPerMillisecond) / TimeSpan.TicksPerMillisecond,
    };

    public override string ToString() => Kind switch
    {
        TimeKind.Date when Offset is { } offset =>
            $"{this with { Offset = null }}{(offset < 0 ? '-' : '+')}" +
            DateText.FormatClock((double)Math.Abs(offset) / DateText.Hour),
        TimeKind.Date => DateText.Format(DateText.ToDate((long)Value), WithClock),
        TimeKind.Clock => DateText.FormatClock(Value),
        _ => Phrases.Number(Value),
    };
}
