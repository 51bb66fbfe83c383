using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;

namespace IntervalFda.Estimators;

/// <summary>What an estimator made of its training data. Its curves are on the model's scale, and may cross.</summary>
internal abstract record MethodFit(MethodTraits Traits, ModelFrame Frame, ModelEquation[] Equations)
{
    public virtual Estimator Solver => Estimator.LeastSquares;

    public virtual PenaltyKind? Penalty => null;

    /// <summary>The resamples, if it is their mean.</summary>
    public MonteCarloSummary? MonteCarlo { get; init; }

    /// <summary>How its method was chosen, if it was.</summary>
    public Selection? Selection { get; init; }

    /// <summary>Null after loading a file that does not hold the training data.</summary>
    public Training? Training { get; init; }

    /// <summary>Whether its curves follow each other, so that it can forecast.</summary>
    public bool HasLags { get; init; }

    /// <summary>How much each term does, if the fit weighs its terms against each other.</summary>
    public TermSummary[] Summaries { get; init; } = [];

    /// <summary>All that was estimated, with a column for each function of the response's time.</summary>
    public abstract Matrix Coefficients();

    /// <summary>Where the intercepts and the slopes are among the coefficients.</summary>
    public abstract TermLayout[] Terms();

    public MethodFit With(History? history) =>
        this with { Training = Training! with { History = history }, HasLags = history?.HasLags == true };

    /// <summary>The same fit, with what these earlier curves show of series that it was not fitted to.</summary>
    public virtual MethodFit WithHistory(IReadOnlyList<IntervalCurves> predictors, CancellationToken cancellation) =>
        this;

    /// <summary>The predictors are in the frame's order, and the times are inside the response's domain.</summary>
    public abstract RawPrediction Predict(IReadOnlyList<IntervalCurves> predictors, double[] times, Job job);

    /// <summary>What its confidence intervals are centred on; null if its method has none that hold.</summary>
    public virtual UnshrunkFit? Unshrunk(Design design, CancellationToken cancellation) => null;

    /// <summary>Its equations as plain regressions of one row a curve, on which effects are tested.</summary>
    public abstract TestEquation[] TestEquations(Design design);

    /// <summary>Says what might do better. It is for a single fit, since an evaluation measures instead.</summary>
    public virtual void Advise(Design design, Action<string> warn)
    {
    }

    /// <summary>Nothing of its <see cref="Training"/> is written.</summary>
    public abstract void Write(FieldWriter file);
}

/// <summary>Predicted curves before crossed limits are swapped.</summary>
/// <param name="Curves">On the model's scale.</param>
/// <param name="ReplicateRows">For a mean of resamples, the rows that turn one of them into these predictions.</param>
internal sealed record RawPrediction(Limits<double[,]> Curves, Limits<Matrix>? ReplicateRows = null);
