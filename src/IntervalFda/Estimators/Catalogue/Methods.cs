using IntervalFda.Curves;
using IntervalFda.Estimators.Additive;
using IntervalFda.Estimators.Linear;
using IntervalFda.Estimators.MonteCarlo;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Catalogue;

/// <summary>The table of methods.</summary>
internal static class Methods
{
    private const Abilities Linear = Abilities.Bases | Abilities.Penalty | Abilities.Intervals;
    private const Abilities Plain = Linear | Abilities.Curves | Abilities.Solvers;
    private const Abilities Resampled = Linear | Abilities.Curves | Abilities.Tolerance;
    private const Abilities Termwise = Abilities.Curves | Abilities.Terms;

    public static MonteCarloEstimator Mcm { get; } = new(new(Method.Mcm, "mcm", Resampled));

    /// <summary>In the order in which an evaluation lists them.</summary>
    public static IEstimator[] All { get; } =
    [
        new LinearEstimator(new(Method.Flm, "flm", Plain), EquationSystem.EachLimit),
        new LinearEstimator(new(Method.Cm, "cm", Plain), EquationSystem.Centres),
        new LinearEstimator(new(Method.Crm, "crm", Plain), EquationSystem.Separate),
        new ConstrainedEstimator(new(Method.Ccrm, "ccrm", Linear)),
        new LinearEstimator(new(Method.Bcrm, "bcrm", Plain), EquationSystem.Joint),
        Mcm,
        new AutomaticEstimator(
            new(Method.Auto, "auto", Plain | Resampled | Termwise) { FewestCurves = FoldPlan.FewestCurves }),
        new AdditiveEstimator(new(Method.Additive, "additive", Termwise) { FewestCurves = FoldPlan.FewestCurves }),
    ];

    /// <summary>In the order of <see cref="Method"/>.</summary>
    public static string[] Names => [.. All.Select(x => x.Traits).OrderBy(x => x.Method).Select(x => x.Name)];

    public static IEstimator Of(Method method) =>
        Array.Find(All, estimator => estimator.Traits.Method == method)
        ?? throw new InvalidOptionException($"There is no method {method}.");

    /// <summary>
    /// What <see cref="Method.Auto"/> compares: the methods that suit the data and the estimator, and unless it was
    /// asked for by name, that take every given option. A bootstrap needs intervals, unless Terms rules them out.
    /// </summary>
    public static IEstimator[] Contenders(IntervalData data, FitOptions options)
    {
        var needed = options.NamesMethod ? options.Needs & Abilities.Solvers : options.Needs;
        needed |= data.Predictors.Append(data.Response).All(x => x.IsScalar) ? Abilities.None : Abilities.Curves;
        needed |= options.Bootstrap > 0 && !needed.HasFlag(Abilities.Terms) ? Abilities.Intervals : Abilities.None;
        return Array.FindAll(All, method => method is not AutomaticEstimator && method.Traits.Takes(needed));
    }

    /// <summary>Names the method where the options leave one, or the curves are too few to compare any.</summary>
    public static FitOptions Settled(IntervalData data, FitOptions options)
    {
        if (options.NamesMethod)
        {
            return options;
        }
        Method[] left = Array.ConvertAll(Contenders(data, options), method => method.Traits.Method);
        InvalidOptionException.ThrowIf(left.Length == 0,
            $"No method takes all of these options. Resampling ({Opt.Resamples}, {Opt.Keep}, {Opt.Tolerance}, a",
            $"GPU) is for mcm, {Opt.Terms} for additive, and {Opt.Estimator} for flm, cm, crm and bcrm.",
            $"Drop some, or name the method ({Opt.Method}).");
        bool canCompare = Grouping.ByGroup(data.Response).Count >= FoldPlan.FewestCurves;
        return left is [var only] ? options with { Method = only }
            : canCompare ? options
            : options with { Method = Method.Crm };
    }

    public static string Name(this Method method) => Of(method).Traits.Name;

    public static bool Takes(this Method method, Abilities wanted) => Of(method).Traits.Takes(wanted);
}
