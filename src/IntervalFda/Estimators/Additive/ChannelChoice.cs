using IntervalFda.Curves;
using IntervalFda.Designs;

namespace IntervalFda.Estimators.Additive;

/// <summary>Learns the channels of the training predictors, and what each is measured from.</summary>
internal sealed class ChannelChoice(Design design, FeatureMap map, FoldPlan plan, double[,]? lastResponse)
{
    /// <summary>A predictor goes with the response if their difference has under this share of its variance.</summary>
    private const double LargestDifference = 0.25;

    private IntervalCurves Response => design.Source.Response;

    public Channel[] All() =>
    [
        .. Enumerable.Range(0, map.Predictors.Length)
            .Where(m => map.Predictors[m].Levels is null && !map.OwnPast.Contains(m))
            .SelectMany(m => Channel.Parts.Select(part => Learn(m, part))).OfType<Channel>(),
    ];

    private Channel? Learn(int m, IntervalPart part)
    {
        var observed = design.Predictors[m].Observed;
        double[,] curves = observed.Part(part);
        bool isPast = design.Source.Predictors[m].IsPastOf(Response.Name);
        Channel? From(Origin origin)
        {
            double[,] measured = Channel.Measure(curves, origin, lastResponse, map.Jump);
            return Channel.Learn(m, part, measured, FeatureMap.Magnitude(observed), plan) is { } channel
                ? channel with { Origin = origin, IsInKernels = origin != Origin.Wandering && !isPast }
                : null;
        }

        // Without logs or a past, the level may be all that tells how wide the response is.
        bool mayWander = part == IntervalPart.Centre && (lastResponse is not null || map.Response.IsLog);
        if (!mayWander || !Response.IsDated() || !Wanders(curves))
        {
            return From(Origin.Steady);
        }
        var level = From(Origin.Wandering);
        if (lastResponse is null || level is null)
        {
            return level;
        }
        var relative = From(Origin.LastResponse);
        if (Math.Pow((relative?.Deviation ?? 0) / level.Deviation, 2) < LargestDifference)
        {
            return relative;
        }
        return map.Lags[m] > 0 && Wanders(lastResponse) ? From(Origin.OwnLast) : level;
    }

    private bool Wanders(double[,] curves) => Wandering.Test(curves, Response, map.PeriodDays > 0);
}
