namespace IntervalFda.Kernels;

/// <summary>Which random numbers a variable gets in a batch.</summary>
/// <param name="Key0">The seed's low word.</param>
/// <param name="Key1">The seed's high word.</param>
/// <param name="FirstResample">The resample in lane 0.</param>
internal readonly record struct DrawKey(uint Key0, uint Key1, int FirstResample);

/// <summary>A variable as the draws read it.</summary>
/// <param name="Stream">Its word in the Philox counter.</param>
/// <param name="IsShort">1 if a draw takes 16 bits, so that a counter serves two quads of points; else 0.</param>
/// <param name="Widths">Width × <see cref="Unit"/>, padded like Φ's rows and to an even number of curves.</param>
/// <param name="CurveStride">The distance between two curves' widths.</param>
/// <param name="QuadStride">The distance between a curve's quads of widths.</param>
/// <param name="Basis">Φ.</param>
internal readonly record struct Intervals<T>(
    int Stream, int IsShort, ArrayView<Quad<T>> Widths, int CurveStride, int QuadStride, BandedBasis<T> Basis)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>2⁻³³: see <see cref="Real.Centred"/>.</summary>
    public const double Unit = 1.0 / (1L << 33);

    public int Quads => Quad.Cover(Basis.Rows);
}

/// <summary>Where two curves' finished sums go.</summary>
internal interface IPairSums<T>
{
    int Columns { get; }

    /// <summary>Takes both sums of a column below <see cref="Columns"/>.</summary>
    void Take(int column, T first, T second);
}

/// <summary>
/// Φᵀ(width × (u − ½)) for two curves, which share the reads of Φ and overlap their chains of Philox rounds. The draws
/// never reach memory: each curve's are summed in four registers that slide along Φ's band. A band wider than 4 is
/// taken in strips of 4, each of which draws the same numbers again.
/// </summary>
internal readonly record struct PairDraws<T, TSums>(
    DrawKey Key, int Lane, Intervals<T> Variable, int FirstCurve, int Strip, TSums Sums)
    where T : unmanaged, IFloatingPointIeee754<T>
    where TSums : struct, IPairSums<T>
{
    public Window Start => new(default, default, Quad.Length * Strip);

    public void Run()
    {
        Window window = Start;
        int quads = Variable.Quads;
        if (Variable.IsShort == 0)
        {
            for (int quad = 0; quad < quads; quad++)
            {
                window = Project(window, Words(0, quad), Words(1, quad), quad);
            }
        }
        else
        {
            ulong nextFirst = 0, nextSecond = 0;
            for (int quad = 0; quad < quads; quad++)
            {
                ulong first = nextFirst, second = nextSecond;
                if ((quad & 1) == 0)
                {
                    PhiloxBlock one = Words(0, quad >> 1), other = Words(1, quad >> 1);
                    (first, nextFirst) = (one.Halves(0), one.Halves(1));
                    (second, nextSecond) = (other.Halves(0), other.Halves(1));
                }
                window = ProjectShort(window, first, second, quad);
            }
        }
        Finish(window);
    }

    /// <summary>The words of the first or the second curve, at a block of its points.</summary>
    public PhiloxBlock Words(int curve, int block)
    {
        var counter = new PhiloxBlock(
            (uint)(Key.FirstResample + Lane), (uint)Variable.Stream, (uint)(FirstCurve + curve), (uint)block);
        return counter.Encrypt(Key.Key0, Key.Key1);
    }

    /// <summary>Adds four points of both curves.</summary>
    public Window Project(Window window, PhiloxBlock first, PhiloxBlock second, int quad) =>
        Project(window, first, second, quad, halves: 1);

    /// <summary>The same with short draws, from <see cref="PhiloxBlock.Halves"/>.</summary>
    public Window ProjectShort(Window window, ulong first, ulong second, int quad) =>
        Project(window, PhiloxBlock.Of(first), PhiloxBlock.Of(second), quad, halves: 0);

    public void Finish(Window window) => Slide(window, Sums.Columns);

    private Window Project(Window window, PhiloxBlock firstWords, PhiloxBlock secondWords, int quad, long halves)
    {
        int at = FirstCurve * Variable.CurveStride + quad * Variable.QuadStride;
        Quad<T> first = Draw(firstWords, Variable.Widths[at], halves);
        Quad<T> second = Draw(secondWords, Variable.Widths[at + Variable.CurveStride], halves);
        BandedBasis<T> basis = Variable.Basis.From(Quad.Length * quad, Strip);
        window = Add(window, first.A, second.A, basis, 0);
        window = Add(window, first.B, second.B, basis, 1);
        window = Add(window, first.C, second.C, basis, 2);
        return Add(window, first.D, second.D, basis, 3);
    }

    /// <summary>Width × (u − ½) at four points of a curve.</summary>
    private static Quad<T> Draw(PhiloxBlock words, Quad<T> widths, long halves) => new(
        Real.Centred<T>(words.A, halves) * widths.A, Real.Centred<T>(words.B, halves) * widths.B,
        Real.Centred<T>(words.C, halves) * widths.C, Real.Centred<T>(words.D, halves) * widths.D);

    private Window Add(Window window, T first, T second, BandedBasis<T> basis, int row)
    {
        window = Slide(window, basis.First[row] + Quad.Length * Strip);
        Quad<T> values = basis.Values[row];
        return new(window.First.Plus(first, values), window.Second.Plus(second, values), window.Column);
    }

    /// <summary>Moves the window on to a column, and hands over the sums that it leaves behind.</summary>
    private Window Slide(Window window, int column)
    {
        while (window.Column < column)
        {
            if (window.Column < Sums.Columns)
            {
                Sums.Take(window.Column, window.First.A, window.Second.A);
            }
            window = new(window.First.Shifted(), window.Second.Shifted(), window.Column + 1);
        }
        return window;
    }

    /// <summary>Two curves' sums for four columns.</summary>
    public readonly record struct Window(Quad<T> First, Quad<T> Second, int Column);
}
