using System.Numerics;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

internal static class VariableLayout
{
    /// <summary>The curves drawn together.</summary>
    public const int Group = 2 * Tiles.Rows;

    /// <summary>
    /// The curves drawn before they enter the normal equations, so that [Z C] need never exist whole.
    /// </summary>
    public const int CurvesAtOnce = 8 * Group;
}

/// <summary>One variable, laid out for drawing and projecting a group of curves at a time.</summary>
internal sealed unsafe class VariableLayout<TReal> where TReal : unmanaged, INumber<TReal>
{
    private const int Group = VariableLayout.Group, PointsInBlock = BlockedMatrix<TReal>.Points;

    /// <summary>Φ if there is a map, and otherwise the whole projection.</summary>
    public readonly BlockedMatrix<TReal> Weights;

    private readonly TReal* scales, offsets;
    private readonly int points;

    public VariableLayout(DrawnVariable variable, int column, Arena arena)
    {
        (Stream, IsDrawn, Column, Size) = (variable.Stream, variable.Draws != DrawKind.None, column, variable.Size);
        points = IsDrawn ? Arena.RoundUp(variable.Points, PointsInBlock) : 0;

        // A point touches few B-splines, so on a long grid Φ and then the K × K map cost less than their product.
        var values = new BlockedMatrix<TReal>(variable.Values, arena);
        long mapCost = (Size + 3L) * Arena.RoundUp(Size, Tiles.Columns);
        bool isMapped = PointsInBlock * values.Columns + mapCost < (long)points * Size;
        Weights = isMapped ? values : new(variable.Projection, arena);
        Map = isMapped ? new(variable.Map, arena) : null;

        long curves = Arena.RoundUp(variable.Rows.Length, Group);
        scales = arena.Take<TReal>(curves * points);
        offsets = arena.Take<TReal>(curves * Size + Group);
        // A draw is centre + (word − 2³¹ + ½) × scale, and the half is the same in every resample. A short draw is the
        // high half of a word, so its ½ is 2¹⁶ times as much.
        double halfStep = variable.Draws == DrawKind.Short ? 1 << 15 : 0.5;
        var curve = new double[IsDrawn ? variable.Points : 0];
        for (int i = 0; i < variable.Rows.Length; i++)
        {
            Span<double> lower = variable.Curves.Lower.Row(variable.Rows[i]);
            Span<double> upper = variable.Curves.Upper.Row(variable.Rows[i]);
            int inGroup = i % Group;
            TReal* scale = Scales(i - inGroup) + inGroup, offset = Offsets(i - inGroup) + inGroup;
            for (int j = 0; j < curve.Length; j++)
            {
                curve[j] = (upper[j] - lower[j]) * Philox.Unit;
                scale[j * Group] = TReal.CreateTruncating(curve[j]);
            }
            for (int k = 0; k < Size; k++)
            {
                double half = Spans.Dot(curve, variable.Projection.ColumnSpan(k)) * halfStep;
                offset[k * Group] = TReal.CreateTruncating(variable.Centre.At(i, k) + half);
            }
        }
    }

    /// <summary>Its word in the Philox counter.</summary>
    public int Stream { get; }

    /// <summary>If not, it has offsets alone.</summary>
    public bool IsDrawn { get; }

    /// <summary>Its first column in [Z C].</summary>
    public int Column { get; }

    public int Size { get; }

    public BandedMatrix<TReal>? Map { get; }

    /// <summary>Width / 2³² for the group that starts at the curve, a row a point.</summary>
    public TReal* Scales(int curve) => scales + (long)curve * points;

    /// <summary>That group's coefficients if every word were 2³¹, a row a coefficient.</summary>
    public TReal* Offsets(int curve) => offsets + (long)curve * Size;
}
