using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>A variable as MCM draws it. A drawn curve's row of Z or C is its values times the projection.</summary>
/// <param name="Index">The variable's word in the Philox counter: 0 for the response, m for the mth predictor.</param>
/// <param name="Curves">Complete curves, of which <paramref name="Rows"/> take part.</param>
/// <param name="Rows">Curve i of the problem, and of the Philox counter, is row Rows[i] of the curves.</param>
/// <param name="Values">Φ, J × K. For B-splines each row has at most `order` adjacent entries that are not 0.</param>
/// <param name="Map">K × K: (ΦᵀΦ)⁻¹ for the response, and (ΦᵀΦ)⁻¹ζ / scale for a predictor.</param>
/// <param name="Projection">Φ × map, J × K.</param>
/// <param name="Centre">The projected centres less their mean, N × K.</param>
internal sealed record DrawnVariable(
    int Index, Limits<double[,]> Curves, int[] Rows, Matrix Values, Matrix Map, Matrix Projection, Matrix Centre)
{
    /// <summary>Found once, and shared with every copy of the variable.</summary>
    private readonly Lazy<WidthSums> widthSums = new(() => WidthSums.Of(Curves, Rows));

    public WidthSums WidthSums => widthSums.Value;

    /// <summary>If not, each point is its interval's centre.</summary>
    public bool IsDrawn { get; init; } = true;

    /// <summary>Its draws' second word in the Philox counter.</summary>
    public int Stream => Philox.Stream(Purpose.Draws, Index);

    public int Points => Values.RowCount;

    public int Size => Values.ColumnCount;

    public double Lower(int curve, int point) => Curves.Lower[Rows[curve], point];

    public double Width(int curve, int point) => Curves.Upper[Rows[curve], point] - Lower(curve, point);

    /// <summary>The variable whose block is this one's times the matrix.</summary>
    public DrawnVariable Times(Matrix right) =>
        this with { Map = Map.Times(right), Projection = Projection.Times(right), Centre = Centre.Times(right) };

    /// <summary>Fills the span with the widths of a curve's first points.</summary>
    public void Widths(int curve, Span<double> widths)
    {
        Curves.Upper.Row(Rows[curve])[..widths.Length].CopyTo(widths);
        Spans.AddScaled(Curves.Lower.Row(Rows[curve])[..widths.Length], -1, widths);
    }

    /// <summary>What the draws add on average to the block's own products: each has variance width² / 12.</summary>
    public Matrix NoiseProducts()
    {
        double share = (1 - 1.0 / Rows.Length) / 12;
        Matrix root = Projection.ScaleRows(Array.ConvertAll(WidthSums.Squares, sum => Math.Sqrt(sum * share)));
        return root.TransposeTimes(root);
    }
}

/// <summary>At each point, the sums of width² and of width⁴ over the curves.</summary>
internal sealed record WidthSums(double[] Squares, double[] Fourths)
{
    public static WidthSums Of(Limits<double[,]> curves, int[] rows)
    {
        double[] squares = new double[curves.Lower.GetLength(1)], fourths = new double[squares.Length];
        foreach (int row in rows)
        {
            Span<double> lower = curves.Lower.Row(row), upper = curves.Upper.Row(row);
            for (int j = 0; j < squares.Length; j++)
            {
                double square = (upper[j] - lower[j]) * (upper[j] - lower[j]);
                squares[j] += square;
                fourths[j] += square * square;
            }
        }
        return new(squares, fourths);
    }
}
