namespace IntervalFda.Kernels;

/// <summary>Four sums that stay in registers, which an array in a kernel would not.</summary>
internal readonly record struct Quad(double A, double B, double C, double D)
{
    public const int Length = 4;

    /// <summary>this + factor × other.</summary>
    public Quad Plus(double factor, Quad other) =>
        new(A + factor * other.A, B + factor * other.B, C + factor * other.C, D + factor * other.D);

    /// <summary>Drops the first sum, and starts a new last one.</summary>
    public Quad Shifted() => new(B, C, D, 0);
}
