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

    /// <summary>One entry of each fit of the largest batch.</summary>
    private const int MostGatheredBytes = 512 << 10;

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

    /// <summary>A few entries, each with those that it has co-moments with, as far as the bytes allow.</summary>
    public static int[] EntriesToCheck(Moments moments)
    {
        var entries =
            from entry in Sample(moments.Size)
            from offset in moments.Offsets
            where entry + offset < moments.Size
            select entry + offset;
        return [.. entries.Distinct().Take(MostGatheredBytes / sizeof(double) / moments.Count)];
    }

    /// <summary>The means and co-moments of some entries, against their values in every fit.</summary>
    public static void Reduction(Moments moments, int[] entries, double[][] values)
    {
        foreach (var (entry, own) in entries.Zip(values))
        {
            double mean = moments.Mean[entry];
            Require(Math.Abs(own.Average() - mean), Tolerance * Largest(own), "the mean of the fits");
            foreach (var (partner, its) in entries.Zip(values))
            {
                if (Array.IndexOf(moments.Offsets, partner - entry) is >= 0 and int offset)
                {
                    double[] terms = [.. own.Zip(its, (a, b) => (a - mean) * (b - moments.Mean[partner]))];
                    double difference = Math.Abs(terms.Sum() - moments.Products[offset * moments.Stride + entry]);
                    Require(difference, Tolerance * terms.Sum(Math.Abs) + 1e-300, "the variance of the fits");
                }
            }
        }
    }

    /// <summary>The first, the middle and the last of a band's curves.</summary>
    public static void Band(Engine cpu, BandProblem problem, BandEdges band, CancellationToken cancellation)
    {
        int[] sample = Sample(problem.Design.RowCount);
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
