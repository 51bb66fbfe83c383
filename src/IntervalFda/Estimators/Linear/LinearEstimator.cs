using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>
/// The paper's regression of basis coefficients, B̂ = (ZᵀZ + λP)⁺ZᵀC for each equation of a system. As it stands it is
/// FLM, CM, CRM or BCRM.
/// </summary>
internal class LinearEstimator(MethodTraits traits, EquationSystem system) : IEstimator
{
    /// <summary>
    /// Without a closed form, up to this many curves or groups are left out one by one, and more in folds.
    /// </summary>
    private const int MostSingles = 40, Folds = 10;

    /// <summary>Fewer where each fold is tuned anew, which is slower.</summary>
    private const int TunedFolds = 5;

    /// <summary>Enough plain resamples to put a refit's Monte Carlo error far below a residual.</summary>
    private const int HeldOutResamples = 128;

    public MethodTraits Traits => traits;

    public EquationSystem System => system;

    /// <summary>Whether its fit is its solution path's, so that leaving a curve out has a closed form.</summary>
    public virtual bool FollowsPath => true;

    public virtual Workload Workload(IntervalData data, FitOptions options) => default;

    public virtual Matrix NormalMatrix(Design design, Matrix z) => z.TransposeTimes(z);

    public MethodFit Fit(Design design, FitOptions options, Job job) =>
        Fit(design, new Tuner(design, options, job.Cancellation).Tune(this, options.Penalty), options, job);

    public LinearFit Fit(Design design, Recipe recipe, FitOptions options, Job job)
    {
        var (estimate, resampling) = Solve(design, recipe, options, job);
        recipe = recipe with { ControlWeights = resampling?.ControlWeights };
        var fitted = estimate.Predict(design.Data.Z);
        if (!double.IsFinite(fitted.Lower.SquaredNorm() + fitted.Upper.SquaredNorm()))
        {
            throw new IntervalFdaException("The fit overflows. Rescale the data to ordinary magnitudes.");
        }

        int columns = design.Predictors.Sum(predictor => predictor.Variable.Basis.Size);
        var plain = recipe with { Solver = Estimator.LeastSquares, Penalty = null };
        var equations = Array.ConvertAll(Arrays.Indices(system.Equations.Length), e => recipe.Describe(
            e, columns, resampling?.LowestRank ?? plain.Path(design, e).Rank, estimate.ResidualCovariance(design, e)));
        Overfitting.WarnIfWild(design, recipe, job.Warn);
        LostRank.Warn(design, recipe, equations, job.Warn);

        // The caller may dispose its back end before the held-out predictions are wanted.
        int threads = job.Engine.Threads;
        int resamples = resampling?.ResamplesAsGoodAs(Math.Min(resampling.Resamples, HeldOutResamples)) ?? 0;
        Limits<double[,]> OnGrid(Limits<Matrix> rows) => LinearFit.OnGrid(design.Response.Variable, rows);
        Limits<double[,]> HeldOutCurves(CancellationToken cancellation)
        {
            lock (design)
            {
                return OnGrid(HeldOut(design, recipe, options.Seed, resamples, Job.OnCpu(threads, cancellation)));
            }
        }

        return new(design.Frame, equations, recipe, estimate)
        {
            MonteCarlo = resampling,
            Training = new(design.Response.Observed, new(_ => OnGrid(fitted)), new(HeldOutCurves)),
        };
    }

    /// <summary>Each training curve as predicted by a fit that was also tuned without it.</summary>
    public Limits<double[,]> HeldOutOfTuning(Design design, FitOptions options, Job job)
    {
        Estimate Tuned(Design part) =>
            Sketch(part, new Tuner(part, options, job.Cancellation).Tune(this, options.Penalty), job);
        var heldOut = InFolds(design, design.Groups.Folds(TunedFolds, options.Seed), Tuned, job);
        return LinearFit.OnGrid(design.Response.Variable, heldOut);
    }

    /// <summary>The estimate alone, as for a fold.</summary>
    public virtual Estimate Refit(Design design, Recipe recipe, ulong seed, int resamples, Job job) =>
        OneShot.Fit(design, recipe, job.Cancellation);

    /// <summary>An estimate that makes no draws, to compare methods by. MCM's is near the mean of its fits.</summary>
    public Estimate Sketch(Design design, Recipe recipe, Job job) => Traits.Takes(Abilities.Tolerance)
        ? OneShot.Fit(design, recipe, job.Cancellation)
        : Refit(design, recipe, seed: 0, resamples: 0, job);

    public virtual MethodFit Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int curves) =>
        LinearFit.Read(file, Recipe.Read(file, this), response, predictors, curves);

    protected virtual (Estimate Estimate, MonteCarloSummary? Resampling) Solve(
        Design design, Recipe recipe, FitOptions options, Job job) =>
        (Refit(design, recipe, options.Seed, resamples: 0, job), null);

    /// <summary>Each training curve's coefficients, as predicted without it and its group.</summary>
    private Limits<Matrix> HeldOut(Design design, Recipe recipe, ulong seed, int resamples, Job job)
    {
        var groups = design.Groups;
        bool hasClosedForm = FollowsPath && recipe.Solver == Estimator.LeastSquares && groups.IsSingles;
        bool leavesTooFew = design.Count - groups.Members.Max(group => group.Length) < 2;
        if (hasClosedForm || leavesTooFew)
        {
            return Trial.LeaveOneOut(design).Predict(recipe);
        }
        int folds = groups.Count <= MostSingles ? groups.Count : Folds;
        return InFolds(design, groups.Folds(folds, seed), part => Refit(part, recipe, seed, resamples, job), job);
    }

    private static Limits<Matrix> InFolds(Design design, Split[] folds, Func<Design, Estimate> fit, Job job)
    {
        var heldOut = design.Data.C.Select(limit => limit.Clone());
        foreach (var (train, test) in folds)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            var predicted = fit(design.Subset(train)).Predict(design.Take(test).Z);
            for (int n = 0; n < test.Length; n++)
            {
                heldOut.Lower.SetRow(test[n], predicted.Lower.Row(n));
                heldOut.Upper.SetRow(test[n], predicted.Upper.Row(n));
            }
        }
        return heldOut;
    }
}
