using IntervalFda.Bands;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda.Model;

/// <summary>Refuses what cannot be fitted before any work starts.</summary>
internal static class Checks
{
    public static void Level(double level) =>
        ThrowIf(!(level is > 0 and < 1),
            $"The level is {level}. Give a share between 0 and 1, such as 0.95 ({Opt.Level}).");

    public static void Bands(double? level, BandKind? kind, bool simultaneous)
    {
        ThrowIf(level is null && (kind is not null || simultaneous),
            $"Bands need a level, such as 0.95 ({Opt.Level}).");
        Level(level ?? 0.95);
        var maker = kind is null ? null : BandMakers.Of(kind.Value);
        ThrowIf(simultaneous && maker is { OffersSimultaneous: false },
            $"Simultaneous {maker?.Title} bands are not offered. Use {Opt.Bands:conformal}.");
    }

    public static void Bounds((double Low, double High)? bounds) => ThrowIf(bounds is var (low, high) && !(low < high),
        $"The bounds are {bounds?.Low} and {bounds?.High}. Give the least value first, as in {Opt.Bounds:0,100}.");

    public static void Horizon(int horizon) => ThrowIf(horizon is < 1 or > Capacity.Horizon,
        $"The horizon is {horizon}. Give 1 to {Capacity.Horizon} periods ({Opt.Horizon}).");

    public static void Data(IntervalCurves response, IReadOnlyList<IntervalCurves> predictors)
    {
        ArgumentNullException.ThrowIfNull(response);
        ArgumentNullException.ThrowIfNull(predictors);
        ThrowIf(predictors.Count == 0, $"There is no predictor. Give at least one ({Opt.Predictor}).");
        SameCount([response, .. predictors]);
        ThrowIf(response.Levels is not null, $"'{response.Name}' is a factor, and a response needs numbers.");
        ThrowIf(predictors.Any(x => x.Lag?.Periods < 1), $"A lag is under 1 period. Leave it out, or give 1 or more.");
        if (response.Count < 2)
        {
            throw new IntervalFdaException(
                $"'{response.Name}' has {(response.Count == 0 ? "no" : "only 1")} " +
                $"{(response.IsScalar ? "observation" : "curve")}, and a regression needs at least 2. " +
                $"Check the column that tells curves apart ({Opt.Id}).");
        }
        if (response.Groups?.Distinct().Count() == 1)
        {
            throw new IntervalFdaException(
                $"All curves are in the one group '{response.Groups[0]}', so none can be held out or resampled. " +
                $"Give a column with several groups ({Opt.Group}).");
        }
    }

    public static void SameCount(IReadOnlyList<IntervalCurves> variables)
    {
        if (variables.FirstOrDefault(other => other.Count != variables[0].Count) is { } odd)
        {
            throw new IntervalFdaException(
                $"'{variables[0].Name}' has {variables[0].Count} curves but '{odd.Name}' has {odd.Count}. " +
                "Give every variable the same curves, in the same order.");
        }
    }

    public static void Options(FitOptions options, IReadOnlyList<IntervalCurves> variables)
    {
        Ranges(options);
        Combinations(options, variables);
        foreach (string name in options.Bases.Keys.Concat(options.Log))
        {
            ThrowIf(variables.All(variable => variable.Name != name),
                $"An option ({Opt.BasisSize}, {Opt.Log}, …) names '{name}', which is no variable here.",
                $"The variables are {string.Join(", ", variables.Select(v => v.Name).Distinct())}.");
        }
        var logged = variables.FirstOrDefault(x => x.Levels is not null && options.Log.Contains(x.Name));
        ThrowIf(logged is not null, $"'{logged?.Name}' is a factor, and has no logarithm. Drop it from {Opt.Log}.");
        foreach (var basis in options.Bases.Values.Append(options.Basis))
        {
            basis.Check();
        }
        DesignSize(options, new(variables[0], [.. variables.Skip(1)]));
    }

    /// <summary>The limits of the linear methods. A size that smoothing will settle counts as its least.</summary>
    private static void DesignSize(FitOptions options, IntervalData data)
    {
        var methods = options.Method == Method.Auto ? Methods.Contenders(data, options) : [Methods.Of(options.Method)];
        if (!Array.TrueForAll(methods, method => method.Traits.Takes(Abilities.Bases)))
        {
            return;
        }
        if (data.Predictors.FirstOrDefault(Factors.HasManyLevels) is { } factor)
        {
            throw new IntervalFdaException(
                $"'{factor.Name}' has {Factors.CountLevels(factor)} levels, and this method takes " +
                $"{Capacity.BasisSize + 1}. Use {Opt.Method:additive}, or merge levels.");
        }
        int Columns(IntervalCurves x) => x.Levels is null
            ? Math.Min(options.Variables.BasisOf(x).Size ?? 1, x.Times.Length)
            : Factors.CountLevels(x) - 1;
        Capacity.RequireDesign(data.Response.Count, data.Predictors.Sum(Columns));
    }

    private static void Ranges(FitOptions options)
    {
        ThrowIf(options.Estimator is < 0 or > Estimator.Robust, $"There is no estimator {options.Estimator}.");
        ThrowIf(options.Penalty?.Kind is < 0 or > PenaltyKind.Roughness,
            $"There is no penalty kind {options.Penalty?.Kind}.");
        ThrowIf(options.Terms?.All(Enum.IsDefined) == false, $"There is no such kind of term ({Opt.Terms}).");
        ThrowIf(options.Resamples is < 1 or > Capacity.Resamples,
            $"The number of resamples is {options.Resamples}. Give 1 to {Capacity.Resamples:N0} ({Opt.Resamples}).");
        ThrowIf(options.Keep is < 0 or > Capacity.Keep,
            $"The number of kept fits is {options.Keep}. Give 0 to {Capacity.Keep:N0} ({Opt.Keep}).");
        ThrowIf(!Enum.IsDefined(options.Precision), $"There is no precision {options.Precision}.");
        ThrowIf(options.Tolerance is not (null or (> 0 and <= 1)),
            $"The tolerance is {options.Tolerance}. Give a share above 0 and up to 1, such as 0.001",
            $"({Opt.Tolerance}).");
        ThrowIf(options.Bootstrap is not (0 or (>= 19 and <= Capacity.Bootstrap)),
            $"The number of bootstrap replicates is {options.Bootstrap}.",
            $"Give 19 to {Capacity.Bootstrap:N0}, such as 999 ({Opt.Bootstrap}).");
        ThrowIf(options.Components < 1,
            $"The number of components is {options.Components}. Give 1 or more ({Opt.Components}).");
        ThrowIf(options.Penalty?.Lambda is not (null or (>= 0 and <= 1e100)),
            $"The penalty is {options.Penalty?.Lambda}. Give auto or a number from 0 to 1e100 ({Opt.Penalty}).");
    }

    private static void Combinations(FitOptions options, IReadOnlyList<IntervalCurves> variables)
    {
        var traits = Methods.Of(options.Method).Traits;
        string method = traits.Name, estimator = options.Estimator.Name();
        ThrowIf(options.Estimator != Estimator.LeastSquares && !traits.Takes(Abilities.Solvers),
            $"The estimator {estimator} is not offered with the method {method}.",
            $"Use {Opt.Method:flm}, cm, crm or bcrm.");
        ThrowIf(options.Penalty is not null && !traits.Takes(Abilities.Penalty),
            $"A penalty is not offered with the method {method}, which tunes one for each term. Drop {Opt.Penalty}.");
        ThrowIf(options.Terms is not null && !traits.Takes(Abilities.Terms),
            $"A choice of terms is not offered with the method {method}.",
            $"Drop {Opt.Terms}, or use {Opt.Method:additive}.");
        ThrowIf(options.UsesComponents && options.Penalty is not null,
            $"The estimator {estimator} is not offered with a penalty: its components do that job.",
            $"Drop {Opt.Penalty}.");
        ThrowIf(options.Estimator == Estimator.Robust && options.Penalty is { Lambda: null },
            $"The estimator robust is not offered with {Opt.Penalty:auto}, which wild curves would mislead.",
            $"Give the penalty as a number.");
        ThrowIf(!options.UsesComponents && options.Components is not null,
            $"Only pcr and pls have components. Drop {Opt.Components}, or add {Opt.Estimator:pcr}.");
        ThrowIf(options.Tolerance is not null && !traits.Takes(Abilities.Tolerance),
            $"A tolerance is not offered with the method {method}, which does not resample. Drop {Opt.Tolerance}.");
        ThrowIf((options.GivenFast == true || options.Precision == Precision.Single) && !traits.Takes(Abilities.Tolerance),
            $"The method {method} does not resample. Drop {Opt.Fast} and {Opt.Precision}, or use {Opt.Method:mcm}.");
        ThrowIf(!traits.Takes(Abilities.Curves) && !variables.All(variable => variable.IsScalar),
            $"The method {method} is offered for scalar intervals only. Use {Opt.Method:crm} for curves.");
        ThrowIf(options.Penalty?.Kind == PenaltyKind.Roughness && variables.Skip(1).All(variable => variable.IsScalar),
            $"A roughness penalty is not offered when every predictor is a scalar. Use {Opt.PenaltyOn:size}.");
    }
}
