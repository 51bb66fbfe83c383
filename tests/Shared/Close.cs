namespace IntervalFda.Testing;

/// <summary>Asserts that arrays agree to an absolute tolerance. NaN agrees with nothing.</summary>
internal static class Close
{
    public static double Distance(double[,] expected, double[,] actual)
    {
        Assert.Equal((expected.GetLength(0), expected.GetLength(1)), (actual.GetLength(0), actual.GetLength(1)));
        return expected.Cast<double>().Zip(actual.Cast<double>(), (a, b) => Math.Abs(a - b)).Aggregate(0.0, Math.Max);
    }

    public static void To(double[,] expected, double[,] actual, double tolerance) =>
        Assert.InRange(Distance(expected, actual), 0, tolerance);

    public static void To(IntervalCurves expected, IntervalCurves actual, double tolerance)
    {
        To(expected.Lower, actual.Lower, tolerance);
        To(expected.Upper, actual.Upper, tolerance);
    }

    /// <summary>The tolerance is a share of the expected curves' deviation from their mean curve.</summary>
    public static void ToDeviation(IntervalCurves expected, IntervalCurves actual, double tolerance)
    {
        double[,] lower = expected.Lower;
        double squares = 0;
        for (int j = 0; j < lower.GetLength(1); j++)
        {
            double[] values = [.. Enumerable.Range(0, expected.Count).Select(i => lower[i, j])];
            double mean = values.Average();
            squares += values.Sum(value => (value - mean) * (value - mean));
        }
        To(expected, actual, tolerance * Math.Sqrt(squares / lower.Length));
    }
}
