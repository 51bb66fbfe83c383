using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;

namespace IntervalFda;

/// <summary>What to compare, and how.</summary>
public sealed record EvaluationOptions
{
    /// <summary>How each method is fitted. Its own method and bootstrap are not used.</summary>
    public FitOptions Fit { get; init; } = new();

    /// <summary>
    /// The regressions. For curves they are by default all that suit the data, and one that then cannot be fitted is
    /// left out with a warning. For series there are none by default.
    /// </summary>
    public IReadOnlyList<Method>? Methods { get; init; }

    /// <summary>
    /// For series, how the dynamic model is fitted. It takes part if this is set, or if there are no
    /// <see cref="Methods"/>.
    /// </summary>
    public DynamicOptions? Dynamic { get; init; }

    /// <summary>Predictions that were made elsewhere, to be scored beside the methods on the same points.</summary>
    public IReadOnlyList<OwnPredictions> Compare { get; init; } = [];

    /// <summary>
    /// For series within the day: each period is forecast at this time on the last open day before it, from the rows
    /// with earlier times. By default, as with 00:00, it is forecast when it begins.
    /// </summary>
    public TimeOnly? Origin { get; init; }

    /// <summary>By default forward in time for dated curves, and otherwise 20 random splits.</summary>
    public Validation? Validation { get; init; }

    /// <summary>The level of the bands, or null for none.</summary>
    public double? Level { get; init; } = 0.95;

    /// <summary>The kind of the bands; each method's usual kind by default. Only MCM has MCM bands.</summary>
    public BandKind? Bands { get; init; }

    /// <summary>See <see cref="PredictOptions.Simultaneous"/>.</summary>
    public bool Simultaneous { get; init; }

    /// <summary>See <see cref="PredictOptions.Bounds"/>.</summary>
    public (double Low, double High)? Bounds { get; init; }

    /// <summary>
    /// For series and with lags, how many periods ahead each period is forecast; 1 by default. A forecast whose
    /// origin would lie in the training data is not scored.
    /// </summary>
    public int Horizon { get; init; } = 1;

    /// <summary>Whether to fill <see cref="MethodScores.Predictions"/>, which takes memory for every split.</summary>
    public bool KeepPredictions { get; init; }

    /// <summary>Keeps the predictions of this many splits in any case, which may be enough for figures.</summary>
    internal int KeptSplits { get; init; }

    /// <summary>
    /// Leaves without bands the methods that <see cref="Bands"/> is not meant for, as the paper's study does.
    /// </summary>
    internal bool OnlyAskedBands { get; init; }

    /// <summary>Whether nobody named the methods, so that one which refuses the data is only left out.</summary>
    internal bool TriesAll { get; init; }

    internal bool Keeps(int split) => KeepPredictions || split < KeptSplits;

    /// <summary>An option that only some of the methods take is for those alone.</summary>
    internal FitOptions For(Method method) => Fit with
    {
        Method = method,
        Bootstrap = 0,
        Tolerance = method.Takes(Abilities.Tolerance) ? Fit.Tolerance : null,
        GivenFast = IsForOthers(method, Abilities.Tolerance) ? null : Fit.GivenFast,
        GivenPrecision = IsForOthers(method, Abilities.Tolerance) ? null : Fit.GivenPrecision,
        Estimator = IsForOthers(method, Abilities.Solvers) ? Estimator.LeastSquares : Fit.Estimator,
        Components = IsForOthers(method, Abilities.Solvers) ? null : Fit.Components,
        Penalty = IsForOthers(method, Abilities.Penalty) ? null : Fit.Penalty,
        Terms = IsForOthers(method, Abilities.Terms) ? null : Fit.Terms,
    };

    private bool IsForOthers(Method method, Abilities ability) =>
        !method.Takes(ability) && Methods!.Any(other => other.Takes(ability));
}
