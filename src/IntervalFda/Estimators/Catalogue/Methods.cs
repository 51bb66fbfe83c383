using IntervalFda.Estimators.Additive;
using IntervalFda.Estimators.Linear;
using IntervalFda.Estimators.MonteCarlo;

namespace IntervalFda.Estimators.Catalogue;

/// <summary>The table of methods.</summary>
internal static class Methods
{
    private const Abilities Plain = Abilities.Curves | Abilities.Penalty | Abilities.Solvers;
    private const Abilities Resampled = Abilities.Curves | Abilities.Penalty | Abilities.Tolerance;
    private const Abilities Termwise = Abilities.Curves | Abilities.Terms | Abilities.AdaptiveBands;

    private static readonly LinearEstimator
        Flm = new(new(Method.Flm, "flm", Plain), EquationSystem.EachLimit),
        Cm = new(new(Method.Cm, "cm", Plain), EquationSystem.Centres),
        Crm = new(new(Method.Crm, "crm", Plain), EquationSystem.Separate),
        Bcrm = new(new(Method.Bcrm, "bcrm", Plain), EquationSystem.Joint);

    public static MonteCarloEstimator Mcm { get; } = new(new(Method.Mcm, "mcm", Resampled));

    /// <summary>In the order in which an evaluation lists them.</summary>
    public static IEstimator[] All { get; } =
    [
        Flm,
        Cm,
        Crm,
        new ConstrainedEstimator(new(Method.Ccrm, "ccrm", Abilities.Penalty)),
        Bcrm,
        Mcm,
        new AutomaticEstimator(
            new(Method.Auto, "auto", Resampled) { FewestCurves = Tuner.FewestCurves }, [Flm, Cm, Crm, Bcrm, Mcm]),
        new AdditiveEstimator(new(Method.Additive, "additive", Termwise) { FewestCurves = Tuner.FewestCurves }),
    ];

    /// <summary>In the order of <see cref="Method"/>.</summary>
    public static string[] Names => [.. All.Select(x => x.Traits).OrderBy(x => x.Method).Select(x => x.Name)];

    public static IEstimator Of(Method method) =>
        Array.Find(All, estimator => estimator.Traits.Method == method)
        ?? throw new InvalidOptionException($"There is no method {method}.");

    public static string Name(this Method method) => Of(method).Traits.Name;

    public static bool Takes(this Method method, Abilities wanted) => Of(method).Traits.Takes(wanted);
}
