using System.Collections.Concurrent;
using NodaTime;
using NodaTime.TimeZones;

namespace IntervalFda.Tables.Text;

/// <summary>What the IANA database of time zones tells about names and offsets.</summary>
internal static class Zones
{
    private static readonly ConcurrentDictionary<string, ClockZone> ByName = [];
    private static readonly ConcurrentDictionary<string, long?> Abbreviations = [];
    private static readonly ConcurrentDictionary<int, (long From, long Until)[]> RepeatsByYear = [];

    /// <summary>One zone for each of the world's usual clocks. Morocco's would pass for UTC during Ramadan.</summary>
    private static IEnumerable<DateTimeZone> Usual => TzdbDateTimeZoneSource.Default.WindowsMapping.PrimaryMapping
        .Values.Where(name => name != "Africa/Casablanca").Order(StringComparer.Ordinal)
        .Select(name => DateTimeZoneProviders.Tzdb[name]);

    /// <summary>The zone of an IANA name, or of an offset such as +09:00; null for other text.</summary>
    public static ClockZone? Named(string name) =>
        DateTimeZoneProviders.Tzdb.GetZoneOrNull(name is ['+' or '-', ..] ? $"UTC{name}" : name) is { } zone
            ? Named(zone)
            : null;

    /// <summary>The offset in milliseconds of Z, CEST and the like; null where, as with CST, places disagree.</summary>
    public static long? OffsetOf(string abbreviation) => abbreviation switch
    {
        "" => null,
        "Z" or "UTC" or "GMT" => 0,
        _ => Abbreviations.GetOrAdd(abbreviation, name => Usual.SelectMany(zone => Intervals(zone, 2020, 2021))
            .Where(interval => interval.Name == name).Select(interval => interval.WallOffset.Milliseconds)
            .Distinct().ToArray() is [int only] ? only : null),
    };

    /// <summary>The one clock that some stamps show; null if they are of several.</summary>
    /// <param name="readings">In order of time.</param>
    /// <param name="areOneSeries">Whether offsets an hour apart can only be a clock that was changed.</param>
    public static ClockZone? Shown(ClockReading[] readings, bool areOneSeries)
    {
        long spread = readings.Max(reading => reading.Offset) - readings.Min(reading => reading.Offset);
        if (spread > TimeSpan.TicksPerHour)
        {
            return null;
        }
        var known = spread == 0 ? null : Usual.FirstOrDefault(zone => Agrees(zone, readings));
        return known is not null ? Named(known) : spread == 0 || areOneSeries ? new(null, readings) : null;
    }

    /// <summary>
    /// A zone that is known only from stamps may turn out to have summer time. Stamps of any other clock leave it as
    /// it is.
    /// </summary>
    public static ClockZone Extend(ClockZone zone, ClockReading[] readings)
    {
        if (zone.Name is not null || Array.TrueForAll(readings, x => zone.OffsetAt(x.Instant) == x.Offset))
        {
            return zone;
        }
        var (first, last) = (zone.Readings[0].Instant, zone.Readings[^1].Instant);
        bool continues = readings.Any(x => x.Offset == zone.OffsetAt(x.Instant)) &&
            readings.All(x => x.Instant < first || x.Instant > last || x.Offset == zone.OffsetAt(x.Instant));
        return Shown([.. zone.Readings.Concat(readings).OrderBy(x => x.Instant)], continues) ?? zone;
    }

    /// <summary>Whether a time comes twice somewhere in the world, because clocks go back.</summary>
    public static bool MayRepeat(long moment) => DateText.IsInCalendar(moment) &&
        RepeatsByYear.GetOrAdd(DateText.ToDate(moment).Year, Repeats).Any(x => x.From <= moment && moment < x.Until);

    private static ClockZone Named(DateTimeZone zone) => ByName.GetOrAdd(zone.Id, name => new(name,
    [
        .. Intervals(zone, 1900, 2100).Select(interval => new ClockReading(
            interval.HasStart ? interval.Start.ToDateTimeUtc().Ticks : 0, interval.WallOffset.Ticks)),
    ]));

    private static IEnumerable<ZoneInterval> Intervals(DateTimeZone zone, int fromYear, int untilYear) =>
        zone.GetZoneIntervals(Instant.FromUtc(fromYear, 1, 1, 0, 0), Instant.FromUtc(untilYear, 1, 1, 0, 0));

    /// <summary>Whether the offsets are a zone's winter and summer time.</summary>
    private static bool Agrees(DateTimeZone zone, ClockReading[] readings)
    {
        ZoneInterval At(ClockReading x) => zone.GetZoneInterval(NodaConstants.BclEpoch.PlusTicks(x.Instant));
        var standard = At(readings[0]).StandardOffset;
        return readings.All(x => At(x).WallOffset.Ticks == x.Offset && At(x).StandardOffset == standard);
    }

    private static (long From, long Until)[] Repeats(int year) =>
    [
        .. from zone in Usual.Append(DateTimeZoneProviders.Tzdb["Africa/Casablanca"])
           from interval in Intervals(zone, year, year + 1)
           where interval.HasEnd
           let end = (long)(interval.End - NodaConstants.BclEpoch).TotalMilliseconds
           select (end + zone.GetUtcOffset(interval.End).Milliseconds, end + interval.WallOffset.Milliseconds),
    ];
}
