using IntervalFda.Curves;
using IntervalFda.Numerics;
using MathNet.Numerics.Distributions;

namespace IntervalFda.Inference;

/// <summary>What a bootstrap says of one term on a grid.</summary>
internal sealed record ConfidenceIntervals(double[,] Centre, Spread Pointwise, Spread Simultaneous);

/// <summary>Makes the confidence intervals of a term: its unshrunk values ± a multiple of their errors.</summary>
internal sealed class TermIntervals
{
    /// <summary>The largest of Student's quantiles that can be computed.</summary>
    private const double LargestQuantile = 800;

    private readonly Func<int, double[,]> departure;
    private readonly double[,] centre;
    private readonly int replicates;
    private readonly double freedom, level;

    /// <summary>A term's values are weights × its rows of coefficients × valuesᵀ.</summary>
    /// <param name="weights">A row for each s.</param>
    /// <param name="values">A row for each t.</param>
    /// <param name="unshrunk">The term's rows of the unshrunk fit.</param>
    /// <param name="fits">The same rows of each replicate, row-major.</param>
    /// <param name="freedom">The degrees of freedom of its variance.</param>
    /// <param name="level">That of the intervals.</param>
    public TermIntervals(Matrix weights, Matrix values, Matrix unshrunk, double[] fits, double freedom, double level)
    {
        var (rows, columns) = (unshrunk.RowCount, unshrunk.ColumnCount);
        (replicates, this.freedom, this.level) = (fits.Length / (rows * columns), freedom, level);
        Matrix Fit(int r) => Matrices.FromRowMajor(fits.AsSpan(r * rows * columns), rows, columns);
        departure = r => weights.Times(Fit(r) - unshrunk).ToCurves(values);
        centre = weights.Times(unshrunk).ToCurves(values);
    }

    public ConfidenceIntervals Lazily()
    {
        var errors = new Lazy<double[,]>(StandardErrors);
        return new(
            centre,
            Pointwise: new(errors, new(() => Edges(errors.Value, (1 - level) / 2))),
            Simultaneous: new(errors, new(() => Edges(errors.Value, SimultaneousTail(errors.Value)))));
    }

    private double[,] StandardErrors()
    {
        var squares = new double[centre.GetLength(0), centre.GetLength(1)];
        for (int r = 0; r < replicates; r++)
        {
            Span<double> values = departure(r).Flat(), sums = squares.Flat();
            for (int n = 0; n < sums.Length; n++)
            {
                sums[n] += values[n] * values[n];
            }
        }
        return squares.Map(sum => Math.Sqrt(sum / replicates));
    }

    /// <summary>A standard error is uncertain both for the few units and for the few replicates.</summary>
    private BandEdges Edges(double[,] errors, double tail)
    {
        var student = new StudentT(0, 1, 1 / (1 / freedom + 1.0 / replicates));
        bool isInReach = tail > student.CumulativeDistribution(-LargestQuantile);
        double quantile = isInReach ? -student.InverseCumulativeDistribution(tail) : double.NaN;
        return new(centre.Minus(errors.Map(x => quantile * x)), centre.Minus(errors.Map(x => -quantile * x)));
    }

    /// <summary>
    /// The tail that each point may have, if all are to hold at once. Each replicate's largest departure is measured
    /// in the standard errors of the others, as that of the unshrunk fit from the truth is.
    /// </summary>
    private double SimultaneousTail(double[,] errors)
    {
        if (errors.Length == 1)
        {
            return (1 - level) / 2;
        }
        if (replicates < Quantiles.SamplesNeeded(level))
        {
            return double.NaN;
        }
        double Largest(int r)
        {
            Span<double> values = departure(r).Flat(), scales = errors.Flat();
            double largest = 0;
            for (int n = 0; n < values.Length; n++)
            {
                largest = scales[n] > 0 ? Math.Max(largest, Math.Abs(values[n]) / scales[n]) : largest;
            }
            return largest;
        }

        double ratio = Quantiles.OfAny(Array.ConvertAll(Arrays.Indices(replicates), Largest), level);
        double studentised = ratio * Math.Sqrt((replicates - 1) / Math.Max(1e-9, replicates - ratio * ratio));
        return Math.Min((1 - level) / 2, StudentT.CDF(0, 1, replicates - 1, -studentised));
    }
}
