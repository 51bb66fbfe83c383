using IntervalFda.Compute;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>
/// How far MCM's fitted curves are from where endless resampling would take them, as a root mean square.
/// </summary>
internal sealed class MonteCarloError
{
    private const int MostPilots = 1024;

    private readonly int size;
    private readonly Matrix inputs, metric;

    public MonteCarloError(Design design, ResamplingProblem problem)
    {
        (size, metric) = (problem.FitSize, design.Metric);
        var rows = LinearFit.ReplicateRows(design.Data.Z, problem.Origins, design.IsScalar);
        inputs = (rows.Lower.TransposeTimes(rows.Lower) + rows.Upper.TransposeTimes(rows.Upper)) * (0.5 / design.Count);
    }

    /// <summary>
    /// Of the curves about their mean curve, pooled over points and limits; or of the draws, if all curves are equal.
    /// The design must be a whole one, and no subset.
    /// </summary>
    public static double ResponseDeviation(Design design)
    {
        var response = design.Response;
        var squares = response.Observed.Zip(response.Variable.Means, (curves, mean) =>
            Errors.MeanSquare(curves, Arrays.Create(design.Count, mean.Length, (_, j) => mean[j])));
        double between = (squares.Lower + squares.Upper) / 2 * design.Count / (design.Count - 1);
        double within = Errors.MeanSquare(response.Observed.Upper, response.Observed.Lower) / 12;
        return Math.Sqrt(between > 1e-20 * within ? between : within);
    }

    /// <summary>
    /// The first fits say how variance in the coefficients turns into variance in the fitted curves, and the moments
    /// say how much there is over all B, so that a rare wild resample counts. One resample gives NaN.
    /// </summary>
    public double Error(FitTally tally)
    {
        double fitted = 0, coefficients = 0, variance = 0;
        for (int b = 0; b < Math.Min(tally.KeptCount, MostPilots); b++)
        {
            Matrix gap = Gap(tally.KeptFit(b), 1, tally);
            fitted += MeanSquare(gap);
            coefficients += gap.SquaredNorm();
        }
        for (int e = 0; e < size; e++)
        {
            variance += tally.Moments.Covariance(e, e);
        }
        if (tally.Moments.Count < 2)
        {
            return double.NaN;
        }
        int count = tally.Moments.Count;
        return coefficients > 0 ? Math.Sqrt(Math.Max(0, fitted) / coefficients * variance / count) : 0;
    }

    /// <summary>
    /// Rows of b and the distance from the mean of the first b fits to the mean of all, for b = 1, 2, 4, …
    /// </summary>
    public Matrix Convergence(FitTally tally)
    {
        var sum = new double[size];
        var rows = new List<double>();
        for (int b = 1; b <= Math.Min(tally.KeptCount, Math.Max(1, tally.Moments.Count / 2)); b++)
        {
            Spans.AddScaled(tally.KeptFit(b - 1), 1, sum);
            if (int.IsPow2(b))
            {
                rows.Add(b);
                rows.Add(Math.Sqrt(Math.Max(0, MeanSquare(Gap(sum, 1.0 / b, tally)))));
            }
        }
        return Matrices.FromRowMajor(rows.ToArray(), rows.Count / 2, 2);
    }

    /// <summary>The transpose of share × fit − mean.</summary>
    private Matrix Gap(ReadOnlySpan<double> fit, double share, FitTally tally)
    {
        var gap = Matrices.Zero(metric.RowCount, inputs.RowCount);
        Spans.AddScaled(fit, share, gap.Flat());
        Spans.AddScaled(tally.Moments.Mean.AsSpan(0, size), -1, gap.Flat());
        return gap;
    }

    private double MeanSquare(Matrix gap)
    {
        Matrix curves = gap.TransposeTimes(metric);
        return Spans.Dot(curves.Flat(), inputs.Times(curves).Flat());
    }
}
