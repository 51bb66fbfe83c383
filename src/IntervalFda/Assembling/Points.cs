namespace IntervalFda.Assembling;

/// <summary>
/// The curve and the time of each point that was read, and once arranged, each curve's points in order.
/// </summary>
internal sealed class Points
{
    public const int NoCurve = -1;

    private readonly Chunks<int> curves = new();
    private int[] order = [], starts = [], ends = [];

    public Chunks<double> Times { get; } = new();

    public int Count => Times.Count;

    public void Add(int curve, double time)
    {
        curves.Add(curve);
        Times.Add(time);
    }

    public void Move(int point, int curve, double time) => (curves[point], Times[point]) = (curve, time);

    public int CurveOf(int point) => curves[point];

    /// <summary>A curve's points by ascending time; none for a curve that was not read.</summary>
    public ReadOnlySpan<int> Of(int curve) =>
        (uint)curve < (uint)starts.Length ? order.AsSpan(starts[curve]..ends[curve]) : default;

    /// <param name="curveCount">The number of curves.</param>
    /// <param name="choose">Which of an earlier and a later point with one curve and time to keep.</param>
    public void Arrange(int curveCount, Func<int, int, int> choose)
    {
        (order, starts, ends) = (GC.AllocateUninitializedArray<int>(Count), new int[curveCount], new int[curveCount]);
        for (int point = 0; point < Count; point++)
        {
            if (curves[point] is not NoCurve and int curve)
            {
                ends[curve]++;
            }
        }
        for (int curve = 0, start = 0; curve < curveCount; curve++)
        {
            starts[curve] = start;
            start += ends[curve];
            ends[curve] = starts[curve];
        }
        for (int point = 0; point < Count; point++)
        {
            if (curves[point] is not NoCurve and int curve)
            {
                order[ends[curve]++] = point;
            }
        }
        for (int curve = 0; curve < curveCount; curve++)
        {
            if (!Ascends(Of(curve)))
            {
                ends[curve] = starts[curve] + Sort(order.AsSpan(starts[curve]..ends[curve]), choose);
            }
        }
    }

    private bool Ascends(ReadOnlySpan<int> points)
    {
        for (int i = 1; i < points.Length; i++)
        {
            if (Times[points[i - 1]] >= Times[points[i]])
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>Leaves one point for each time at the front, and counts them.</summary>
    private int Sort(Span<int> points, Func<int, int, int> choose)
    {
        double[] times = new double[points.Length];
        for (int i = 0; i < points.Length; i++)
        {
            times[i] = Times[points[i]];
        }
        times.AsSpan().Sort(points);
        for (int start = 0, end; start < points.Length; start = end)
        {
            // Points of one time stay in the order of their rows.
            for (end = start + 1; end < points.Length && times[end] == times[start]; end++)
            {
            }
            points[start..end].Sort();
        }
        int kept = 0;
        for (int i = 0; i < points.Length; i++)
        {
            if (i > 0 && times[i] == times[i - 1])
            {
                points[kept - 1] = choose(points[kept - 1], points[i]);
            }
            else
            {
                points[kept++] = points[i];
            }
        }
        return kept;
    }
}
