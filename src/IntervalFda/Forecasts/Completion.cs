using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>
/// Finishes a period that was observed up to some point. The error at that point is known, and each later one is
/// predicted from it, by least squares on the held-out residuals of the centre and of the half-range.
/// </summary>
internal sealed class Completion
{
    private readonly int seen;
    private readonly double[] centreShares, rangeShares;

    /// <summary>The first so many points are the past.</summary>
    public Completion(Limits<double[,]> residuals, int seen)
    {
        this.seen = seen;
        centreShares = Shares(residuals.Part(IntervalPart.Centre));
        rangeShares = Shares(residuals.Part(IntervalPart.HalfRange));
    }

    /// <summary>Makes a predicted curve the observed one up to the point, and corrects the rest.</summary>
    public void Apply(Limits<double[,]> predicted, Limits<double[,]> observed, int curve)
    {
        double lower = observed.Lower[curve, seen - 1] - predicted.Lower[curve, seen - 1];
        double upper = observed.Upper[curve, seen - 1] - predicted.Upper[curve, seen - 1];
        for (int j = seen; j < centreShares.Length; j++)
        {
            var (low, high) = (predicted.Lower[curve, j], predicted.Upper[curve, j]);
            double centre = (low + high + centreShares[j] * (lower + upper)) / 2;
            double half = Math.Max(0, high - low + rangeShares[j] * (upper - lower)) / 2;
            (predicted.Lower[curve, j], predicted.Upper[curve, j]) = (centre - half, centre + half);
        }
        observed.Lower.Row(curve)[..seen].CopyTo(predicted.Lower.Row(curve));
        observed.Upper.Row(curve)[..seen].CopyTo(predicted.Upper.Row(curve));
    }

    /// <summary>Held between none and all of the error, since few curves may have estimated them.</summary>
    private double[] Shares(double[,] errors) => Array.ConvertAll(Arrays.Indices(errors.GetLength(1)), j =>
    {
        int[] both = Array.FindAll(
            Arrays.Indices(errors.GetLength(0)), i => !double.IsNaN(errors[i, seen - 1] + errors[i, j]));
        double squares = both.Sum(i => errors[i, seen - 1] * errors[i, seen - 1]);
        return squares > 0 ? Math.Clamp(both.Sum(i => errors[i, seen - 1] * errors[i, j]) / squares, 0, 1) : 0;
    });
}
