using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Forecasts;

/// <summary>How a model's errors grow with the reach of a forecast.</summary>
/// <param name="Ratios">
/// A row for each step and a column for each time: the mean error over that of a period predicted from a known past.
/// </param>
/// <param name="LongestRun">The most periods in a row of which training had enough runs to measure on.</param>
internal sealed record ErrorGrowth(Limits<double[,]> Ratios, int LongestRun)
{
    public const int FewestRuns = 10;

    private int Steps => Ratios.Lower.GetLength(0);

    /// <summary>
    /// Past the last measured step, errors grow as they did over the later half of the steps: by a power of the reach,
    /// from 0 for a series that forgets to ½ for a random walk.
    /// </summary>
    private Lazy<double> Power { get; } = new(() =>
    {
        int steps = Ratios.Lower.GetLength(0), half = (steps + 1) / 2;
        double Size(int reach) => Gaps.MeanOfLast([.. Ratios.Lower.Row(reach - 1), .. Ratios.Upper.Row(reach - 1)]);
        double power = Math.Log(Size(steps) / Size(half)) / Math.Log((double)steps / half);
        return double.IsFinite(power) ? Math.Clamp(power, 0, 0.5) : 0;
    });

    public static ErrorGrowth Read(FieldReader file, int points)
    {
        int steps = file.Int(1, Capacity.Horizon + 1);
        return new(Limits.Of(_ => file.Curves(steps, points)), file.Int(0, int.MaxValue));
    }

    public void Write(FieldWriter file)
    {
        file.Int(Steps);
        file.Limits(Ratios);
        file.Int(LongestRun);
    }

    /// <summary>
    /// How many times as wide a later step's band is as the first's. An origin inside the first period lies between
    /// two whole steps, and so does the variance of its errors.
    /// </summary>
    /// <param name="side">The limit.</param>
    /// <param name="step">From 1, for the period after the first.</param>
    /// <param name="point">The point of the grid.</param>
    /// <param name="seen">How many points of the first period are the past.</param>
    public double Widening(int side, int step, int point, int seen)
    {
        if (step >= LongestRun)
        {
            throw new IntervalFdaException(
                $"Bands need {FewestRuns} runs of {step + 1} periods in the training data, on which to measure this " +
                $"forecast's errors, and there are that many of only {Phrases.Count(LongestRun, "period")}. Lower " +
                $"the horizon ({Opt.Horizon}), fit to a longer history, or leave out the bands ({Opt.Level}).");
        }
        double Ratio(int at) => at < Steps
            ? Ratios[side][at, point]
            : Ratios[side][Steps - 1, point] * Math.Pow((at + 1.0) / Steps, Power.Value);
        double begun = (double)seen / Ratios.Lower.GetLength(1);
        return Math.Sqrt(double.Lerp(Math.Pow(Ratio(step), 2), Math.Pow(Ratio(step - 1), 2), begun));
    }
}
