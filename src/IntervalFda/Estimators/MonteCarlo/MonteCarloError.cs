using IntervalFda.Compute;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>
/// How far MCM's fitted curves are from where endless resampling would take them, as a root mean square.
/// </summary>
internal sealed class MonteCarloError
{
    /// <summary>The error needs this many whole fits, however few the model keeps.</summary>
    public const int FitsWanted = 256;

    private readonly ResamplingProblem problem;
    private readonly Limits<Matrix> rows;
    private readonly Matrix inputs, metric;

    /// <summary>The design must be a whole one, and no subset.</summary>
    public MonteCarloError(Design design, ResamplingProblem problem)
    {
        (this.problem, metric, ResponseDeviation) = (problem, design.Metric, DeviationOf(design));
        rows = LinearFit.ReplicateRows(design.Data.Z, problem.Origins, design.IsScalar);
        inputs = (rows.Lower.TransposeTimes(rows.Lower) + rows.Upper.TransposeTimes(rows.Upper)) * (0.5 / design.Count);
    }

    /// <summary>What a tolerance is a share of.</summary>
    public double ResponseDeviation { get; }

    /// <summary>
    /// The sample's first fits say how variance in the coefficients turns into variance in the fitted curves, and the
    /// moments say how much there is over all B, so that a rare wild resample counts. One resample gives NaN.
    /// </summary>
    public double Error(FitTally sample, Moments all)
    {
        if (all.Count < 2)
        {
            return double.NaN;
        }
        double fitted = 0, coefficients = 0;
        for (int b = 0; b < Math.Min(sample.KeptCount, FitsWanted); b++)
        {
            Matrix gap = TransposedGap(sample.KeptFit(b), 1, all);
            fitted += MeanSquareOfTransposed(gap);
            coefficients += gap.SquaredNorm();
        }
        double variance = Enumerable.Range(0, all.Size).Sum(e => all.Covariance(e, e));
        return coefficients > 0 ? Math.Sqrt(fitted / coefficients * variance / all.Count) : 0;
    }

    /// <summary>
    /// Rows of b and the distance from the mean of the first b fits to the mean of all, for b = 1, 2, 4, …
    /// </summary>
    public Matrix Convergence(FitTally sample, Moments all)
    {
        var sum = new double[all.Size];
        var table = new List<double>();
        for (int b = 1; b <= Math.Min(sample.KeptCount, Math.Max(1, all.Count / 2)); b++)
        {
            Spans.AddScaled(sample.KeptFit(b - 1), 1, sum);
            if (int.IsPow2(b))
            {
                table.AddRange([b, Math.Sqrt(MeanSquareOfTransposed(TransposedGap(sum, 1.0 / b, all)))]);
            }
        }
        return Matrices.FromRowMajor(table.ToArray(), table.Count / 2, 2);
    }

    /// <summary>Of what a change in a fit does to the fitted curves.</summary>
    public double MeanSquare(Matrix change) => MeanSquareOfTransposed(change.Transpose());

    /// <summary>The most that a change moves a fit's curves, as a share of their deviation from their mean.</summary>
    public double LargestShare(Matrix change, Matrix fit)
    {
        var shares = rows.Select(limit =>
        {
            Matrix curves = limit.Times(fit).Centred().Times(metric);
            double deviation = Math.Sqrt(curves.SquaredNorm() / curves.RowCount);
            return Spans.Largest(limit.Times(change).ToCurves(problem.Response.Values).Flat()) / deviation;
        });
        return Math.Max(shares.Lower, shares.Upper);
    }

    /// <summary>
    /// Of the curves about their mean curve, pooled over points and limits; or of the draws, if all curves are equal.
    /// </summary>
    private static double DeviationOf(Design design)
    {
        var response = design.Response;
        var squares = response.Observed.Zip(response.Variable.Means, (curves, mean) =>
            Errors.MeanSquare(curves, Arrays.Create(design.Count, mean.Length, (_, j) => mean[j])));
        double between = (squares.Lower + squares.Upper) / 2 * design.Count / (design.Count - 1);
        double within = Errors.MeanSquare(response.Observed.Upper, response.Observed.Lower) / 12;
        return Math.Sqrt(between > 1e-20 * within ? between : within);
    }

    /// <summary>Of share × fit − mean. A fit is row-major, so this moves no entry.</summary>
    private Matrix TransposedGap(ReadOnlySpan<double> fit, double share, Moments all)
    {
        var gap = Matrices.Zero(metric.RowCount, inputs.RowCount);
        Spans.AddScaled(fit, share, gap.Flat());
        Spans.AddScaled(all.Mean.AsSpan(0, all.Size), -1, gap.Flat());
        return gap;
    }

    private double MeanSquareOfTransposed(Matrix change)
    {
        Matrix curves = change.TransposeTimes(metric);
        return Math.Max(0, Spans.Dot(curves.Flat(), inputs.Times(curves).Flat()));
    }
}
