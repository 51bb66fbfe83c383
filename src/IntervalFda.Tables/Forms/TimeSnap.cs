using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>
/// Moves stamps to the times of a calendar. Each of a logger's delays, or of a spreadsheet's rounding errors, would
/// otherwise be a time of its own.
/// </summary>
internal sealed class TimeSnap(RowTimes times, SeriesCalendar calendar)
{
    private readonly TimeGrid grid = calendar.Grid;
    private readonly List<int> spare = [];
    private (int Count, int First, long Farthest) moves = (0, int.MaxValue, 0);

    /// <summary>Gives the tables' calendar: the model's if they follow it, or else the finest of theirs.</summary>
    /// <param name="times">The times, on one clock.</param>
    /// <param name="tables">The tables.</param>
    /// <param name="trained">The model's calendar.</param>
    /// <param name="zone">The clock.</param>
    /// <param name="seeksStep">False for times that are to keep their minutes.</param>
    /// <param name="log">Takes the warnings.</param>
    public static SeriesCalendar Apply(
        RowTimes times, IReadOnlyList<TablePart> tables, SeriesCalendar? trained, ClockZone? zone, bool seeksStep,
        ReadLog log)
    {
        int[][][] points = [.. tables.Select(table => times.ById(table.First..table.End, point => times[point]))];
        long[][][] observed = Array.ConvertAll(points, series => Array.ConvertAll(series, times.Observed));
        SeriesCalendar Own(long[][] series) => SeriesCalendar.Of(series, zone, seeksStep);
        var shared = trained is not null && Array.TrueForAll(observed, trained.Fits)
            ? trained.On(zone)
            : observed.Where(series => series.Any(each => each.Length > 0)).DefaultIfEmpty([])
                .Select(Own).MinBy(calendar => calendar.Step.Length)!;
        foreach (var (t, table) in tables.Index())
        {
            var snap = new TimeSnap(times, tables.Count == 1 || shared.Fits(observed[t]) ? shared : Own(observed[t]));
            foreach (var (id, series) in points[t].Index())
            {
                snap.Snap(series, series.Length == observed[t][id].Length ? observed[t][id] : null);
            }
            snap.Warn(table.Table.Name, log);
        }
        return shared;
    }

    private bool AreOnGrid(long[] stamps)
    {
        var (length, phase) = (grid.Length, grid.Phase);
        return Array.TrueForAll(stamps, time => time % length == phase);
    }

    private long Target(long time)
    {
        long nearest = calendar.Snap(new(time)).Ticks;
        return calendar.IsRegular || Math.Abs(nearest - time) <= grid.Length / 5 ? nearest : time;
    }

    /// <param name="series">The points of one series, in order.</param>
    /// <param name="stamps">Their times, if those are at hand.</param>
    private void Snap(int[] series, long[]? stamps)
    {
        if (stamps is not null && grid.Step.Months == 0 && AreOnGrid(stamps))
        {
            return;
        }
        long next = series.Length > 0 ? Target(times[series[0]]) : 0;
        for (int start = 0, end; start < series.Length; start = end)
        {
            long target = next;
            for (end = start + 1; end < series.Length && (next = Target(times[series[end]])) == target; end++)
            {
            }
            if (times[series[start]] == times[series[end - 1]])
            {
                for (int i = start; i < end; i++)
                {
                    Move(series[i], target);
                }
            }
            else
            {
                Settle(series[start..end], target);
            }
        }
    }

    /// <summary>Of stamps that stand for one time, the nearest that has values gets it.</summary>
    private void Settle(int[] rivals, long target)
    {
        long Distance(int point) => Math.Abs(times[point] - target);
        long best = times[rivals.MinBy(point => (times.IsBlank(point), Distance(point)))];
        bool comesTwice = !grid.HasDates && Zones.MayRepeat(target / TimeSpan.TicksPerMillisecond);
        foreach (int point in rivals)
        {
            if (times[point] == best || (comesTwice && Distance(point) <= grid.Length / 5))
            {
                Move(point, target);
            }
            else if (grid.HasDates || times.IsBlank(point))
            {
                spare.AddRange(times.IsBlank(point) ? [] : [point]);
                times.LeaveOut(point);
            }
        }
    }

    private void Move(int point, long target)
    {
        long time = times[point];
        if (time == target)
        {
            return;
        }
        times[point] = target;
        // A date that only loses its time of day is not worth a warning.
        if (!grid.HasDates || time / TimeGrid.Day != target / TimeGrid.Day)
        {
            moves = (moves.Count + 1, Math.Min(moves.First, point), Math.Max(moves.Farthest, Math.Abs(time - target)));
        }
    }

    private void Warn(string table, ReadLog log)
    {
        if (moves.Count > 0)
        {
            var farthest = new TimeSpan(moves.Farthest);
            string distance = grid.HasDates
                ? Phrases.Count((int)Math.Ceiling(farthest.TotalDays), "day")
                : $"{Phrases.Number(farthest.TotalSeconds)} s";
            log.Warn($"{table}: snapped {Phrases.Count(moves.Count, "time")} to the regular grid that they miss by " +
                $"up to {distance}, first {Mention.Row(times.Rows.LineOf(moves.First))}.");
        }
        log.WarnOfRows(table, spare.Count, $"a second stamp within the series' step of {calendar.Step}, " +
            $"first {Mention.Row(spare.Select(times.Rows.LineOf).DefaultIfEmpty().Min())}");
    }
}
