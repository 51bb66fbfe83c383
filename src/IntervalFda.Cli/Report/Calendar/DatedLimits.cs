namespace IntervalFda.Cli;

/// <summary>A lower and an upper value at each of some moments, with no gaps.</summary>
/// <param name="Days">The moments, ascending, in days from 1970.</param>
/// <param name="Lower">The lower values.</param>
/// <param name="Upper">The upper values.</param>
internal sealed record DatedLimits(double[] Days, double[] Lower, double[] Upper)
{
    public int Count => Days.Length;

    public double[] this[int side] => side == 0 ? Lower : Upper;

    /// <summary>Puts the points in order, and leaves out those with a NaN.</summary>
    public static DatedLimits Of(IEnumerable<(double Day, double Lower, double Upper)> points)
    {
        var known = points.Where(point => !double.IsNaN(point.Day + point.Lower + point.Upper))
            .OrderBy(point => point.Day).ToArray();
        return new(
            Array.ConvertAll(known, point => point.Day),
            Array.ConvertAll(known, point => point.Lower),
            Array.ConvertAll(known, point => point.Upper));
    }

    public static DatedLimits Of(IEnumerable<SeriesRow> rows) =>
        Of(rows.Select(row => (Timeline.Day(row.Time), row.Lower, row.Upper)));

    public IEnumerable<(double Day, double Lower, double Upper)> Points() => Days.Zip(Lower, Upper);

    public DatedLimits Slice(Range range) => new(Days[range], Lower[range], Upper[range]);

    /// <summary>The extremes of each of at most so many equal stretches of time.</summary>
    public DatedLimits Envelope(int most)
    {
        if (Count <= most)
        {
            return this;
        }
        double step = (Days[^1] - Days[0]) / (most - 1);
        return Of(Points().GroupBy(point => (int)((point.Day - Days[0]) / step), (_, points) =>
            (points.Average(point => point.Day), points.Min(point => point.Lower), points.Max(point => point.Upper))));
    }

    /// <summary>The runs between long breaks. Nights, weekends and holidays are drawn over.</summary>
    public IEnumerable<DatedLimits> Runs()
    {
        const double Holiday = 5, UsualSteps = 2.5;
        double[] steps = [.. Days.Skip(1).Zip(Days, (next, day) => next - day)];
        double longest = Math.Max(Holiday, UsualSteps * Descriptive.Quantile([.. steps.Order()], 0.5));
        int[] starts = [0, .. Enumerable.Range(1, steps.Length).Where(n => steps[n - 1] > longest), Count];
        return starts.Zip(starts.Skip(1), (from, to) => Slice(from..to));
    }
}
