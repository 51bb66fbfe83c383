using System.Runtime.CompilerServices;
using Doubles = System.Numerics.Vector<double>;

namespace IntervalFda;

/// <summary>
/// The mean of some fits and their co-moments at chosen lags: Σ d[e] × d[e + lag] over the fits, where d is a fit less
/// the mean and is 0 past its end. Lag 0 gives the variances. The other lags pair coefficients whose basis functions
/// overlap, which is all that the variance of β(s, t) needs at any point.
/// </summary>
internal sealed class Moments
{
    private readonly double[] gap;

    public Moments(int size, int[] lags)
    {
        (Size, Lags, Stride) = (size, lags, StrideFor(size));
        Mean = new double[Stride];
        Products = new double[lags.Length * Stride];
        gap = new double[Stride + lags[^1]];
    }

    public int Size { get; }

    /// <summary>Ascending, from 0.</summary>
    public int[] Lags { get; }

    /// <summary>The size, padded with zeros to whole vectors of any width.</summary>
    public int Stride { get; }

    public int Count { get; set; }

    public double[] Mean { get; }

    /// <summary>The co-moment of entries e and e + Lags[l] is at l × Stride + e.</summary>
    public double[] Products { get; }

    public static int StrideFor(int size) => (size + 7) / 8 * 8;

    /// <summary>The lags between entries at most this many rows and columns apart in a row-major matrix.</summary>
    public static int[] LagsWithin(int rowsApart, int columnsApart, int columns)
    {
        var lags = new List<int>();
        for (int row = 0; row <= rowsApart; row++)
        {
            int next = lags.Count == 0 ? 0 : lags[^1] + 1;
            for (int lag = Math.Max(next, row * columns - columnsApart); lag <= row * columns + columnsApart; lag++)
            {
                lags.Add(lag);
            }
        }
        return [.. lags];
    }

    /// <summary>The sample covariance of two entries whose distance is one of the lags; 0 for a single fit.</summary>
    public double Covariance(int a, int b) =>
        Products[Array.BinarySearch(Lags, Math.Abs(a - b)) * Stride + Math.Min(a, b)] / Math.Max(1, Count - 1);

    /// <summary>Takes in another set's fits, by the pairwise update of Chan, Golub and LeVeque.</summary>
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
        for (int l = 0; l < Lags.Length; l++)
        {
            for (int e = 0, at = l * Stride; e < Stride; e += Doubles.Count, at += Doubles.Count)
            {
                var between = new Doubles(gap, e) * weight * new Doubles(gap, e + Lags[l]);
                (new Doubles(Products, at) + new Doubles(other.Products, at) + between).CopyTo(Products, at);
            }
        }
        Count += other.Count;
    }
}
