namespace IntervalFda.Kernels;

/// <summary>The B-splines of one order on a knot sequence.</summary>
internal readonly record struct Splines(ArrayView<double> Knots, int Order)
{
    /// <summary>
    /// Writes scale × the values at t into a row of zeros, by de Boor's recurrence. The last span includes its end.
    /// </summary>
    public void Evaluate(double t, double scale, LaneMatrix<double> values, int row)
    {
        int span = Order - 1;
        for (int k = Order; k < values.Columns; k++)
        {
            span += t >= Knots[k] ? 1 : 0;
        }
        int first = span - Order + 1;
        values[row, first] = scale;
        for (int degree = 1; degree < Order; degree++)
        {
            double carried = 0;
            for (int r = 0; r < degree; r++)
            {
                double left = Knots[span + 1 + r - degree], right = Knots[span + 1 + r];
                double share = values[row, first + r] / (right - left);
                values[row, first + r] = carried + share * (right - t);
                carried = share * (t - left);
            }
            values[row, first + degree] = carried;
        }
    }
}

/// <summary>Φ. A lane is a point.</summary>
internal readonly record struct SplineValues(
    Splines Splines, ArrayView<double> Points, LaneMatrix<double> Values) : IKernel
{
    public int Items => 1;

    public double Cost => Values.Columns + 16 * Splines.Order * Splines.Order;

    public void Run(int item, int lane) => Splines.Evaluate(Points[lane], 1, Values, lane);
}

/// <summary>
/// The splines at the Gauss-Legendre nodes of every knot span, times the roots of the weights, so that ζ is the
/// product of this matrix with itself. A lane is a span, and an item one of its nodes.
/// </summary>
internal readonly record struct SplineQuadrature(
    Splines Splines, ArrayView<double> Nodes, ArrayView<double> Weights, LaneMatrix<double> Values) : IKernel
{
    public int Items => Splines.Order;

    public double Cost => Values.Columns + 16 * Splines.Order * Splines.Order;

    public void Run(int item, int lane)
    {
        double start = Splines.Knots[lane + Splines.Order - 1];
        double half = (Splines.Knots[lane + Splines.Order] - start) / 2;
        double root = Math.Sqrt(half * Weights[item]);
        Splines.Evaluate(start + half + half * Nodes[item], root, Values, lane * Splines.Order + item);
    }
}
