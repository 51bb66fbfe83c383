namespace IntervalFda.Kernels;

/// <summary>
/// The state of the portable searches, which take two launches a round and so need no barrier. Search 2c is cell c's
/// low edge, and 2c + 1 its high one.
/// </summary>
/// <param name="Brackets">One for each search. They are not read in round 0.</param>
/// <param name="Counts">One for each part of each search.</param>
/// <param name="Parts">Into how many parts a cell's replicates are dealt.</param>
/// <param name="Replicates">How many a cell has.</param>
/// <param name="Round">From 0.</param>
internal readonly record struct Searches(
    ArrayView<Bracket> Brackets, ArrayView<PivotCount> Counts, int Parts, int Replicates, int Round)
{
    /// <summary>An argument, since ILGPU writes negative constants in a form that OpenCL compilers warn of.</summary>
    private readonly Bracket start = Bracket.Everything;

    public Bracket this[int search] => Round == 0 ? start : Brackets[search];
}

/// <summary>Sweeps the keys for a cell's two searches. An item is a cell, and a lane one of its parts.</summary>
/// <param name="Searches">The brackets are read, and the counts written.</param>
/// <param name="Keys">The replicates, cell after cell.</param>
/// <param name="Lengths">How many keys each part has left. They are not read in round 0.</param>
/// <param name="Items">The number of cells.</param>
internal readonly record struct QuantileCount(
    Searches Searches, ArrayView<long> Keys, ArrayView<int> Lengths, int Items) : IKernel
{
    public double Cost => 2 * Launch.Access * (Searches.Replicates / Searches.Parts + 8);

    public void Run(int item, int lane)
    {
        Bracket low = Searches[2 * item], high = Searches[2 * item + 1];
        if (!low.IsOpen && !high.IsOpen)
        {
            return;
        }
        int parts = Searches.Parts;
        var part = KeyPart.Whole(Keys, Searches.Replicates, item, lane, parts);
        int length = Searches.Round == 0 ? part.Length : Lengths[item * parts + lane];
        var swept = part.Shortened(length).Sweep(low, high);
        Lengths[item * parts + lane] = swept.Kept;
        Searches.Counts[2 * item * parts + lane] = swept.Low;
        Searches.Counts[(2 * item + 1) * parts + lane] = swept.High;
    }
}

/// <summary>Narrows each open search, and writes its edge, which holds once it closes. A lane is a search.</summary>
internal readonly record struct QuantileNarrow(
    Searches Searches, QuantilePosition Low, QuantilePosition High, ArrayView<double> Edges) : IKernel
{
    public int Items => 1;

    public double Cost => 3 * Launch.Access * Searches.Parts;

    public void Run(int item, int lane)
    {
        Bracket bracket = Searches[lane];
        if (!bracket.IsOpen)
        {
            return;
        }
        var count = PivotCount.Empty(bracket);
        for (int part = 0; part < Searches.Parts; part++)
        {
            count = count.Merge(Searches.Counts[lane * Searches.Parts + part]);
        }
        bracket = bracket.Narrowed(count, (lane & 1) == 0 ? Low : High);
        Searches.Brackets[lane] = bracket;
        Edges[lane] = bracket.Quantile;
    }
}
