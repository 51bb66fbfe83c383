using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>The held-out errors as conformal bands need them.</summary>
/// <param name="Scales">How each limit's errors grow with its prediction.</param>
/// <param name="AtTimes">Each limit's scaled errors at each point of the grid.</param>
/// <param name="WholeCurves">
/// For simultaneous bands. They take no scale: one learnt from the same errors would flatter each curve's worst.
/// </param>
internal sealed record ConformalScores(
    Limits<PredictionScale> Scales, Limits<Scores[]> AtTimes, WholeCurves WholeCurves)
{
    public static ConformalScores Of(HeldOutErrors heldOut)
    {
        static Func<double, double[]> Usual(double[,] scaled)
        {
            Scores[] scores = ByTime(scaled);
            return level => HalfWidths(scores, level);
        }

        var scales = heldOut.Scales((errors, at, periods) => PredictionScale.Learn(errors, at, periods, Usual));
        return new(scales, heldOut.Over(scales).Select(ByTime), WholeCurves.Of(heldOut.Errors.Select(Gaps.Borrow)));
    }

    public static ConformalScores Read(FieldReader file, int points) => new(
        Limits.Of(_ => PredictionScale.Read(file)),
        Limits.Of(_ => Array.ConvertAll(Arrays.Indices(points), _ => Scores.Read(file))),
        WholeCurves.Read(file, points));

    /// <summary>A time with too few scores for the level, such as 29 February, adds those of its neighbours.</summary>
    public static double[] HalfWidths(Scores[] atTimes, double level)
    {
        int needed = Quantiles.SamplesNeeded(level);
        return Array.ConvertAll(Arrays.Indices(atTimes.Length), j =>
        {
            var scores = atTimes[j];
            for (int reach = 1; scores.Sorted.Length < needed && reach < 2 * atTimes.Length; reach *= 2)
            {
                var near = atTimes[Math.Max(0, j - reach)..Math.Min(atTimes.Length, j + reach + 1)];
                scores = Scores.Of(near.SelectMany(time => time.Sorted));
            }
            return scores.At(level);
        });
    }

    public void Write(FieldWriter file)
    {
        Scales.ForEach(scale => scale.Write(file));
        AtTimes.ForEach(limit => Array.ForEach(limit, scores => scores.Write(file)));
        WholeCurves.Write(file);
    }

    private static Scores[] ByTime(double[,] errors) =>
        Array.ConvertAll(Arrays.Indices(errors.GetLength(1)), j => Scores.Of(Gaps.Observed(errors, j)));
}
