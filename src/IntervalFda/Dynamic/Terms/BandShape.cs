using IntervalFda.Dynamic.Data;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Terms;

/// <summary>What the bands are made from.</summary>
/// <param name="Size">The expected size of an error.</param>
/// <param name="Quantiles">For each limit, those of errors over that size, at even steps in −ln(1 − level).</param>
/// <param name="Growth">The log of how errors grow past the reach, at 1, 2, 4, … times it.</param>
internal sealed record BandShape(ErrorSize Size, double[][] Quantiles, double[] Growth)
{
    public const double QuantileStep = 0.125;

    /// <summary>Past what was measured, errors grow no faster than a random walk's.</summary>
    private static readonly double FastestGrowth = Math.Log(2) / 2;

    public static BandShape Read(FieldReader file, Departures departures)
    {
        var size = new ErrorSize(departures, [file.Numbers(ErrorSize.Columns), file.Numbers(ErrorSize.Columns)]);
        var bands = new BandShape(size, [file.Numbers(), file.Numbers()], file.Numbers());
        file.Require(bands is { Quantiles: [[_, _, ..], [_, _, ..]], Growth: [_, ..] }, "the bands");
        return bands;
    }

    public void Write(FieldWriter file) =>
        Array.ForEach([.. Size.Coefficients, .. Quantiles, Growth], numbers => file.Numbers(numbers));

    /// <summary>How many sizes each limit's band reaches. Past the last quantile, the tail is exponential.</summary>
    public Pair Multiple(double level)
    {
        double place = -Math.Log(1 - level) / QuantileStep;
        double Of(double[] quantiles) => Along(quantiles, place, quantiles[^1] / (quantiles.Length - 1));
        return new(Of(Quantiles[0]), Of(Quantiles[1]));
    }

    /// <summary>How much larger an error is than one at the reach.</summary>
    public double GrowthAt(long lead)
    {
        double doublings = Math.Log2((double)lead / Size.Departures.Rhythm.Reach);
        double slope = Growth is [.., var earlier, _, var last] ? (last - earlier) / 2 : FastestGrowth;
        return doublings <= 0 ? 1 : Math.Exp(Along(Growth, doublings, Math.Min(slope, FastestGrowth)));
    }

    private static double Along(double[] knots, double place, double slopeBeyond)
    {
        int before = (int)Math.Min(place, knots.Length - 1);
        double slope = before + 1 < knots.Length ? knots[before + 1] - knots[before] : slopeBeyond;
        return knots[before] + (place - before) * slope;
    }
}
