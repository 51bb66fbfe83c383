using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>Poses the problem whose fits have MCM's mean, and far less variance.</summary>
internal static class FastProblem
{
    /// <summary>The last resamples, which no job reaches, so that the weights do not bias the mean.</summary>
    private const int Pilots = 64, FirstPilot = int.MaxValue - Pilots;

    /// <summary>
    /// The weights are those that least squares gives on a pilot's fitted curves, so a control that does not help gets
    /// little. The CPU makes the pilot, in double precision, so that all back ends choose alike.
    /// </summary>
    public static ResamplingProblem Of(Design design, ResamplingProblem plain, Job job)
    {
        var central = plain.WithCentralResponse() with { Offsets = [0] };
        var unweighted = ControlVariate.Of(central) with { FirstWeight = 0, SecondWeight = 0 };
        var shown = central with { Control = unweighted, ShowsControls = true };
        FitTally pilot = job.Engine.Host.Tally(shown, Pilots, keep: Pilots, job.Cancellation, FirstPilot);

        Matrix z = plain.CentreDesign(), normal = z.TransposeTimes(z), mean = shown.AsMatrix(pilot.Moments.Mean);
        Matrix products = Matrices.Zero(3, 3);
        int p = plain.Columns, size = plain.Response.Size;
        for (int b = 0; b < Pilots; b++)
        {
            Matrix gap = (shown.AsMatrix(pilot.KeptFit(b)) - mean).Times(design.Metric);
            Matrix[] parts = [.. new[] { p + 2, 2 * p + 2, 0 }.Select(row => gap.SubMatrix(row, p, 0, size))];
            Matrix[] weighted = Array.ConvertAll(parts, normal.Times);
            products += Matrices.Create(3, 3, (i, j) => Spans.Dot(parts[i].Flat(), weighted[j].Flat()));
        }
        products /= Math.Max(products.LargestMagnitude(), double.Epsilon);
        Matrix weights = new GeneralisedInverse(products.SubMatrix(0, 2, 0, 2)).Times(products.SubMatrix(0, 2, 2, 1));
        return central with { Control = unweighted with { FirstWeight = weights[0, 0], SecondWeight = weights[1, 0] } };
    }
}
