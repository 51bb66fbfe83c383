using IntervalFda.Dynamic.Data;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Learning;

/// <summary>Learns how each predictor takes part, from its values at the training readings.</summary>
internal static class InputSurvey
{
    /// <summary>A past predictor is inside the response if this share of its values are.</summary>
    private const double ShareInside = 0.95;

    public static Input Of(
        IntervalSeries variable, int index, bool isKnownAhead, bool isLog, Reading[][] series, Action<string> warn)
    {
        Reading[][] present = Array.ConvertAll(series, own => Array.FindAll(own, x => !x.Inputs[index].IsMissing));
        Pair[] values = [.. present.SelectMany(own => own, (_, reading) => reading.Inputs[index])];
        if (values is [])
        {
            throw new IntervalFdaException($"'{variable.Name}' has no value at any time at which the response has " +
                $"one. Give both at the same times, or drop it ({(isKnownAhead ? Opt.Predictor : Opt.Past)}).");
        }
        bool isFixed = present.All(own => own.All(reading => reading.Inputs[index] == own[0].Inputs[index]));
        if (variable.Levels is { } levels)
        {
            InvalidOptionException.ThrowIf(!isKnownAhead || isLog,
                $"'{variable.Name}' is a factor, so it must be known ahead ({Opt.Predictor}) and has no logs.");
            var counts = values.CountBy(value => (int)value.First)
                .OrderBy(level => levels[level.Key], StringComparer.Ordinal);
            return new(variable.Name, Role.Factor, default)
            {
                IsFixed = isFixed,
                Levels = [.. counts.Select(level => levels[level.Key])],
                Shares = [.. counts.Select(level => (double)level.Value / values.Length)],
            };
        }
        bool IsInside(Reading x) =>
            x.Inputs[index].First >= x.Limits.First && x.Inputs[index].Second <= x.Limits.Second;
        int inside = present.Sum(own => own.Count(IsInside));
        var role = isKnownAhead ? Role.Number : inside >= ShareInside * values.Length ? Role.Inside : Role.Past;
        var scale = isLog ? Logs(variable.Name, values) : default;
        return Standardised(new(variable.Name, role, scale) { IsFixed = isFixed }, values, warn);
    }

    /// <exception cref="IntervalFdaException">A value is not above 0.</exception>
    public static Scale Logs(string name, IEnumerable<Pair> limits) => limits.Min(x => x.First) is > 0 and var least
        ? Scale.Logs(least)
        : throw new IntervalFdaException(
            $"'{name}' is not above 0 throughout, so it has no logs. Drop {Opt.Log.Of(name)}.");

    private static Input Standardised(Input input, Pair[] values, Action<string> warn)
    {
        var fence = Outliers.Fence(values);
        Pair[] kept = Array.FindAll(values, value => fence.Holds(value));
        if (kept.Length < values.Length && input.Role == Role.Number)
        {
            warn($"Took {Phrases.Count(values.Length - kept.Length, "value")} of '{input.Name}' for missing, as far " +
                $"outside the rest, such as {Phrases.Number(Array.Find(values, x => !fence.Holds(x)).Second)}.");
            (input, values) = (input with { Fence = fence }, kept);
        }
        Pair[] parts = Array.ConvertAll(values, input.Scale.ToParts);
        var mean = Pair.MeanOf(parts);
        var deviation = Pair.MeanOf(parts.Select(x => (x - mean) * (x - mean))).Select(Math.Sqrt);
        input = input with { Mean = mean, Deviation = deviation.Select(x => x > 1e-12 * mean.Largest ? x : 0) };
        double[] centres = Array.ConvertAll(values, value => input.Encode(value).First);
        bool isFlag = input.Role == Role.Number && centres.Distinct().Take(4).Count() <= 3;
        return input with { Range = new(centres.Min(), centres.Max()), Role = isFlag ? Role.Flag : input.Role };
    }
}
