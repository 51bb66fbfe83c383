using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>The usual size of each limit's errors: a profile over the grid, times a scale of the prediction.</summary>
internal sealed record ErrorShape(Limits<double[]> Profiles, Limits<PredictionScale> Scales)
{
    public static ErrorShape Of(HeldOutErrors heldOut, Limits<PredictionScale> scales) =>
        new(heldOut.Over(scales).Select(Volatility.Profile), scales);

    public static ErrorShape Read(FieldReader file, int points) =>
        new(Limits.Of(_ => file.Numbers(points)), Limits.Of(_ => PredictionScale.Read(file)));

    public void Write(FieldWriter file)
    {
        Profiles.ForEach(profile => file.Numbers(profile));
        Scales.ForEach(scale => scale.Write(file));
    }

    public Limits<PredictionScale> ScalesAt(double level) => Scales.Select(scale => scale.ForLevel(level));

    /// <summary>A row a curve: the lower limit's errors and then the upper's, each over its usual size.</summary>
    /// <param name="heldOut">The errors and their predictions.</param>
    /// <param name="points">The point of the grid for each of their times.</param>
    /// <param name="level">That of the band that they are for, if any.</param>
    public double[,] Sizes(HeldOutErrors heldOut, int[] points, double? level)
    {
        var scaled = heldOut.Over(level is { } share ? ScalesAt(share) : Scales);
        return Arrays.Create(scaled.Lower.GetLength(0), 2 * points.Length, (i, column) =>
        {
            var (side, j) = Math.DivRem(column, points.Length);
            return Math.Abs(scaled[side][i, j]) / Profiles[side][points[j]];
        });
    }
}
