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

    /// <summary>The points drawn before they are projected, so that their noise stays in the nearest cache.</summary>
    public const int PointsAtOnce = 8 * Philox.DrawsInBlock;
}

/// <summary>Consecutive points that are drawn together, and the only columns of Φ that are not 0 at them.</summary>
internal readonly record struct Stretch(int FirstPoint, int Points, int FirstColumn, int Columns);

/// <summary>One variable, laid out for drawing and projecting a group of curves at a time.</summary>
internal sealed unsafe class VariableLayout<TReal> where TReal : unmanaged, INumber<TReal>
{
    private const int Group = VariableLayout.Group, PointsAtOnce = VariableLayout.PointsAtOnce;

    /// <summary>What starting and ending a stretch costs, in points.</summary>
    private const int StretchCost = 5;

    private readonly TReal* scales, offsets;
    private readonly int paddedPoints;

    public VariableLayout(DrawnVariable variable, int column, Arena arena)
    {
        (Stream, Column, Size) = (variable.Stream, column, variable.Size);
        Points = variable.IsDrawn ? variable.Points : 0;
        paddedPoints = Arena.RoundUp(Points, Philox.DrawsInBlock);

        // A point touches few B-splines, so on a long grid Φ and then the K × K map cost less than their product.
        var values = new BandedMatrix<TReal>(variable.Values, arena);
        Stretch[] stretches = StretchesOf(values, Points);
        long cost = stretches.Sum(
            each => (each.Points + StretchCost) * (long)Arena.RoundUp(each.Columns, Tiles.Columns));
        bool isDirect = Points <= PointsAtOnce && (long)Points * Size <= cost + (long)Size * Size;
        (Values, Stretches) = (values.Entries, isDirect ? [] : stretches);
        Map = new BandedMatrix<TReal>(isDirect ? variable.Projection : variable.Map, arena).Entries;

        long curves = Arena.RoundUp(variable.Rows.Length, Group);
        scales = arena.Take<TReal>(curves * paddedPoints);
        offsets = arena.Take<TReal>(curves * Size + Group);
        Fill(variable);
    }

    /// <summary>Its word in the Philox counter.</summary>
    public int Stream { get; }

    /// <summary>Its first column in [Z C].</summary>
    public int Column { get; }

    public int Size { get; }

    /// <summary>Those that are drawn: all or none.</summary>
    public int Points { get; }

    /// <summary>Φ.</summary>
    public View<TReal> Values { get; }

    /// <summary>They cover the points in order, unless the map takes the noise itself.</summary>
    public Stretch[] Stretches { get; }

    /// <summary>Takes Φᵀ × noise to the coefficients. With no stretches it is the whole projection.</summary>
    public View<TReal> Map { get; }

    /// <summary>Width / 2³² for the group that starts at the curve, a row a point.</summary>
    public TReal* Scales(int curve) => scales + (long)curve * paddedPoints;

    /// <summary>The coefficients of that group's centres, a row a coefficient.</summary>
    public TReal* Offsets(int curve) => offsets + (long)curve * Size;

    private static Stretch[] StretchesOf(BandedMatrix<TReal> values, int points)
    {
        var stretches = new List<Stretch>();
        for (int j = 0; j < points; j++)
        {
            var (start, end) = (values.Starts[j], values.Ends[j]);
            if (j % PointsAtOnce > 0 && stretches[^1] is var last)
            {
                int first = Math.Min(start, last.FirstColumn);
                int columns = Math.Max(end, last.FirstColumn + last.Columns) - first;
                if (columns <= Arena.RoundUp(Math.Max(last.Columns, end - start), Tiles.Columns))
                {
                    stretches[^1] = new(last.FirstPoint, last.Points + 1, first, columns);
                    continue;
                }
            }
            stretches.Add(new(j, 1, start, end - start));
        }
        return [.. stretches];
    }

    private void Fill(DrawnVariable variable)
    {
        var widths = new double[Points];
        for (int i = 0; i < variable.Rows.Length; i++)
        {
            variable.Widths(i, widths);
            int inGroup = i % Group;
            TReal* scale = Scales(i - inGroup) + inGroup, offset = Offsets(i - inGroup) + inGroup;
            for (int j = 0; j < widths.Length; j++)
            {
                scale[j * Group] = TReal.CreateTruncating(widths[j] * Philox.Unit);
            }
            for (int k = 0; k < Size; k++)
            {
                offset[k * Group] = TReal.CreateTruncating(variable.Centre.At(i, k));
            }
        }
    }
}
