using MathNet.Numerics.Integration;

namespace IntervalFda.Numerics;

internal static class Quadrature
{
    /// <summary>Gauss-Legendre nodes and weights on [−1, 1], exact for polynomials below degree 2 × count.</summary>
    public static (double[] Nodes, double[] Weights) Rule(int count)
    {
        var rule = count == 1 ? null : new GaussLegendreRule(-1, 1, count);
        return rule is null ? ([0], [2]) : (rule.Abscissas, rule.Weights);
    }

    /// <summary>
    /// A point stands for the half steps on either side of it, and an end point for its one whole step.
    /// </summary>
    public static double[] Cells(double[] grid)
    {
        int last = grid.Length - 1;
        double Cell(int j) => (grid[Math.Min(j + 1, last)] - grid[Math.Max(j - 1, 0)]) / (j == 0 || j == last ? 1 : 2);
        return last == 0 ? [1] : Array.ConvertAll(Arrays.Indices(grid.Length), Cell);
    }

    /// <summary>∫ffᵀ, with the rule applied between each two neighbouring breaks.</summary>
    public static Matrix Gram(Func<double[], Matrix> functions, double[] breaks, int count)
    {
        var (nodes, weights) = Rule(count);
        var points = new double[(breaks.Length - 1) * count];
        var roots = new double[points.Length];
        for (int n = 0; n < points.Length; n++)
        {
            double start = breaks[n / count], half = (breaks[n / count + 1] - start) / 2;
            points[n] = start + half + half * nodes[n % count];
            roots[n] = Math.Sqrt(half * weights[n % count]);
        }
        Matrix weighted = functions(points).ScaleRows(roots);
        return weighted.TransposeTimes(weighted);
    }
}
