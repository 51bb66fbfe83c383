using ILGPU;
using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// Φᵀ(width × (u − ½)) for two curves a thread, which share the reads of Φ and overlap their chains of Philox rounds.
/// The draws never reach memory: each curve's are summed in four registers that slide along Φ's band. A band wider
/// than 4 takes a launch for each strip of 4, which draws the same numbers again.
/// </summary>
/// <param name="Key0">The seed's low word.</param>
/// <param name="Key1">The seed's high word.</param>
/// <param name="FirstResample">The resample in lane 0.</param>
/// <param name="Variable">The variable's word in the counter.</param>
/// <param name="Widths">Width × <see cref="Unit"/>, a row a curve, padded like Φ's rows and to an even number.</param>
/// <param name="Basis">Φ.</param>
/// <param name="Strip">The strip of the band for this launch. Strip 0 sets the sums, and others add to them.</param>
/// <param name="Sums">N × K.</param>
internal readonly record struct Draws(
    uint Key0, uint Key1, int FirstResample, int Variable,
    ArrayView<Quad> Widths, BandedBasis Basis, int Strip, Batch Sums) : IKernel
{
    /// <summary>2⁻³³. For a word x, u − ½ is this times the whole number 2x + 1 − 2³².</summary>
    public const double Unit = 1.0 / (1L << 33);

    public int Items => (Sums.Rows + 1) >> 1;

    public double Cost => 2 * (8.0 * Basis.Rows + Launch.Access * Sums.Columns);

    public int Quads => Quad.Cover(Basis.Rows);

    public Window Start => new(default, default, Quad.Length * Strip);

    public void Run(int item, int lane)
    {
        Batch sums = SumsOf(item, lane);
        var window = Start;
        for (int quad = 0, quads = Quads; quad < quads; quad++)
        {
            window = Project(window, Words(lane, 2 * item, quad), Words(lane, 2 * item + 1, quad), item, quad, sums);
        }
        Slide(window, sums.Columns, sums);
    }

    public Batch SumsOf(int item, int lane) => Sums.Lane(lane).RowRange(2 * item, XMath.Min(2, Sums.Rows - 2 * item));

    public PhiloxBlock Words(int lane, int curve, int quad) =>
        new PhiloxBlock((uint)(FirstResample + lane), (uint)Variable, (uint)curve, (uint)quad).Encrypt(Key0, Key1);

    /// <summary>Adds four points of an item's two curves.</summary>
    public Window Project(Window window, PhiloxBlock first, PhiloxBlock second, int item, int quad, Batch sums)
    {
        Quad one = Draw(first, Widths[2 * item * Quads + quad]);
        Quad two = Draw(second, Widths[2 * item * Quads + quad + Quads]);
        BandedBasis basis = Basis.From(Quad.Length * quad, Strip);
        window = Add(window, one.A, two.A, basis, 0, sums);
        window = Add(window, one.B, two.B, basis, 1, sums);
        window = Add(window, one.C, two.C, basis, 2, sums);
        return Add(window, one.D, two.D, basis, 3, sums);
    }

    /// <summary>Moves the window on to a column, and stores the sums that it leaves behind.</summary>
    public Window Slide(Window window, int column, Batch sums)
    {
        for (; window.Column < column; window = new(window.One.Shifted(), window.Two.Shifted(), window.Column + 1))
        {
            Store(window.One.A, sums, 0, window.Column);
            Store(window.Two.A, sums, 1, window.Column);
        }
        return window;
    }

    private static double Centred(ulong word) => 2L * (uint)word - uint.MaxValue;

    /// <summary>Width × (u − ½) at four points of a curve.</summary>
    private static Quad Draw(PhiloxBlock words, Quad widths) => new(
        Centred(words.A) * widths.A, Centred(words.B) * widths.B,
        Centred(words.C) * widths.C, Centred(words.D) * widths.D);

    private Window Add(Window window, double one, double two, BandedBasis basis, int row, Batch sums)
    {
        window = Slide(window, basis.First[row] + Quad.Length * Strip, sums);
        Quad values = basis.Values[row];
        return new(window.One.Plus(one, values), window.Two.Plus(two, values), window.Column);
    }

    private void Store(double sum, Batch sums, int row, int column)
    {
        if (row < sums.Rows && column < sums.Columns)
        {
            sums[row, column] = Strip == 0 ? sum : sums[row, column] + sum;
        }
    }

    /// <summary>Two curves' sums for four columns.</summary>
    public readonly record struct Window(Quad One, Quad Two, int Column);
}
