using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>Sizes of held-out errors in ascending order, which hides the curves that they came from.</summary>
internal sealed record Scores(double[] Sorted)
{
    /// <summary>With this many, every level of up to four decimals keeps its own quantile.</summary>
    private const int Most = 9999;

    /// <summary>The levels at which whatever depends on the level is measured. Others are interpolated.</summary>
    public static double[] Levels { get; } = [0.5, 0.7, 0.8, 0.9, 0.95, 0.99];

    /// <summary>Gaps are passed over.</summary>
    public static Scores Of(IEnumerable<double> errors)
    {
        double[] sizes = [.. errors.Where(double.IsFinite).Select(Math.Abs)];
        Array.Sort(sizes);
        var all = new Scores(sizes);
        return sizes.Length <= Most ? all : new([.. Enumerable.Range(1, Most).Select(k => all.At(k / (Most + 1.0)))]);
    }

    public static Scores Read(FieldReader file) => Of(file.Numbers());

    /// <summary>The conformal quantile; 0 if there are no scores, as where nothing ever missed.</summary>
    public double At(double level) =>
        Sorted.Length == 0 ? 0 : Sorted[Quantiles.ConformalRank(Sorted.Length, level) - 1];

    public void Write(FieldWriter file) => file.Numbers(Sorted);
}
