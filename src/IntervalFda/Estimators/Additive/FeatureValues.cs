using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>Some features of each curve, at each of the response's points or once for all of them.</summary>
internal sealed class FeatureValues
{
    private readonly double[] values;

    public FeatureValues(int curves, int points, int count)
    {
        Capacity.Require((double)curves * points * count,
            "A term of the additive model", $"Choose fewer ({Opt.Terms}).");
        (Curves, Points, Count, values) = (curves, points, count, new double[curves * points * count]);
    }

    public int Curves { get; }

    /// <summary>1 for features of a whole curve.</summary>
    public int Points { get; }

    public int Count { get; }

    /// <summary>Every point of every curve is a row.</summary>
    public int Rows => Curves * Points;

    /// <summary>A value of NaN is a gap, and counts as 0.</summary>
    public static FeatureValues Create(int curves, int points, int count, Func<int, int, int, double> value)
    {
        var features = new FeatureValues(curves, points, count);
        int next = 0;
        for (int i = 0; i < curves; i++)
        {
            for (int j = 0; j < points; j++)
            {
                for (int f = 0; f < count; f++)
                {
                    double entry = value(i, j, f);
                    features.values[next++] = double.IsNaN(entry) ? 0 : entry;
                }
            }
        }
        return features;
    }

    public static FeatureValues Of(double[,] curves) =>
        Create(curves.GetLength(0), curves.GetLength(1), 1, (i, j, _) => curves[i, j]);

    public static FeatureValues Join(IEnumerable<FeatureValues> sets)
    {
        FeatureValues[] all = [.. sets];
        var joined = new FeatureValues(all[0].Curves, all.Max(set => set.Points), all.Sum(set => set.Count));
        for (int row = 0; row < joined.Rows; row++)
        {
            var (i, j) = Math.DivRem(row, joined.Points);
            var rest = joined.Row(row);
            foreach (var set in all)
            {
                set.At(i, j).CopyTo(rest);
                rest = rest[set.Count..];
            }
        }
        return joined;
    }

    public Span<double> Row(int row) => values.AsSpan(row * Count, Count);

    public Span<double> At(int curve, int point) => Row(Points == 1 ? curve : curve * Points + point);

    /// <summary>Each curve's features times a number of that curve's.</summary>
    public FeatureValues Times(double[,] numbers) =>
        Create(Curves, Points, Count, (i, j, f) => At(i, j)[f] * numbers[i, 0]);
}
