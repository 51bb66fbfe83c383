namespace IntervalFda.Kernels;

/// <summary>Collects a few entries of every fit, so that the host can check their sums without the rest.</summary>
/// <param name="Fits">The fits, one after another.</param>
/// <param name="Size">The entries of one.</param>
/// <param name="Entries">Which are wanted.</param>
/// <param name="Gathered">Receives a row for each of those, with a column for each fit.</param>
internal readonly record struct Gather(
    ArrayView<double> Fits, int Size, ArrayView<int> Entries, LaneMatrix<double> Gathered) : IKernel
{
    public int Items => Gathered.Rows;

    public double Cost => 3 * Launch.Access;

    public void Run(int item, int lane) => Gathered.Lane(lane)[item, 0] = Fits[lane * Size + Entries[item]];
}
