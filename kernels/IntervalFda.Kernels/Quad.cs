namespace IntervalFda.Kernels;

/// <summary>Four numbers that stay in registers, which an array in a kernel would not.</summary>
internal readonly record struct Quad<T>(T A, T B, T C, T D)
    where T : unmanaged, IFloatingPointIeee754<T>
{
    /// <summary>this + factor × other.</summary>
    public Quad<T> Plus(T factor, Quad<T> other) =>
        new(A + factor * other.A, B + factor * other.B, C + factor * other.C, D + factor * other.D);

    /// <summary>sum + this · other, as one chain of multiply-adds.</summary>
    public T AddDot(Quad<T> other, T sum) => sum + A * other.A + B * other.B + C * other.C + D * other.D;

    public Quad<T> Times(T factor) => new(A * factor, B * factor, C * factor, D * factor);

    /// <summary>Entry by entry.</summary>
    public Quad<T> Times(Quad<T> other) => new(A * other.A, B * other.B, C * other.C, D * other.D);
}

internal static class Quad
{
    public const int Length = 4;

    /// <summary>How many it takes to hold this many numbers.</summary>
    public static int Cover(int count) => (count + Length - 1) >> 2;
}
