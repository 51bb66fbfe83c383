using IntervalFda.Numerics;

namespace IntervalFda.Bases;

/// <summary>B-splines on a knot sequence whose first and last knots are each repeated `order` times.</summary>
internal static class BSplines
{
    public const int HighestOrder = 10;

    /// <summary>Knots at equally spaced quantiles (type 7) of the grid, so that every span has data.</summary>
    public static double[] Knots(double[] grid, int size, int order)
    {
        int spans = size - order + 1;
        var knots = new double[size + order];
        for (int k = 0; k < knots.Length; k++)
        {
            double position = (double)Math.Clamp(k - order + 1, 0, spans) * (grid.Length - 1) / spans;
            int below = (int)position;
            knots[k] = position == below
                ? grid[below]
                : grid[below] + (position - below) * (grid[below + 1] - grid[below]);
        }
        return knots;
    }

    /// <summary>The values, or a derivative, by de Boor's recurrence. The last span includes its right end.</summary>
    public static Matrix Values(double[] knots, int order, double[] points, int derivative = 0)
    {
        int size = knots.Length - order;
        var result = Matrices.Zero(points.Length, size);
        var values = new double[order];
        for (int j = 0; j < points.Length; j++)
        {
            double t = points[j];
            int span = order - 1;
            while (span < size - 1 && t >= knots[span + 1])
            {
                span++;
            }
            values[0] = 1;
            for (int degree = 1; degree < order; degree++)
            {
                bool differentiate = degree >= order - derivative;
                double carried = 0;
                for (int r = 0; r < degree; r++)
                {
                    double left = knots[span + 1 + r - degree], right = knots[span + 1 + r];
                    double share = values[r] / (right - left);
                    values[r] = carried + share * (differentiate ? -degree : right - t);
                    carried = share * (differentiate ? degree : t - left);
                }
                values[degree] = carried;
            }
            for (int r = 0; r < order; r++)
            {
                result.At(j, span - order + 1 + r, values[r]);
            }
        }
        return result;
    }

    /// <summary>
    /// ∫ψψᵀ of the splines or of a derivative. It is exact: the products have degree below 2 × order.
    /// </summary>
    public static Matrix Gram(double[] knots, int order, int derivative = 0) =>
        Quadrature.Gram(points => Values(knots, order, points, derivative), knots[(order - 1)..^(order - 1)], order);
}
