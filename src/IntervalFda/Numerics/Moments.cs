using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;

namespace IntervalFda.Numerics;

/// <summary>
/// The mean of some fits and their co-moments at chosen offsets: Σ d[e] × d[e + offset] over the fits, where d is a fit
/// less the mean and is 0 past its end. Offset 0 gives the variances. The other offsets pair coefficients whose basis
/// functions overlap, which is all that the variance of β(s, t) needs at any point.
/// </summary>
internal sealed class Moments
{
    private readonly double[] gap;

    public Moments(int size, int[] offsets)
    {
        (Size, Offsets, Stride) = (size, offsets, StrideFor(size));
        Mean = new double[Stride];
        Products = new double[offsets.Length * Stride];
        gap = new double[Stride + offsets[^1]];
    }

    public int Size { get; }

    /// <summary>Ascending, from 0.</summary>
    public int[] Offsets { get; }

    /// <summary>The size, padded with zeros to whole vectors of any width.</summary>
    public int Stride { get; }

    public int Count { get; set; }

    public double[] Mean { get; }

    /// <summary>The co-moment of entries e and e + Offsets[l] is at l × Stride + e.</summary>
    public double[] Products { get; }

    public static int StrideFor(int size) => (size + 7) / 8 * 8;

    /// <summary>The offsets between entries at most this many rows and columns apart in a row-major matrix.</summary>
    public static int[] OffsetsWithin(int rowsApart, int columnsApart, int columns)
    {
        var offsets = new List<int>();
        for (int row = 0; row <= rowsApart; row++)
        {
            int next = offsets.Count == 0 ? 0 : offsets[^1] + 1, centre = row * columns;
            for (int offset = Math.Max(next, centre - columnsApart); offset <= centre + columnsApart; offset++)
            {
                offsets.Add(offset);
            }
        }
        return [.. offsets];
    }

    /// <summary>
    /// The sample covariance of two entries whose distance is one of the offsets; 0 for a single fit.
    /// </summary>
    public double Covariance(int a, int b) =>
        Products[Array.BinarySearch(Offsets, Math.Abs(a - b)) * Stride + Math.Min(a, b)] / Math.Max(1, Count - 1);

    /// <summary>
    /// Takes in another set's fits, by the pairwise update of Chan, Golub and LeVeque. Its offsets start with these.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Merge(Moments other)
    {
        if (other.Count == 0)
        {
            return;
        }
        double share = other.Count / ((double)Count + other.Count), weight = Count * share;
        for (int e = 0; e < Size; e++)
        {
            gap[e] = other.Mean[e] - Mean[e];
            Mean[e] += gap[e] * share;
        }
        for (int l = 0; l < Offsets.Length; l++)
        {
            for (int e = 0, at = l * Stride; e < Stride; e += Doubles.Count, at += Doubles.Count)
            {
                var between = new Doubles(gap, e) * weight * new Doubles(gap, e + Offsets[l]);
                (new Doubles(Products, at) + new Doubles(other.Products, at) + between).CopyTo(Products, at);
            }
        }
        Count += other.Count;
    }
}
