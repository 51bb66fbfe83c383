using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>
/// The scale of a series' next errors, from its earlier periods alone: the geometric mean of a running mean of its
/// errors and of its last range, each relative to the training data.
/// </summary>
internal sealed class Volatility
{
    private const double Memory = 0.8, Least = 0.1;

    /// <summary>The running mean of its errors' sizes.</summary>
    public double Recent { get; set; } = 1;

    /// <summary>The mean absolute error at each time.</summary>
    public static double[] Profile(double[,] errors) => Array.ConvertAll(
        Arrays.Indices(errors.GetLength(1)),
        j => Gaps.Observed(errors, j).Select(Math.Abs).DefaultIfEmpty(0).Average());

    /// <summary>
    /// A curve's mean absolute error over several parts, in units of their profiles; NaN if it has none.
    /// </summary>
    public static double Size(IReadOnlyList<double[,]> errors, IReadOnlyList<double[]> profiles, int curve)
    {
        double sum = 0;
        int count = 0;
        for (int part = 0; part < errors.Count; part++)
        {
            for (int j = 0; j < profiles[part].Length; j++)
            {
                double size = Math.Abs(errors[part][curve, j]) / profiles[part][j];
                (sum, count) = double.IsFinite(size) ? (sum + size, count + 1) : (sum, count);
            }
        }
        return sum / count;
    }

    /// <summary>A curve's absolute errors over a profile times a scale, wherever that is a number.</summary>
    public static IEnumerable<double> Scaled(double[,] errors, double[] profile, int curve, double scale) =>
        profile.Select((usual, j) => Math.Abs(errors[curve, j]) / (usual * scale)).Where(double.IsFinite);

    /// <summary>The range is the previous curve's mean half-range over the training mean, or NaN if unknown.</summary>
    public double Scale(double range) =>
        Math.Sqrt(Math.Max(Recent, Least) * (double.IsFinite(range) ? Math.Max(range, Least) : 1));

    public void Observe(double size) => Recent = double.IsNaN(size) ? Recent : Memory * Recent + (1 - Memory) * size;
}
