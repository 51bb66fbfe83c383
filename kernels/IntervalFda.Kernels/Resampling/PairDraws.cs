namespace IntervalFda.Kernels;

/// <summary>Which random numbers a variable gets in a batch.</summary>
/// <param name="Key0">The seed's low word.</param>
/// <param name="Key1">The seed's high word.</param>
/// <param name="FirstResample">The resample in lane 0.</param>
internal readonly record struct DrawKey(uint Key0, uint Key1, int FirstResample);

/// <summary>
/// Eight columns of Φ, over some blocks of eight points. Φ is the sum of its panels, which follow its band down. Their
/// width is fixed, so that a curve's sums stay in registers and a block's code has no branch.
/// </summary>
/// <param name="FirstBlock">The first block.</param>
/// <param name="EndBlock">One past the last.</param>
/// <param name="ValuesAt">Where the first block's entries start in <see cref="Intervals{T}.Values"/>.</param>
internal readonly record struct Panel(int FirstBlock, int EndBlock, int ValuesAt)
{
    public const int Columns = 8, PointsInBlock = 8;

    public const int QuadsInBlock = Columns * PointsInBlock / Quad.Length;
}

/// <summary>
/// A pair's quads of widths alternate between its curves. Eight pairs lie side by side in each quad, so that a warp
/// reads whole cache lines, and a thread reads at fixed distances.
/// </summary>
internal static class WidthTiles
{
    public const int Pairs = 8;

    public static int Place(int pair, int quad, int quadsOfPair) =>
        (pair & -Pairs) * quadsOfPair + quad * Pairs + (pair & (Pairs - 1));
}

/// <summary>A variable as the draws read it. Curves 2n and 2n + 1 are pair n.</summary>
/// <param name="Stream">Its word in the Philox counter.</param>
/// <param name="Widths">Width × <see cref="Unit"/>, laid out as <see cref="WidthTiles"/> says.</param>
/// <param name="QuadsOfPair">How many quads hold a pair's widths, padded to whole blocks.</param>
/// <param name="Values">The panels' entries, row after row.</param>
internal readonly record struct Intervals<T>(
    int Stream, ArrayView<Quad<T>> Widths, int QuadsOfPair, ArrayView<Quad<T>> Values)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>2⁻³²: see <see cref="PhiloxBlock.FirstDraws"/>.</summary>
    public const double Unit = 1.0 / (1L << 32);
}

/// <summary>Two curves' sums for the left and the right four columns of a panel.</summary>
internal readonly record struct PairSums<T>(
    Quad<T> FirstLeft, Quad<T> FirstRight, Quad<T> SecondLeft, Quad<T> SecondRight)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>Adds four points of each curve, times the panel's rows there.</summary>
    public PairSums<T> Plus(Quad<T> first, Quad<T> second, ArrayView<Quad<T>> rows) =>
        Plus(first.A, second.A, rows[0], rows[1]).Plus(first.B, second.B, rows[2], rows[3])
            .Plus(first.C, second.C, rows[4], rows[5]).Plus(first.D, second.D, rows[6], rows[7]);

    private PairSums<T> Plus(T first, T second, Quad<T> left, Quad<T> right) => new(
        FirstLeft.Plus(first, left), FirstRight.Plus(first, right),
        SecondLeft.Plus(second, left), SecondRight.Plus(second, right));
}

/// <summary>
/// A panel's share of Φᵀ(width × (u − ½)) for two curves, which share the reads of Φ and overlap their chains of Philox
/// rounds. The draws never reach memory, so panels that cover the same points draw the same numbers again.
/// </summary>
internal readonly record struct PairDraws<T>(DrawKey Key, int Lane, Intervals<T> Variable, int Pair, Panel Panel)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private const int WidthsInBlock = 2 * Panel.PointsInBlock / Quad.Length;

    private readonly ArrayView<Quad<T>> widths =
        Variable.Widths.SubView(WidthTiles.Place(Pair, WidthsInBlock * Panel.FirstBlock, Variable.QuadsOfPair));

    private readonly ArrayView<Quad<T>> values = Variable.Values.SubView(Panel.ValuesAt);

    /// <summary>Here blocks are counted from the panel's first.</summary>
    public int Blocks => Panel.EndBlock - Panel.FirstBlock;

    public PairSums<T> Sum()
    {
        PairSums<T> sums = default;
        PhiloxBlock first = Begin(0), second = Begin(1);
        for (int block = 0, blocks = Blocks; block < blocks; block++)
        {
            sums = AddBlock(sums, Words(first, block), Words(second, block), block);
        }
        return sums;
    }

    /// <summary>The counter of the first or the second curve.</summary>
    public PhiloxBlock Begin(int curve) =>
        new PhiloxBlock((uint)(Key.FirstResample + Lane), (uint)Variable.Stream, (uint)(2 * Pair + curve), 0)
            .Begin(Key.Key0, Key.Key1);

    public PhiloxBlock Words(PhiloxBlock begun, int block) =>
        begun.Finish(Key.Key0, Key.Key1, (uint)(Panel.FirstBlock + block));

    public PairSums<T> AddBlock(PairSums<T> sums, PhiloxBlock first, PhiloxBlock second, int block)
    {
        const int step = WidthTiles.Pairs;
        var own = widths.SubView(WidthsInBlock * step * block);
        var rows = values.SubView(Panel.QuadsInBlock * block);
        return sums
            .Plus(first.FirstDraws<T>().Times(own[0]), second.FirstDraws<T>().Times(own[step]), rows)
            .Plus(
                first.LastDraws<T>().Times(own[2 * step]), second.LastDraws<T>().Times(own[3 * step]),
                rows.SubView(Panel.QuadsInBlock / 2));
    }
}
