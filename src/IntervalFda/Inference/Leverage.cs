using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>
/// A regression leans toward each unit, so the unit's residuals are smaller than its errors. Bell and McCaffrey's
/// factor (I − H)^−½, of the unit's own block H of the hat matrix, gives them back their size.
/// </summary>
internal sealed class Leverage
{
    /// <summary>From this leverage on a direction is fitted exactly, and its error goes unseen.</summary>
    private const double Exact = 1 - 1e-7;

    /// <summary>Where more units than this bear on an estimate, how their residuals correlate hardly matters.</summary>
    private const int MostCorrelated = 64;

    private readonly Matrix span;
    private readonly Grouping units;
    private readonly double[] ofSingles = [];
    private readonly (Matrix Directions, double[] Leverages)[] blocks = [];

    /// <summary>The span's columns are orthonormal.</summary>
    public Leverage(Matrix span, Grouping units)
    {
        (this.span, this.units) = (span, units);
        if (units.IsSingles)
        {
            ofSingles = span.RowDots(span);
        }
        else
        {
            blocks = Array.ConvertAll(units.Members, curves => Decompose(span.Rows(curves)));
        }
    }

    public Matrix Restore(Matrix residuals) => Scale(residuals, h => h < Exact ? 1 / Math.Sqrt(1 - h) : 0);

    /// <summary>The unseen share of the variance of estimates, each a column of weights on the curves.</summary>
    public double Unseen(Matrix weights) =>
        1 - Scale(weights, h => h < Exact ? 1 : 0).SquaredNorm() / weights.SquaredNorm();

    /// <summary>
    /// Satterthwaite's degrees of freedom for the variance of such estimates, as a harmonic mean. They are few where a
    /// few units have most of the weight, or where the residuals of those units depend on each other.
    /// </summary>
    public double Freedom(Matrix weights)
    {
        Matrix variances = units.Sums(weights.PointwisePower(2)), restored = Restore(weights);
        double Inverse(int k)
        {
            double[] own = variances.ColumnSpan(k).ToArray();
            int[] heaviest = [.. Arrays.Indices(own.Length).OrderByDescending(unit => own[unit]).Take(MostCorrelated)];
            Matrix pulls = Matrices.Create(span.ColumnCount, heaviest.Length,
                (j, n) => units.Members[heaviest[n]].Sum(i => span.At(i, j) * restored.At(i, k)));
            Matrix covariances = pulls.TransposeTimes(pulls);
            covariances.SetDiagonal(new double[heaviest.Length]);
            return (Spans.Dot(own, own) + covariances.SquaredNorm()) / Math.Pow(own.Sum(), 2);
        }

        double inverse = Arrays.Indices(weights.ColumnCount).Select(Inverse).Where(double.IsFinite).Average();
        return Math.Min(1 / inverse, span.RowCount - span.ColumnCount);
    }

    /// <summary>The eigenvectors of rows × rowsᵀ, by way of the smaller of the two products.</summary>
    private static (Matrix Directions, double[] Leverages) Decompose(Matrix rows)
    {
        Matrix directions = rows.RowCount > rows.ColumnCount
            ? rows.Leading(rows.ColumnCount)
            : new GeneralisedInverse(rows.Times(rows.Transpose())).Eigenvectors;
        Matrix along = directions.TransposeTimes(rows);
        return (directions, along.RowDots(along));
    }

    /// <summary>Multiplies each unit's rows by a function of its block of the hat matrix, which is 1 at 0.</summary>
    private Matrix Scale(Matrix rows, Converter<double, double> factor)
    {
        if (units.IsSingles)
        {
            return rows.ScaleRows(Array.ConvertAll(ofSingles, factor));
        }
        var scaled = rows.Clone();
        foreach (var (curves, (directions, leverages)) in units.Members.Zip(blocks))
        {
            double[] gains = Array.ConvertAll(leverages, h => factor(h) - 1);
            Matrix gained = directions.Times(directions.TransposeTimes(rows.Rows(curves)).ScaleRows(gains));
            for (int n = 0; n < curves.Length; n++)
            {
                for (int k = 0; k < gained.ColumnCount; k++)
                {
                    scaled[curves[n], k] += gained[n, k];
                }
            }
        }
        return scaled;
    }
}
