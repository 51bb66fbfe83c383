namespace IntervalFda.Gpu.Tests;

/// <summary>Asserts that results agree with the reference's, to 1e-8 unless a test asks for more.</summary>
internal static class Agree
{
    public const double Tolerance = 1e-8;

    /// <summary>The tolerance is a share of the largest expected value.</summary>
    public static void On(ReadOnlySpan<double> expected, ReadOnlySpan<double> actual, double tolerance = Tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        double allowed = tolerance * expected.ToArray().Select(Math.Abs).DefaultIfEmpty().Max();
        for (int n = 0; n < expected.Length; n++)
        {
            if (!(Math.Abs(expected[n] - actual[n]) <= allowed))
            {
                Assert.Fail($"Entry {n} is {actual[n]}, and not within {allowed} of {expected[n]}.");
            }
        }
    }

    public static void On(FitTally expected, FitTally actual)
    {
        Assert.Equal((expected.Next, expected.LowestRank), (actual.Next, actual.LowestRank));
        On(expected.Kept, actual.Kept);
        On(expected.Moments.Mean, actual.Moments.Mean);
        On(expected.Moments.Products, actual.Moments.Products);
    }

    public static void On(Limits<double[,]> expected, Limits<double[,]> actual, double tolerance = Tolerance)
    {
        On(expected.Lower.Flat(), actual.Lower.Flat(), tolerance);
        On(expected.Upper.Flat(), actual.Upper.Flat(), tolerance);
    }

    public static void On(BandEdges expected, BandEdges actual, double tolerance)
    {
        On(expected.Low.Flat(), actual.Low.Flat(), tolerance);
        On(expected.High.Flat(), actual.High.Flat(), tolerance);
    }

    /// <summary>The tolerance is a share of the response's range.</summary>
    public static void On(Sample sample, Prediction expected, Prediction actual)
    {
        double range = sample.Response.Upper.Cast<double>().Max() - sample.Response.Lower.Cast<double>().Min();
        Close.To(expected.Curves, actual.Curves, Tolerance * range);
        if (expected.Level is not null)
        {
            Close.To(expected.LowerBand!, actual.LowerBand!, Tolerance * range);
            Close.To(expected.UpperBand!, actual.UpperBand!, Tolerance * range);
        }
    }

    public static FitTally Tally(
        this Engine engine, ResamplingProblem problem, int count, int? keep = null, int first = 0)
    {
        var tally = new FitTally(problem, keep ?? count, first);
        using var resampler = engine.Prepare(problem);
        resampler.Advance(tally, first + count, null, Cancellation);
        return tally;
    }
}
