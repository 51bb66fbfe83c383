using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Forms;

/// <summary>
/// Moves readings that are a few seconds off a regular grid onto it. Each of a logger's delays, or of a spreadsheet's
/// rounding errors, would otherwise be a time of its own.
/// </summary>
/// <param name="rows">The points, each still with its id for a curve.</param>
/// <param name="unit">The milliseconds in one unit of their times.</param>
internal sealed class TimeSnap(RowPoints rows, long unit)
{
    private const int FewestPoints = 12, Second = 1000;

    /// <summary>The share of the points that may stay off the grid.</summary>
    private const double Strays = 0.02;

    private readonly Points points = rows.Points;

    /// <summary>The steps that are tried, in seconds. Any longer one is a whole number of minutes.</summary>
    private static ReadOnlySpan<int> Steps => [60, 30, 15, 10, 5, 1];

    public void Apply(ReadLog log)
    {
        if (points.Count < FewestPoints || AreOnGrid(60 * Second))
        {
            return;
        }
        foreach (int seconds in Steps)
        {
            if (Moves(seconds * Second) is { } moves)
            {
                Move(moves, log);
                return;
            }
        }
    }

    /// <summary>The distance past the nearest time of a grid, which is negative before it.</summary>
    private static long Offset(long time, long step) => ((time + step / 2) % step + step) % step - step / 2;

    private long Time(int point) => (long)Math.Round(points.Times[point] * unit);

    private bool AreOnGrid(long step)
    {
        long first = Time(0);
        for (int point = 1; point < points.Count; point++)
        {
            if ((Time(point) - first) % step != 0)
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>The points to move, with their new times; null if the times do not follow this step.</summary>
    private List<(int Point, long Time)>? Moves(long step)
    {
        if (AreOnGrid(step))
        {
            return [];
        }
        var (centre, phase) = Phase(step);
        double allowed = Strays * points.Count;
        bool IsNear(int point) => Math.Abs(Offset(Time(point) - centre, step)) <= step / 5;
        int[] near = Array.FindAll(Arrays.Indices(points.Count), IsNear);
        if (points.Count - near.Length > allowed)
        {
            return null;
        }
        // Two readings of one series cannot share a time, and the exact one has the better claim.
        var claims = new Dictionary<(Table, int Id, long Time), long>();
        var moves = new List<(int Point, long Time)>();
        int clashes = 0;
        foreach (int point in near.OrderBy(point => Offset(Time(point) - phase, step) != 0))
        {
            long time = Time(point), snapped = time - Offset(time - centre, step) - centre + phase;
            var slot = (rows.TableOf(point), points.CurveOf(point), snapped);
            if (!claims.TryAdd(slot, time) && claims[slot] != time)
            {
                clashes++;
            }
            else if (snapped != time)
            {
                moves.Add((point, snapped));
            }
        }
        return clashes > allowed ? null : moves;
    }

    /// <summary>
    /// Where in the step the readings gather, and where the grid lies: at 0, unless they keep to another place.
    /// </summary>
    private (long Centre, long Phase) Phase(long step)
    {
        var first = Enumerable.Range(0, Math.Min(points.Count, 10_000));
        long[] offsets = [.. first.Select(point => Offset(Time(point), step))];
        var commonest = offsets.CountBy(offset => offset).MaxBy(entry => entry.Value);
        if (commonest.Value >= 0.8 * offsets.Length)
        {
            return (commonest.Key, commonest.Key);
        }
        if (offsets.Count(offset => Math.Abs(offset) <= step / 5) >= (1 - Strays) * offsets.Length)
        {
            return (0, 0);
        }
        double middle = commonest.Key + offsets.Average(offset => Offset(offset - commonest.Key, step));
        long centre = Second * (long)Math.Round(middle / Second);
        return (centre, Math.Abs(centre) <= step / 5 ? 0 : centre);
    }

    private void Move(List<(int Point, long Time)> moves, ReadLog log)
    {
        if (moves.Count == 0)
        {
            return;
        }
        double farthest = moves.Max(move => Math.Abs(move.Time - Time(move.Point))) / (double)Second;
        foreach (var (point, time) in moves)
        {
            points.Times[point] = (double)time / unit;
        }
        int first = moves.Min(move => move.Point);
        log.Warn($"{rows.TableOf(first).Name}: snapped {Phrases.Count(moves.Count, "time")} to the regular grid that " +
            $"they miss by up to {Phrases.Number(farthest)} s, first row {rows.LineOf(first)}.");
    }
}
