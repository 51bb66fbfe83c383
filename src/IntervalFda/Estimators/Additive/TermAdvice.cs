using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>Says where a fit lacks terms or effects that the user would expect it to have.</summary>
internal static class TermAdvice
{
    public static void Warn(
        Design design, FeatureMap map, AdditiveRegression main, IReadOnlyList<TermKind>? chosen, Action<string> warn)
    {
        var predictors = design.Source.Predictors;
        var giants = predictors.Select((_, m) => GiantCurves.Describe(design, m));
        if (giants.FirstOrDefault(cause => cause is not null) is { } cause)
        {
            warn($"The fit may miss real effects: {cause}");
        }
        AdditiveTerm[] terms = [.. main.Terms, .. map.Persistence?.Usual.Terms ?? []];
        bool Uses(AdditiveTerm term, int m) => term.Kind == TermKind.Kernels
            ? map.Predictors[m].Levels is null
            : term.Modifier == m || term.Readings.Any(reading => reading.Predictor == m);
        bool IsUsed(int m) => map.Predictors[m].IsConstant || map.OwnPast.Contains(m) || terms.Any(x => Uses(x, m));
        string[] Names(Func<int, bool> isMeant) => [.. map.Predictors.Where((_, m) => isMeant(m)).Select(x => x.Name)];
        bool IsLeftOut(int m) =>
            !IsUsed(m) && map.Predictors[m].Levels is null && map.Channels.All(x => x.Predictor != m);
        if (Names(IsLeftOut) is [_, ..] wandering)
        {
            warn($"The model leaves out {Phrases.List(wandering)}: an earlier level that wanders, as that of " +
                $"'{map.Response.Name}' does, says nothing of the next change. Give its change as the predictor, or " +
                $"for another price of the same thing, give {Opt.Log} for both or for neither.");
        }
        if (Names(m => !IsUsed(m) && !IsLeftOut(m)) is [_, ..] idle)
        {
            warn($"None of the chosen kinds of term uses {Phrases.List(idle)}. Add scalars for a scalar or a factor, " +
                $"and surfaces for a curve ({Opt.Terms}).");
        }
        if (chosen?.Except(terms.Select(term => term.Kind)).Select(kind => kind.Name()).ToArray() is [_, ..] absent)
        {
            warn($"These data allow no term of the kind {Phrases.List(absent)} ({Opt.Terms}). A season needs short " +
                "periods over most of a year, weekdays daily values, the past a lag, and the same time a curve on " +
                "the response's clock.");
        }
        bool IsOnOtherScale(int m) =>
            predictors[m].IsPastOf(map.Response.Name) && map.Predictors[m].IsLog != map.Response.IsLog;
        if (Names(IsOnOtherScale) is [_, ..] others)
        {
            warn($"'{map.Response.Name}' and its own past, {Phrases.List(others)}, are on different scales, so the " +
                $"model does not go on from that past. Give {Opt.Log} for each of them, or for none.");
        }
    }

    public static void WarnOfNewSeries(Inputs inputs, Action<string> warn)
    {
        if (Array.ConvertAll(inputs.NewSeries, series => series.Name) is [_, ..] names)
        {
            warn($"The model was not fitted to the series {Phrases.List(names)}. What is usual for a new series is " +
                "taken from its own earlier periods.");
        }
    }

    /// <summary>The jumps are "in" these curves, or "before" them.</summary>
    public static void WarnOfJumps(Inputs inputs, int[] curves, string where, Action<string> warn)
    {
        if (curves.Length > 0)
        {
            warn($"'{inputs.Map.Response.Name}' jumps {where} {inputs.Labels.List(curves)}, by over five times its " +
                "usual large change, as at a share split or a crash. Predictions go on from the last value, and " +
                "take no pattern from the jump.");
        }
    }
}
