using IntervalFda.Compute.Runs;
using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;

namespace IntervalFda.Dynamic.Learning;

/// <summary>
/// Chooses between a positive response and its logs, by forecasts of the last fifth of the training data.
/// </summary>
internal static class ScaleChoice
{
    /// <summary>
    /// Logs are taken if they leave under this share of the squared error. They need more of a gain where values often
    /// dip near 0, since the log of each dip is an outlier.
    /// </summary>
    private const double Gain = 0.99, GainWithDips = 0.9;

    /// <summary>
    /// A dip is a lower limit under this share of the recent mean, and they are often if this common.
    /// </summary>
    private const double Dip = 0.2, Often = 0.002;

    private const int MostSeries = 100;

    public static Coding Of(Reading[][] series, Coding plain, Scale logs, Rhythm rhythm, Job job)
    {
        int stride = series.Length / MostSeries + 1;
        series = [.. series.Where((own, s) => s % stride == 0 && CanBeFitted(Earlier(own)))];
        Coding[] codings = [plain, plain with { Scale = logs }];
        double[][] errors = job.Each(2, (n, inner) => LaterErrors(series, codings[n], rhythm, inner));
        // Each series has one vote, whatever its size.
        var gains = errors[1].Zip(errors[0], (ofLogs, ofPlain) => Math.Log(ofLogs / ofPlain)).Where(double.IsFinite);
        bool dipsOften = series.Sum(Dips) > Often * series.Sum(own => own.Length);
        return codings[gains.DefaultIfEmpty(0).Average() < Math.Log(dipsOften ? GainWithDips : Gain) ? 1 : 0];
    }

    private static int Dips(Reading[] readings)
    {
        var recent = new RunningMean();
        return readings.Count(reading =>
        {
            recent.Add(reading.Limits, rate: 0.1);
            return reading.Limits.First < Dip * recent.Value.ToParts().First;
        });
    }

    private static Reading[] Earlier(Reading[] readings) => readings[..(readings.Length * 4 / 5)];

    private static bool CanBeFitted(Reading[] readings) =>
        readings.Length >= TrainingSeries.FewestValues && readings.Any(x => x.Limits != readings[0].Limits);

    /// <summary>For each series, the mean squared error on the original scale.</summary>
    private static double[] LaterErrors(Reading[][] series, Coding coding, Rhythm rhythm, Job job)
    {
        var fit = PointFit.Of(Array.ConvertAll(series, Earlier), coding, rhythm, job);
        var fitted = fit.Examples.Series;
        StandardSeries[] whole =
            [.. series.Zip(fitted, (own, earlier) => StandardSeries.Of(own, coding.Scale, earlier.Profile))];
        var errors = new RunningMean[series.Length];
        foreach (var example in new Examples(whole, fit.Usual, coding, job).All())
        {
            if (example.Origin.Position >= fitted[example.Series].Readings[^1].Position)
            {
                Pair Limits(Expectation x) => coding.Scale.Invert(whole[example.Series].Profile.Limits(x.Value));
                var error = Limits(fit.Forecast(example)) - Limits(example.Truth);
                errors[example.Series].Add(error * error, rate: 0);
            }
        }
        return Array.ConvertAll(errors, mean => mean.Value.Sum);
    }
}
