using ILGPU;
using ILGPU.Algorithms;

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
    Batch Coefficients, BandedBasis Basis, Batch Residuals, ArrayView<int> Picks, int FirstPoint, int Items,
    ArrayView<long> Keys) : IKernel
{
    public double Cost => Launch.Access * (Basis.Width + 2);

    public void Run(int item, int lane)
    {
        int curve = (FirstPoint + item) / Residuals.Rows, point = FirstPoint + item - curve * Residuals.Rows;
        int first = Basis.First[point], width = XMath.Min(Basis.Width, Coefficients.Columns - first);
        Batch coefficients = Coefficients.Lane(lane);
        double value = 0;
        for (int k = 0; k < width; k++)
        {
            value += Basis.Values[point * Basis.Width + k] * coefficients[curve, first + k];
        }
        Keys[item * Picks.IntLength + lane] = OrderedKey.Of(value + Residuals[point, Picks[lane]]);
    }
}
