namespace IntervalFda.Kernels;

/// <summary>A band's replicates. A lane is a kept fit, and an item is a cell: one point of one new curve.</summary>
/// <param name="Coefficients">A row for each curve: its prediction under the lane's fit.</param>
/// <param name="Basis">Φ.</param>
/// <param name="Residuals">J × N.</param>
/// <param name="Picks">Each lane's residual curve.</param>
/// <param name="FirstPoint">The point of the first curve at which the cells begin.</param>
/// <param name="Items">The number of cells.</param>
/// <param name="Keys">Receives the replicates, cell after cell, as <see cref="OrderedKey"/>s.</param>
internal readonly record struct Replicates(
    LaneMatrix<double> Coefficients, BandedBasis<double> Basis, LaneMatrix<double> Residuals, ArrayView<int> Picks,
    int FirstPoint, int Items, ArrayView<long> Keys) : IKernel
{
    public double Cost => Launch.Access * (Quad.Length * Basis.Strips + 2);

    public void Run(int item, int lane)
    {
        int curve = (FirstPoint + item) / Residuals.Rows, point = FirstPoint + item - curve * Residuals.Rows;
        LaneMatrix<double> coefficients = Coefficients.Lane(lane);
        double value = 0;
        for (int strip = 0, column = Basis.First[point]; strip < Basis.Strips; strip++, column += Quad.Length)
        {
            if (column < coefficients.Columns)
            {
                Quad<double> values = Basis.Values[strip * Basis.Rows + point];
                value = values.AddDot(coefficients.Read(curve, column), value);
            }
        }
        Keys[item * Picks.IntLength + lane] = OrderedKey.Of(value + Residuals[point, Picks[lane]]);
    }
}
