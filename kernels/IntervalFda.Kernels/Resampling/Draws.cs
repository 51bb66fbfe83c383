using ILGPU;

namespace IntervalFda.Kernels;

/// <summary>
/// Φᵀ(width × (u − ½)) for one curve a thread. The draws never reach memory: they are summed in four registers that
/// slide along Φ's band. A band wider than 4 takes a launch for each strip of 4, which draws the same numbers again.
/// </summary>
/// <param name="Key0">The seed's low word.</param>
/// <param name="Key1">The seed's high word.</param>
/// <param name="FirstResample">The resample in lane 0.</param>
/// <param name="Variable">The variable's word in the counter.</param>
/// <param name="Widths">Width × <see cref="Unit"/>, a row a curve, padded like Φ's rows.</param>
/// <param name="Basis">Φ.</param>
/// <param name="Strip">Where in the band this launch works. Strip 0 sets the sums, and the others add to them.</param>
/// <param name="Sums">N × K.</param>
internal readonly record struct Draws(
    uint Key0, uint Key1, int FirstResample, int Variable,
    ArrayView<double> Widths, BandedBasis Basis, int Strip, Batch Sums) : IKernel
{
    /// <summary>2⁻³³. For a word x, u − ½ is this times the whole number 2x + 1 − 2³².</summary>
    public const double Unit = 1.0 / (1L << 33);

    public int Items => Sums.Rows;

    public double Cost => 8.0 * Basis.Rows + Launch.Access * Sums.Columns;

    public void Run(int item, int lane)
    {
        Batch sums = Sums.Lane(lane).RowRange(item, 1);
        var window = new Window(default, Strip);
        for (int j = 0; j < Basis.Rows; j += 4)
        {
            var counter = new PhiloxBlock((uint)(FirstResample + lane), (uint)Variable, (uint)item, (uint)(j >> 2));
            var words = counter.Encrypt(Key0, Key1);
            window = Add(window, words.A, item, j, sums);
            window = Add(window, words.B, item, j + 1, sums);
            window = Add(window, words.C, item, j + 2, sums);
            window = Add(window, words.D, item, j + 3, sums);
        }
        Slide(window, sums.Columns, sums);
    }

    private Window Add(Window window, uint word, int curve, int point, Batch sums)
    {
        window = Slide(window, Basis.First[point] + Strip, sums);
        double draw = (2L * word - uint.MaxValue) * Widths[curve * Basis.Rows + point];
        return new(window.Sums.Plus(draw, Basis.Strip(point, Strip)), window.Column);
    }

    /// <summary>Moves the window on to a column, and stores the sums that it leaves behind.</summary>
    private Window Slide(Window window, int column, Batch sums)
    {
        for (; window.Column < column; window = new(window.Sums.Shifted(), window.Column + 1))
        {
            if (window.Column < sums.Columns)
            {
                sums[0, window.Column] = Strip == 0 ? window.Sums.A : sums[0, window.Column] + window.Sums.A;
            }
        }
        return window;
    }

    private readonly record struct Window(Quad Sums, int Column);
}
