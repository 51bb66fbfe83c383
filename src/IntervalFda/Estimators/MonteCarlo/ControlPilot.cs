using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>Weighs the two controls. The CPU does so, in double precision, so that all back ends agree.</summary>
internal static class ControlPilot
{
    /// <summary>The last resamples, which no job reaches, so that the weights do not bias the mean.</summary>
    private const int Pilots = 64, FirstPilot = int.MaxValue - Pilots;

    /// <summary>Slopes come out near 1 and −1. One beyond this fits a wild resample, or mere rounding.</summary>
    private const double Heaviest = 4;

    /// <summary>
    /// Regresses the pilot's fitted curves on those of its controls, so a control that does not help gets little.
    /// </summary>
    /// <param name="controlled">From <see cref="ResamplingProblem.Controlled"/>.</param>
    /// <param name="metric">Turns coefficients into numbers with the mean square of their curves.</param>
    /// <param name="job">Gives the engine.</param>
    public static ControlWeights Weights(ResamplingProblem controlled, Matrix metric, Job job)
    {
        var shown = controlled.Weighted(new(0, 0)) with { ShowsControls = true };
        FitTally pilot = job.Engine.Host.Tally(shown, Pilots, keep: Pilots, job.Cancellation, FirstPilot);

        Matrix z = shown.CentreDesign(), normal = z.TransposeTimes(z), mean = shown.AsMatrix(pilot.Moments.Mean);
        int p = shown.Columns;
        Matrix products = Matrices.Zero(2, 3);
        for (int b = 0; b < Pilots; b++)
        {
            Matrix gap = (shown.AsMatrix(pilot.KeptFit(b)) - mean).Times(metric);
            Matrix Part(int firstRow) => gap.SubMatrix(firstRow, p, 0, gap.ColumnCount);
            // v is nearly u, so the regression is on u and their difference.
            Matrix u = Part(p + 2), difference = Part(2 * p + 2) - u;
            Matrix[] parts = [u, difference, Part(0)], weighted = [normal.Times(u), normal.Times(difference)];
            products += Matrices.Create(2, 3, (i, j) => Spans.Dot(weighted[i].Flat(), parts[j].Flat()));
        }
        double[] scales =
            [.. products.Diagonal().Select(square => double.IsNormal(square) ? 1 / Math.Sqrt(square) : 0)];
        if (!double.IsFinite(products.LargestMagnitude() + scales.Sum()))
        {
            return new(0, 0);
        }
        products = products.ScaleRows(scales);
        var correlations = new GeneralisedInverse(products.Columns(0, 2).ScaleColumns(scales));
        Matrix slopes = correlations.Times(products.Columns(2, 1)).ScaleRows(scales);
        double ofU = Math.Clamp(slopes[0, 0], -Heaviest, Heaviest);
        double ofDifference = Math.Clamp(slopes[1, 0], -Heaviest, Heaviest);
        return new(ofU - ofDifference, ofDifference);
    }
}
