using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>What lies ahead of each series: the rest of a period that has begun, and then some whole periods.</summary>
internal sealed class Future
{
    private readonly CurveKeys keys;
    private readonly Dictionary<int, int> steps = [];
    private readonly Dictionary<int, (int Curve, double? Time)> origins = [];

    /// <param name="raw">The curves, to which the periods ahead are added.</param>
    /// <param name="plan">What is wanted.</param>
    /// <param name="succession">Says which curve follows which.</param>
    /// <param name="response">The response, if the table has it.</param>
    /// <param name="predictors">The predictors, each with whether it is the response's past.</param>
    public Future(
        RaggedCurves raw, AssemblyPlan plan, Succession succession, PointCounts? response,
        (LaggedPredictor Predictor, bool IsOwnPast)[] predictors)
    {
        keys = raw.Keys;
        InvalidOptionException.ThrowIf(!plan.HasLags,
            $"The model has no lags, so it cannot forecast. Fit with {Opt.Method:dynamic}, or with {Opt.Period} and",
            $"{Opt.Lag}, or use {Opt.ToPredict}.");
        Array.ForEach(predictors, x => x.Predictor.CarryConstants());
        bool IsKnown(LaggedPredictor x, bool isOwnPast, int curve) =>
            x.Counts.Has(x.Origin(curve)) || (isOwnPast && steps.ContainsKey(x.Origin(curve)));
        LaggedPredictor? Lacking(int curve) =>
            predictors.FirstOrDefault(x => !IsKnown(x.Predictor, x.IsOwnPast, curve)).Predictor;

        var seen = response ?? predictors.MaxBy(x => x.Predictor.Lag).Predictor.Counts;
        bool Counts(int curve) => !seen.IsBlank(curve) && (!succession.IsClosed(curve) || succession.IsUsual(curve));
        List<string> shortfalls = [];
        int whole = 0;
        foreach (int last in keys.InOrder().Where(Counts).GroupBy(keys.IdOf).Select(all => all.Last()).ToArray())
        {
            double? time = seen.IsScalar ? null : seen.LastTime(last);
            origins[keys.IdOf(last)] = (last, time);
            bool hasBegun = time is { } end && response?.Trained?.Grid is { } grid && HasBegun(last, end, grid);
            if (hasBegun && Lacking(last) is null)
            {
                response!.Admit(last);
                Array.ForEach(predictors, x => x.Predictor.Counts.Admit(last));
                steps[last] = 0;
            }
            int step = 1, curve = succession.After(last);
            for (; step <= plan.Horizon && Lacking(curve) is null; step++, curve = succession.After(curve))
            {
                steps[curve] = step;
            }
            if (step <= plan.Horizon)
            {
                shortfalls.Add(Shortfall(curve, Lacking(curve)!));
            }
            whole += step > plan.Horizon ? 1 : 0;
        }
        if (whole == 0)
        {
            throw new IntervalFdaException($"{raw.Name}: {shortfalls.FirstOrDefault() ?? "there is no history."}");
        }
        if (shortfalls.Count > 0)
        {
            plan.Log.Warn($"{raw.Name}: the forecasts of {shortfalls.Count} series stop short. First, {shortfalls[0]}");
        }
    }

    /// <summary>0 for a period that has begun, 1 and up for those after it, and null for any other.</summary>
    public int? Step(int curve) => steps.TryGetValue(curve, out int step) ? step : null;

    /// <summary>Whether a curve comes after its series' last observation.</summary>
    public bool IsAhead(int curve) =>
        origins.TryGetValue(keys.IdOf(curve), out var origin) && keys.PeriodOf(curve) > keys.PeriodOf(origin.Curve);

    /// <summary>The last observed curve of a curve's series, and the last observed time in it.</summary>
    public (int Curve, double? Time) Origin(int curve) => origins[keys.IdOf(curve)];

    /// <summary>Whether the period has times after this one. April has no 31st.</summary>
    private bool HasBegun(int curve, double end, double[] grid) =>
        grid.Any(time => time > end && keys.Calendar?.Moment(keys.PeriodOf(curve), time) is null or >= 0);

    private string Shortfall(int curve, LaggedPredictor predictor)
    {
        string when = predictor.Lag == 0 ? "in that period" : $"{Phrases.Count(predictor.Lag, "period")} earlier";
        return $"{Phrases.Quote(keys.Name(curve))} cannot be forecast without '{predictor.Counts.Name}' {when}. " +
            $"Give rows for it, lower the horizon ({Opt.Horizon}), or fit with a longer lag for it ({Opt.Lag}).";
    }
}
