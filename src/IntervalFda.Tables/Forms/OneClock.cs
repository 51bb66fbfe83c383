using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>
/// Takes stamps with zones as instants, and puts them on one clock: the model's, or else that of the first table that
/// has one. Where that table's series are in different zones, each keeps its own.
/// </summary>
/// <param name="times">The times, as they were written.</param>
/// <param name="trained">The model's calendar.</param>
/// <param name="converts">False for a model of format 1 or 2, which takes times as they are written.</param>
internal sealed class OneClock(RowTimes times, SeriesCalendar? trained, bool converts)
{
    private const long Day = TimeSpan.TicksPerDay;

    private readonly RowPoints rows = times.Rows;
    private readonly Dictionary<int, ClockZone> ownZones = [];
    private readonly List<int> repeats = [];

    /// <summary>Whether the clock's own stamps were at midnight; null until it has had any.</summary>
    private bool? hasDates = trained?.Clock is null ? null : trained.Grid.KeepsToMidnight;

    /// <summary>The zone that all series share.</summary>
    public ClockZone? Zone { get; private set; } = trained?.Clock;

    /// <summary>Whether any time was changed.</summary>
    public bool HasConverted { get; private set; }

    public void Apply(IReadOnlyList<TablePart> tables, ReadLog log)
    {
        foreach (var table in tables.Where(table => table.HasOffsets))
        {
            Convert(table, log);
        }
        log.WarnOfRows(rows.Name, repeats.Count,
            $"{Repeats.ClocksGoBack}, first {Mention.Row(repeats.Select(rows.LineOf).DefaultIfEmpty().Min())}");
        if (tables.Any(table => table.HasOffsets) && tables.FirstOrDefault(table => !table.HasOffsets) is { } plain &&
            Enumerable.Range(plain.First, plain.End - plain.First).Any(point => times[point] % Day != 0))
        {
            log.Warn($"{plain.Table.Name}: its times have no zone, and were taken to be on the other files' clock.");
        }
    }

    private bool IsInstant(int point) => rows.OffsetOf(point) is not null;

    private long Instant(int point) => times[point] - (rows.OffsetOf(point) ?? 0);

    private void Convert(TablePart table, ReadLog log)
    {
        int[][] series = [.. times.ById(table.First..table.End, Instant)
            .Select(points => points.All(IsInstant) ? points : Array.FindAll(points, IsInstant))];
        var readings = Array.ConvertAll(series, Readings);
        ClockReading[] all = [.. readings.SelectMany(each => each).Distinct().OrderBy(reading => reading.Instant)];
        if (Zone is not null)
        {
            Zone = Zones.Extend(Zone, all);
        }
        else if (hasDates is null)
        {
            Zone = table.Zone ?? (Agree(readings, all) ? OfSeries(all) : Zones.Shown(all, areOneSeries: false));
        }

        // Midnight in Tokyo and midnight in New York are ways to write one date.
        bool areDates = series.All(points => Array.TrueForAll(points, point => times[point] % Day == 0));
        bool staysAsWritten = !converts || (areDates && hasDates != false);
        hasDates ??= areDates;
        int moved = 0;
        foreach (var (id, points) in series.Index().Where(each => each.Item.Length > 0))
        {
            moved += Move(points, staysAsWritten ? null : Zone ?? OwnZone(id, readings[id]));
        }
        if (moved > 0)
        {
            HasConverted = true;
            log.Warn($"{table.Table.Name}: converted {Phrases.Count(moved, "time")} to the zone " +
                $"{(Zone is null ? "of their series" : Zone)}.");
        }
    }

    /// <summary>Whether all series change their clocks together, as far as their stamps show.</summary>
    private static bool Agree(ClockReading[][] readings, ClockReading[] all)
    {
        var longest = new ClockZone(null, readings.MaxBy(each => each.Length)!);
        return Array.TrueForAll(all, reading => longest.OffsetAt(reading.Instant) == reading.Offset);
    }

    /// <summary>A series that was pieced together from several zones is put on the clock of its start.</summary>
    private static ClockZone OfSeries(ClockReading[] readings) =>
        Zones.Shown(readings, areOneSeries: true) ?? new(null, readings[..1]);

    private ClockZone OwnZone(int id, ClockReading[] readings) =>
        ownZones[id] = ownZones.TryGetValue(id, out var zone) ? Zones.Extend(zone, readings) : OfSeries(readings);

    /// <summary>Enough of a series' offsets to know its zone by: those around each change, and one a month.</summary>
    private ClockReading[] Readings(int[] points)
    {
        List<ClockReading> kept = [];
        for (int i = 0; i < points.Length; i++)
        {
            var reading = new ClockReading(Instant(points[i]), rows.OffsetOf(points[i])!.Value);
            if (i == 0 || i == points.Length - 1 || reading.Offset != kept[^1].Offset ||
                reading.Offset != rows.OffsetOf(points[i + 1]) || reading.Instant - kept[^1].Instant >= 30 * Day)
            {
                kept.Add(reading);
            }
        }
        return [.. kept];
    }

    /// <summary>Counts the times that change. The second pass through an hour that repeats is left out.</summary>
    private int Move(int[] points, ClockZone? zone)
    {
        var (moved, latest) = (0, (Instant: long.MinValue, Time: long.MinValue));
        foreach (int point in points)
        {
            long written = times[point], instant = written - rows.OffsetOf(point)!.Value;
            long time = zone is null ? written : instant + zone.OffsetAt(instant);
            if (instant > latest.Instant && time <= latest.Time)
            {
                repeats.Add(point);
                times.LeaveOut(point);
                continue;
            }
            if (time != written)
            {
                times[point] = time;
                moved++;
            }
            latest = (instant, time);
        }
        return moved;
    }
}
