namespace IntervalFda.Kernels;

/// <summary>Four numbers that stay in registers, which an array in a kernel would not.</summary>
internal readonly record struct Quad(double A, double B, double C, double D)
{
    public const int Length = 4;

    /// <summary>How many it takes to hold this many numbers.</summary>
    public static int Cover(int count) => (count + Length - 1) >> 2;

    /// <summary>this + factor × other.</summary>
    public Quad Plus(double factor, Quad other) =>
        new(A + factor * other.A, B + factor * other.B, C + factor * other.C, D + factor * other.D);

    public double Dot(Quad other) => A * other.A + B * other.B + C * other.C + D * other.D;

    public Quad Times(double factor) => new(A * factor, B * factor, C * factor, D * factor);

    /// <summary>Drops the first sum, and starts a new last one.</summary>
    public Quad Shifted() => new(B, C, D, 0);
}
