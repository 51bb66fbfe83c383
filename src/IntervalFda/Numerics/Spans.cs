using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace IntervalFda.Numerics;

/// <summary>
/// The loops that touch every data point outside a back end. Those with vectors are 128 bits wide everywhere, so they
/// give the same bits on every machine and can be compiled ahead of time.
/// </summary>
internal static class Spans
{
    public static double Dot(ReadOnlySpan<double> x, ReadOnlySpan<double> y)
    {
        ReadOnlySpan<Vector128<double>> xs = Pairs(x), ys = Pairs(y[..x.Length]);
        Vector128<double> even = default, odd = default;
        int i = 0;
        for (; i + 1 < xs.Length; i += 2)
        {
            even += xs[i] * ys[i];
            odd += xs[i + 1] * ys[i + 1];
        }
        double sum = Vector128.Sum(even + odd);
        for (i *= 2; i < x.Length; i++)
        {
            sum += x[i] * y[i];
        }
        return sum;
    }

    /// <summary>destination += factor × x.</summary>
    public static void AddScaled(ReadOnlySpan<double> x, double factor, Span<double> destination)
    {
        var xs = Pairs(x);
        var sums = MemoryMarshal.Cast<double, Vector128<double>>(destination[..x.Length]);
        var factors = Vector128.Create(factor);
        for (int i = 0; i < xs.Length; i++)
        {
            sums[i] += xs[i] * factors;
        }
        if (x.Length % 2 == 1)
        {
            destination[x.Length - 1] += x[^1] * factor;
        }
    }

    public static void Scale(Span<double> values, double factor)
    {
        foreach (ref var pair in MemoryMarshal.Cast<double, Vector128<double>>(values))
        {
            pair *= factor;
        }
        if (values.Length % 2 == 1)
        {
            values[^1] *= factor;
        }
    }

    /// <summary>The largest magnitude; NaN if there is a NaN.</summary>
    public static double Largest(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            largest = Math.Max(largest, Math.Abs(value));
        }
        return largest;
    }

    /// <summary>The largest difference between two entries; NaN if there is a NaN.</summary>
    public static double Difference(ReadOnlySpan<double> found, ReadOnlySpan<double> expected)
    {
        double largest = 0;
        for (int e = 0; e < expected.Length; e++)
        {
            largest = Math.Max(largest, Math.Abs(found[e] - expected[e]));
        }
        return largest;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector128<double>> Pairs(ReadOnlySpan<double> x) =>
        MemoryMarshal.Cast<double, Vector128<double>>(x);
}
