using static System.FormattableString;
using static IntervalFda.Numerics.Spans;

namespace IntervalFda.Gpu;

/// <summary>
/// Compares a sample of a job's results with the CPU's, and throws a <see cref="DeviceException"/> if they differ by
/// more than rounding explains. ILGPU has given wrong answers on real devices for code that was right in simulation.
/// </summary>
internal static class SpotCheck
{
    /// <summary>Of the size of the terms that were summed.</summary>
    private const double Tolerance = 1e-10, SingleTolerance = 1e-5;

    public static Matrix Splines(Matrix found, Matrix expected)
    {
        Require(Difference(found.Flat(), expected.Flat()), Tolerance * Largest(expected.Flat()), "B-splines");
        return found;
    }

    /// <summary>A fit from the device, against the CPU's in double precision.</summary>
    public static void Resample(
        ResamplingProblem problem, int resample, ReadOnlySpan<double> found, ReadOnlySpan<double> expected)
    {
        bool isClose = problem.Whitening is { } whitening
            ? IsClose(whitening.Whiten(found), whitening.Whiten(expected), SingleTolerance)
            : IsClose(found, expected, Tolerance);
        // The reference knows what the conditioning allows, but is slow, so it is asked only when there is doubt.
        if (!isClose)
        {
            Require(Agreement.Mismatch(problem, resample, found), 1, Invariant($"resample {resample}"));
        }
    }

    /// <summary>The moments of a sample of the entries, at every offset.</summary>
    public static void Reduction(double[] fits, Moments moments)
    {
        int size = moments.Size;
        double scale = Largest(fits);
        foreach (int e in Sample(size))
        {
            double total = 0;
            for (int at = e; at < fits.Length; at += size)
            {
                total += fits[at];
            }
            Require(Math.Abs(total / moments.Count - moments.Mean[e]), Tolerance * scale, "the mean of the fits");
            for (int l = 0; l < moments.Offsets.Length && e + moments.Offsets[l] < size; l++)
            {
                int offset = moments.Offsets[l];
                double sum = 0, terms = 0;
                for (int at = e; at < fits.Length; at += size)
                {
                    double left = fits[at] - moments.Mean[e], right = fits[at + offset] - moments.Mean[e + offset];
                    sum += left * right;
                    terms += Math.Abs(left * right);
                }
                double difference = Math.Abs(sum - moments.Products[l * moments.Stride + e]);
                Require(difference, Tolerance * terms + 1e-300, "the variance of the fits");
            }
        }
    }

    /// <summary>The first, the middle and the last of a band's finished curves.</summary>
    public static void Band(
        Engine cpu, BandProblem problem, BandEdges band, int curves, CancellationToken cancellation)
    {
        int[] sample = Sample(curves);
        Matrix design = problem.Design.Rows(sample);
        var expected = cpu.Band(problem with { Design = design }, null, cancellation);
        double terms = design.InfinityNorm() * Largest(problem.Fits) * problem.Values.InfinityNorm() +
            Largest(problem.Residuals.Flat());
        for (int edge = 0; edge < 2; edge++)
        {
            Require(Difference(band[edge].Rows(sample).Flat(), expected[edge].Flat()), Tolerance * terms, "a band");
        }
    }

    public static void Finite(ReadOnlySpan<double> values) =>
        Require(Largest(values), double.MaxValue, "a result that is not finite");

    /// <summary>The first, the middle and the last.</summary>
    public static int[] Sample(int count) => [.. new[] { 0, count / 2, count - 1 }.Distinct()];

    private static bool IsClose(ReadOnlySpan<double> found, ReadOnlySpan<double> expected, double tolerance) =>
        Difference(found, expected) <= tolerance * Largest(expected);

    private static void Require(double difference, double allowed, string what)
    {
        if (!(difference <= allowed))
        {
            throw new DeviceException($"it disagrees with the CPU on {what}");
        }
    }
}
