using IntervalFda.Numerics;

namespace IntervalFda.Bases;

/// <summary>Settles a variable's basis size.</summary>
internal static class BasisChoice
{
    public const int DefaultSize = 10;
    private const int LargestAutoSize = 40;

    /// <summary>The curves are complete.</summary>
    public static Smoother For(IntervalCurves curves, BasisOptions options, ISplineKernels? kernels)
    {
        double[] grid = curves.Times;
        // A Fourier basis of even size has a cosine without its sine, which would favour one phase.
        int Whole(int size) => options.Kind == BasisKind.Fourier ? (size - 1) | 1 : size;
        Smoother Of(int size) => new(Basis.Of(grid, options, size), grid, kernels);
        Smoother LargestSound(int size)
        {
            var smoother = Of(Whole(size));
            return smoother.IsSound || size == 1 ? smoother : LargestSound(Whole(size) - 1);
        }

        if (grid.Length == 1)
        {
            return Of(1);
        }
        if (options.AutoSize)
        {
            var sizes = Enumerable.Range(1, Math.Min(options.Size ?? LargestAutoSize, grid.Length - 1));
            return ByCrossValidation(curves, sizes.Where(size => size == Whole(size)).Select(Of));
        }
        if (options.Size is not { } given)
        {
            return LargestSound(Math.Min(DefaultSize, grid.Length));
        }
        if (given <= grid.Length && Of(given) is { IsSound: true } wanted)
        {
            return wanted;
        }
        string fault = given > grid.Length
            ? $"'{curves.Name}' has {grid.Length} points, which is too few for {given} basis functions."
            : $"The {grid.Length} points of '{curves.Name}' cannot tell {given} basis functions apart " +
                "(condition number above 1e4).";
        int works = LargestSound(Math.Min(given - 1, grid.Length)).Basis.Size;
        throw new IntervalFdaException($"{fault} A size of {works} works ({Opt.BasisSize.For(curves.Name, works)}).");
    }

    /// <summary>The lowest GCV = RSS / (1 − K / J)², over both limits of an even sample of the curves.</summary>
    private static Smoother ByCrossValidation(IntervalCurves curves, IEnumerable<Smoother> candidates)
    {
        int points = curves.Times.Length, count = Math.Min(curves.Count, Math.Clamp(200_000 / points, 20, 500));
        var sample = curves.Subset(
            [.. Enumerable.Range(0, count).Select(n => (int)((long)n * curves.Count / count))]).Values;
        double SquaredNorm(double[,] values) => Spans.Dot(values.Flat(), values.Flat());
        // Exact fits tie, so that the smallest wins whatever the rounding.
        double rounding = 1e-22 * (SquaredNorm(sample.Lower) + SquaredNorm(sample.Upper));
        return candidates.Where(smoother => smoother.IsSound).MinBy(smoother =>
        {
            var squares = sample.Select(
                limit => SquaredNorm(limit.Minus(limit.Times(smoother.Projection).ToCurves(smoother.Values))));
            double freedom = 1 - (double)smoother.Basis.Size / points;
            return Math.Max(squares.Lower + squares.Upper, rounding) / (freedom * freedom);
        })!;
    }
}
