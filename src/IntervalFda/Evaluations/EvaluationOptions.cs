using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Evaluations;

namespace IntervalFda;

/// <summary>What to compare, and how.</summary>
public sealed record EvaluationOptions
{
    /// <summary>How each method is fitted. Its own method and bootstrap are not used.</summary>
    public FitOptions Fit { get; init; } = new();

    /// <summary>By default all that suit the data. One that then cannot be fitted is left out with a warning.</summary>
    public IReadOnlyList<Method>? Methods { get; init; }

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
    /// With lags, how many periods ahead each test curve is forecast; 1 by default. The first test curves of each
    /// series, whose origin would lie in the training data, are not scored.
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

    /// <summary>How each method forecasts a round.</summary>
    internal Func<Method, IForecaster> ForecasterOf { get; init; } = method => new RegressionForecaster(method);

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
