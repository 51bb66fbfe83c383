namespace IntervalFda.Tables.Forms;

/// <summary>The rows' times as ticks, whatever the unit in which their points hold them.</summary>
/// <param name="rows">The points, each still with its id for a curve.</param>
/// <param name="variables">Their values.</param>
/// <param name="origin">The moment of the time 0.</param>
/// <param name="unit">The milliseconds in one unit of time.</param>
internal sealed class RowTimes(RowPoints rows, IReadOnlyList<Readings> variables, long origin, long unit)
{
    private readonly Points points = rows.Points;
    private readonly Chunks<double>[] limits = [.. variables.SelectMany(x => new[] { x.Lower, x.Upper })];

    public RowPoints Rows => rows;

    public long this[int point]
    {
        get => (origin + (long)Math.Round(points.Times[point] * unit)) * TimeSpan.TicksPerMillisecond;
        set => points.Times[point] = (double)(value / TimeSpan.TicksPerMillisecond - origin) / unit;
    }

    public bool IsBlank(int point)
    {
        foreach (var values in limits)
        {
            if (!double.IsNaN(values[point]))
            {
                return false;
            }
        }
        return true;
    }

    public void LeaveOut(int point) => rows.LeaveOut(point, variables);

    /// <summary>For each id, those of some points that have it, in order of a time.</summary>
    public int[][] ById(Range some, Func<int, long> time)
    {
        int[] counts = new int[rows.IdCount];
        for (int point = some.Start.Value; point < some.End.Value; point++)
        {
            if (points.CurveOf(point) is not Points.NoCurve and int id)
            {
                counts[id]++;
            }
        }
        int[][] series = Array.ConvertAll(counts, count => new int[count]);
        for (int point = some.End.Value - 1; point >= some.Start.Value; point--)
        {
            if (points.CurveOf(point) is not Points.NoCurve and int id)
            {
                series[id][--counts[id]] = point;
            }
        }
        foreach (int[] ofId in series.Where(ofId => !Ascend(ofId, time)))
        {
            Array.Sort(Array.ConvertAll(ofId, point => time(point)), ofId);
        }
        return series;
    }

    /// <summary>The different times of some points, which are in order, at which there are values.</summary>
    public long[] Observed(int[] series)
    {
        long[] times = new long[series.Length];
        int count = 0;
        foreach (int point in series)
        {
            times[count] = this[point];
            count += IsBlank(point) || (count > 0 && times[count - 1] == times[count]) ? 0 : 1;
        }
        Array.Resize(ref times, count);
        return times;
    }

    private static bool Ascend(int[] series, Func<int, long> time)
    {
        long previous = long.MinValue;
        foreach (int point in series)
        {
            if (previous > (previous = time(point)))
            {
                return false;
            }
        }
        return true;
    }
}
