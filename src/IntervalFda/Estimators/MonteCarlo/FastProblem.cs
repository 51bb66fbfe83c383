using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Designs;

namespace IntervalFda.Estimators.MonteCarlo;

/// <summary>Poses the problem whose fits have MCM's mean, and far less variance.</summary>
internal static class FastProblem
{
    /// <summary>The last resamples, which no job reaches, so that the choice does not bias the mean.</summary>
    private const int Pilots = 32, FirstPilot = int.MaxValue - Pilots;

    /// <summary>Resamples are averaged in eights, as long as that leaves enough fits to judge their error by.</summary>
    private const int MostInFit = 8, FewestFits = 120;

    /// <summary>
    /// Leaving the response undrawn always lowers the variance. The control variate may raise it, where a resample's
    /// ZᵀZ is far from its mean, so it is used only if it lowers that of a pilot. The CPU makes the pilot, in double
    /// precision, so that all back ends choose alike.
    /// </summary>
    public static ResamplingProblem Of(Design design, ResamplingProblem plain, int resamples, Job job)
    {
        var central = plain.WithCentralResponse() with { Offsets = [0] };
        var controlled = central with { Control = ControlVariate.Of(central) };
        var gauge = new MonteCarloError(design, plain);
        double PilotError(ResamplingProblem problem) =>
            gauge.Error(job.Engine.Host.Tally(problem, Pilots, keep: Pilots, job.Cancellation, FirstPilot));

        var better = PilotError(controlled) < PilotError(central) ? controlled : central;
        return better with { ResamplesInFit = ResamplesInFit(resamples) };
    }

    /// <summary>It changes the mean by rounding alone.</summary>
    private static int ResamplesInFit(int resamples)
    {
        int count = MostInFit;
        while (count > 1 && (resamples % count != 0 || resamples / count < FewestFits))
        {
            count /= 2;
        }
        return count;
    }
}
