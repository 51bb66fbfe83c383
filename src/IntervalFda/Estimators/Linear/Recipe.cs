using IntervalFda.Compute;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>A way to fit with nothing left to choose.</summary>
/// <param name="Method">Whose recipe it is.</param>
/// <param name="Solver">How the equations are solved.</param>
/// <param name="Penalty">What is penalised, if anything is.</param>
/// <param name="Tuning">For each equation its λ, or its number of components.</param>
internal sealed record Recipe(LinearEstimator Method, Estimator Solver, PenaltyKind? Penalty, double[] Tuning)
{
    /// <summary>Present once MCM's fast estimator has found them, for its refits. They are not saved.</summary>
    public ControlWeights? ControlWeights { get; init; }

    public EquationSystem System => Method.System;

    public bool UsesComponents => Solver is Estimator.Pcr or Estimator.Pls;

    public bool IsRegularised => Penalty is not null || UsesComponents;

    public static Recipe Read(FieldReader file, LinearEstimator method)
    {
        var solver = (Estimator)file.Choice(Names.Estimators);
        return new(method, solver, Names.ReadPenalty(file), file.Numbers(method.System.Equations.Length));
    }

    public void Write(FieldWriter file)
    {
        file.Text(Solver.Name());
        file.Text(Penalty?.Name() ?? "");
        file.Numbers(Tuning);
    }

    /// <summary>An equation's solutions for every tuning. For MCM they approximate the mean of its fits.</summary>
    public SolutionPath Path(Design design, int equation)
    {
        var (response, inputs) = System.Equations[equation];
        var key = new PathKey(
            Method.GetType(), inputs[0], inputs.Length, Penalty, UsesComponents,
            Solver == Estimator.Pls ? response : null);
        return design.Memo.Once(key, () => Decompose(design, response, inputs));
    }

    /// <summary>What the user is told of an equation. The columns are those of one part of all predictors.</summary>
    public ModelEquation Describe(int equation, int columns, int rank, Matrix covariance)
    {
        var (response, inputs) = System.Equations[equation];
        return new(response, inputs, columns * inputs.Length, rank, covariance)
        {
            Lambda = Penalty is null ? null : Tuning[equation],
            Components = UsesComponents ? (int)Tuning[equation] : null,
        };
    }

    private SolutionPath Decompose(Design design, IntervalPart response, IntervalPart[] inputs)
    {
        Matrix z = design.Centred.Z.Parts(inputs), normal = Method.NormalMatrix(design, z);
        double tolerance = design.RankTolerance;
        return (Solver, Penalty) switch
        {
            (Estimator.Pls, _) =>
                Solvers.Pls(z, normal, design.Centred.C.Part(response).Times(design.Metric), tolerance),
            (Estimator.Pcr, _) => Solvers.Pcr(z, normal, tolerance),
            (_, { } kind) => Solvers.Ridge(z, normal, Penalties.Of(design, inputs, kind)),
            _ => Solvers.LeastSquares(z, normal, DesignBlock.UnitScales(DesignBlock.AllOf(design, inputs)), tolerance),
        };
    }

    /// <summary>
    /// All that a path depends on. CM and CRM share that of the centres, and BCRM's equations share one.
    /// </summary>
    private sealed record PathKey(
        Type Kind, IntervalPart FirstInput, int Inputs, PenaltyKind? Penalty, bool HasComponents, IntervalPart? Target);
}
