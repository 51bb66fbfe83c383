using System.Diagnostics;
using IntervalFda.Compute.Reference;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Runs;

/// <summary>How fast a back end resamples, and how far its fits are from the reference's.</summary>
/// <param name="Info">Where it ran.</param>
/// <param name="StartUp">The seconds to open it, compile its code and make its first few fits.</param>
/// <param name="Seconds">A resample's share of the fastest run.</param>
/// <param name="Resamples">How many that run made.</param>
/// <param name="Difference">The largest difference from the reference's fit, as a share of its largest entry.</param>
/// <param name="Agrees">Whether rounding explains the difference.</param>
internal sealed record Speed(
    BackendInfo Info, double StartUp, double Seconds, int Resamples, double Difference, bool Agrees)
{
    /// <summary>The fits compared with the reference's, each of which costs the reference two of its own.</summary>
    private const int Checked = 2;

    /// <summary>
    /// The runs double in length until this many fill the time, since a GPU is fast only on many fits.
    /// </summary>
    private const int Runs = 3;

    public static Speed Measure(
        Func<Backend> open, ResamplingProblem problem, double seconds, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        var clock = Stopwatch.StartNew();
        using var backend = open();
        Engine engine = backend.Start(problem.Workload(Capacity.Resamples), _ => { });
        using var resampler = engine.Prepare(problem);
        resampler.Advance(new(problem, keep: 0), Checked, null, cancellation);
        double startUp = clock.Elapsed.TotalSeconds, elapsed = 0;

        (double Seconds, int Resamples) best = (double.PositiveInfinity, 0);
        int count = Checked;
        FitTally tally;
        do
        {
            tally = new(problem, Checked);
            clock.Restart();
            resampler.Advance(tally, count, null, cancellation);
            double taken = clock.Elapsed.TotalSeconds;
            best = taken / count < best.Seconds ? (taken / count, count) : best;
            count *= taken < seconds / Runs && count <= Capacity.Resamples / 2 ? 2 : 1;
            elapsed += taken;
            progress?.Report(Math.Min(1, elapsed / seconds));
        }
        while (elapsed < seconds);

        int[] kept = Arrays.Indices(Checked);
        return new(engine.Info, startUp, best.Seconds, best.Resamples,
            kept.Max(b => DifferenceOf(problem, b, tally)),
            kept.All(b => Agreement.Mismatch(problem, b, tally.Slot(b)) <= 1));
    }

    private static double DifferenceOf(ResamplingProblem problem, int resample, FitTally tally)
    {
        double[] expected = MathNetEngine.Resample(problem, resample).Fit.ToRowMajorArray();
        return Spans.Difference(tally.Slot(resample), expected) / Math.Max(Spans.Largest(expected), double.Epsilon);
    }
}
