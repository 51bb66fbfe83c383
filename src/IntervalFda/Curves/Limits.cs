using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>Something that exists once for the lower limit and once for the upper.</summary>
internal sealed record Limits<T>(T Lower, T Upper)
{
    /// <summary>Side 0 is the lower limit and side 1 the upper.</summary>
    public T this[int side] => side == 0 ? Lower : Upper;

    public void ForEach(Action<T> act)
    {
        act(Lower);
        act(Upper);
    }

    public Limits<TResult> Select<TResult>(Func<T, TResult> map) => new(map(Lower), map(Upper));

    public Limits<TResult> Zip<TOther, TResult>(Limits<TOther> other, Func<T, TOther, TResult> map) =>
        new(map(Lower, other.Lower), map(Upper, other.Upper));
}

internal static class Limits
{
    public static Limits<T> Of<T>(Func<int, T> side) => new(side(0), side(1));

    public static Matrix Part(this Limits<Matrix> limits, IntervalPart part) => part switch
    {
        IntervalPart.Lower => limits.Lower,
        IntervalPart.Upper => limits.Upper,
        IntervalPart.Centre => (limits.Upper + limits.Lower) * 0.5,
        _ => (limits.Upper - limits.Lower) * 0.5,
    };

    /// <summary>The centres or the half-ranges.</summary>
    public static double[,] Part(this Limits<double[,]> limits, IntervalPart part)
    {
        var (lower, upper) = limits;
        double sign = part == IntervalPart.Centre ? 1 : -1;
        return Arrays.Create(lower.GetLength(0), lower.GetLength(1), (i, j) => (upper[i, j] + sign * lower[i, j]) / 2);
    }

    /// <summary>Swaps the limits wherever they cross, and counts those points.</summary>
    public static int Order(this Limits<double[,]> limits)
    {
        Span<double> lower = limits.Lower.Flat(), upper = limits.Upper.Flat();
        int swapped = 0;
        for (int n = 0; n < lower.Length; n++)
        {
            if (lower[n] > upper[n])
            {
                (lower[n], upper[n]) = (upper[n], lower[n]);
                swapped++;
            }
        }
        return swapped;
    }

    public static Limits<double[,]> Rows(this Limits<double[,]> limits, IReadOnlyList<int> rows) =>
        limits.Select(limit => limit.Rows(rows));

    /// <summary>A copy in which the limits are swapped wherever they cross.</summary>
    public static Limits<double[,]> Ordered(this Limits<double[,]> limits)
    {
        var copy = limits.Select(limit => (double[,])limit.Clone());
        copy.Order();
        return copy;
    }

    /// <summary>The given parts, side by side.</summary>
    public static Matrix Parts(this Limits<Matrix> limits, IntervalPart[] parts) =>
        Matrices.SideBySide(Array.ConvertAll(parts, limits.Part));
}
