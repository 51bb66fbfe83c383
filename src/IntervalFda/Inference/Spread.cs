using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>How a term varies over many fits, point by point. Each array is computed when it is first read.</summary>
public sealed class Spread
{
    /// <summary>A standard deviation of this many fits is within about a quarter of the truth.</summary>
    internal const int FewestForDeviation = 30;

    private readonly Lazy<double[,]> deviation;
    private readonly Lazy<BandEdges> edges;

    internal Spread(Lazy<double[,]> deviation, Lazy<BandEdges> edges) =>
        (this.deviation, this.edges) = (deviation, edges);

    /// <summary>
    /// A fit's term is design × fit × Φᵀ + shift. Moments, if given, are those of all fits, kept or not.
    /// </summary>
    internal Spread(Matrix design, Matrix values, double[] fits, double[,] shift, double level, Moments? moments)
    {
        int size = values.ColumnCount, count = fits.Length / (design.ColumnCount * size);
        double[,] Unknown() => Arrays.Create(design.RowCount, values.RowCount, (_, _) => double.NaN);

        BandEdges Percentiles()
        {
            var problem = new BandProblem(design, fits, values, shift, new int[count], level);
            var engine = Job.OnCpu(threads: null, default).Engine;
            bool areTooFew = count < (moments is null ? 2 : Quantiles.SamplesNeeded((1 + level) / 2));
            return areTooFew ? new(Unknown(), Unknown()) : engine.Band(problem, null, default);
        }

        double[,] Deviations()
        {
            var result = Unknown();
            bool sampleSuffices = count >= Math.Min(FewestForDeviation, moments?.Count ?? 0);
            for (int i = 0; i < design.RowCount; i++)
            {
                int[] rows = Array.FindAll(Arrays.Indices(design.ColumnCount), r => design[i, r] != 0);
                double[] weights = Array.ConvertAll(rows, r => design[i, r]);
                var covariance = Streamed(moments, rows, weights, values)
                    ?? (sampleSuffices ? Sampled(fits, count, rows, weights, size) : null);
                if (covariance is not null)
                {
                    double[] variances = values.Times(covariance).RowDots(values);
                    Array.ConvertAll(variances, variance => Math.Sqrt(Math.Max(0, variance))).CopyTo(result.Row(i));
                }
            }
            return result;
        }

        (edges, deviation) = (new(Percentiles), new(Deviations));
    }

    /// <summary>The standard deviation; NaN where it would rest on one fit, or on a very few of many.</summary>
    public double[,] Deviation => deviation.Value;

    /// <summary>The low end of the interval: for MCM, the quantile (1 − level) / 2 of the kept fits.</summary>
    public double[,] Low => edges.Value.Low;

    /// <summary>The high end of the interval. Both are NaN where there is none.</summary>
    public double[,] High => edges.Value.High;

    /// <summary>NaN throughout.</summary>
    internal static Spread None(int rows, int columns)
    {
        double[,] unknown = Arrays.Create(rows, columns, (_, _) => double.NaN);
        return new(new(unknown), new(new BandEdges(unknown, unknown)));
    }

    /// <summary>
    /// The K × K covariance of a weighted sum of rows, where Φ needs it, if the moments hold those offsets.
    /// </summary>
    private static Matrix? Streamed(Moments? moments, int[] rows, double[] weights, Matrix values)
    {
        int size = values.ColumnCount;
        if (moments is null || moments.Count < 2 || (moments.Offsets.Length == 1 && size * rows.Length > 1))
        {
            return null;
        }
        Matrix sizes = values.PointwiseAbs(), overlap = sizes.TransposeTimes(sizes);
        int[] all = Arrays.Indices(rows.Length);
        double Covariance(int k, int l) => all.Sum(a => all.Sum(b =>
            weights[a] * weights[b] * moments.Covariance(rows[a] * size + k, rows[b] * size + l)));
        return Matrices.Create(size, size, (k, l) => overlap[k, l] == 0 ? 0 : Covariance(k, l));
    }

    private static Matrix? Sampled(double[] fits, int count, int[] rows, double[] weights, int size)
    {
        if (count < 2)
        {
            return null;
        }
        var sums = Matrices.Zero(size, count);
        for (int b = 0; b < count; b++)
        {
            for (int a = 0; a < rows.Length; a++)
            {
                Spans.AddScaled(
                    fits.AsSpan(b * (fits.Length / count) + rows[a] * size, size), weights[a], sums.ColumnSpan(b));
            }
        }
        Matrix centred = sums.Transpose().Centred();
        return centred.TransposeTimes(centred) * (1.0 / (count - 1));
    }
}
