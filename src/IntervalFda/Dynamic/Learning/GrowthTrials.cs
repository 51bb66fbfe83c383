using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Running;
using IntervalFda.Dynamic.Terms;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Learning;

/// <summary>
/// Measures how errors grow past the reach, by long forecasts from origins spread over the training data.
/// </summary>
internal sealed class GrowthTrials
{
    private const int Forecasts = 40_000, FewestOrigins = 20, MostOrigins = 1000, FewestErrors = 30;
    private const double Level = 0.9, GoldenRatio = 0.6180339887498949;

    private readonly Rhythm rhythm;
    private readonly int longest;
    private readonly double shareOfRows;
    private readonly List<double>[] ratios;

    public GrowthTrials(Rhythm rhythm, long rows)
    {
        this.rhythm = rhythm;
        long wanted = Math.Max(20L * rhythm.Reach, 80);
        long affordable = Math.Max(3L * rhythm.Reach, Forecasts / FewestOrigins);
        longest = (int)Math.Min(Math.Min(wanted, affordable), rhythm.Span / 4);
        shareOfRows = (double)Math.Clamp(Forecasts / (longest + 1), FewestOrigins, MostOrigins) / Math.Max(rows, 1);
        int doublings = (int)Math.Log2(Math.Max(1, longest / rhythm.Reach));
        ratios = Array.ConvertAll(Arrays.Indices(doublings + 1), _ => new List<double>());
    }

    /// <summary>Forecasts from a state, if it is one of the origins. Series may do so side by side.</summary>
    public void Try(SeriesState state, SeriesRows rows, int series)
    {
        long origin = state.Last.Position;
        bool isChosen = (state.Count + (long)series * rhythm.Span) * GoldenRatio % 1 < shareOfRows;
        if (!isChosen || state.Profile is null || state.Count < rows.Readings.Length / 5 || ratios.Length == 1)
        {
            return;
        }
        var (run, outlook) = (state.Run, new Outlook(state.Run, origin, rows));
        for (long lead = rhythm.Reach + 1; lead <= longest && origin + lead <= rows.Response.LastValue; lead++)
        {
            int doublings = (int)Math.Round(Math.Log2((double)lead / rhythm.Reach));
            if (doublings < ratios.Length && rows.Response.At(origin + lead) is { IsMissing: false } observed)
            {
                var (limits, size) = outlook.At(origin + lead);
                var band = size * run.Fit.Bands.Multiple(Level) / run.Fit.Bands.GrowthAt(lead);
                var error = (run.Fit.Coding.Scale.ToParts(observed).ToLimits() - limits).Abs();
                var own = Arrays.Indices(2).Where(limit => band[limit] > 0).Select(limit => error[limit] / band[limit]);
                lock (ratios)
                {
                    ratios[doublings].AddRange(own);
                }
            }
        }
    }

    /// <summary>For <see cref="BandShape.Growth"/>. A band never narrows with the lead.</summary>
    public double[] Growth()
    {
        List<double> growth = [0];
        foreach (var own in ratios.Skip(1).TakeWhile(own => own.Count >= FewestErrors))
        {
            growth.Add(Math.Max(growth[^1], Math.Log(Quantiles.OfAny(own, Level))));
        }
        return [.. growth];
    }
}
