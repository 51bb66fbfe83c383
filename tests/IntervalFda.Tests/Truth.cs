using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;

namespace IntervalFda.Tests;

/// <summary>
/// Curves from a known model, y(t) = 1 + t + ∫ x(s) β(s, t) ds + noise. Every x is a cubic, so that four B-splines hold
/// both it and β exactly.
/// </summary>
internal static class Truth
{
    public static double Beta(double s, double t) => 1 + 3 * s * t - 2 * s * s + t * t;

    public static double Intercept(double t) => 1 + t;

    public static Sample Sample(int seed, int curves, double noise, double[]? grid = null)
    {
        var random = new Random(seed);
        grid ??= Samples.Grid(15);
        double[,] weights = Arrays.Create(curves, 4, (_, _) => Normal.Sample(random, 0.5, 1));
        double X(int i, double s) => weights[i, 0] + weights[i, 1] * double.Lerp(-1, 1, s) +
            weights[i, 2] * (6 * s * (s - 1) + 1) + weights[i, 3] * (2 * s - 1) * (10 * s * (s - 1) + 1);
        double[,] x = Arrays.Create(curves, grid.Length, (i, j) => X(i, grid[j]));
        double[,] y = Arrays.Create(curves, grid.Length, (i, j) => Intercept(grid[j]) +
            GaussLegendreRule.Integrate(s => X(i, s) * Beta(s, grid[j]), 0, 1, 4) + Normal.Sample(random, 0, noise));
        IntervalCurves Around(string name, double[,] centres, double half) =>
            new(name, grid, centres.Map(value => value - half), centres.Map(value => value + half));
        return new(
            Around("y", y, 0.5), [Around("x", x, 0.1)], new() { Method = Method.Crm, Basis = new() { Size = 4 } });
    }

    /// <summary>The root mean square error of a model's first surface.</summary>
    public static double Error(IntervalModel model)
    {
        var beta = model.Slopes[0].Evaluate();
        double[,] truth = Arrays.Create(beta.S.Count, beta.T.Count, (i, j) => Beta(beta.S[i], beta.T[j]));
        return Math.Sqrt(truth.Minus(beta.Estimate).Cast<double>().Average(error => error * error));
    }
}
