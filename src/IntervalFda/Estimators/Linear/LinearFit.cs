using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>A fit of one of the paper's methods.</summary>
internal sealed record LinearFit(ModelFrame Frame, ModelEquation[] Equations, Recipe Recipe, Estimate Estimate)
    : MethodFit(Recipe.Method.Traits, Frame, Equations)
{
    public override Estimator Solver => Recipe.Solver;

    public override PenaltyKind? Penalty => Recipe.Penalty;

    public static LinearFit Read(
        FieldReader file, Recipe recipe, ModelVariable response, ModelVariable[] predictors, int curves)
    {
        int size = response.Basis.Size, columns = ModelVariable.InDesign(predictors).Sum(m => predictors[m].Basis.Size);
        var pivot = new DesignRows(file.Limits(1, columns), file.Limits(1, size));
        var slopes = new Matrix[recipe.Tuning.Length];
        var equations = new ModelEquation[slopes.Length];
        for (int e = 0; e < slopes.Length; e++)
        {
            slopes[e] = file.Matrix(columns * recipe.System.Equations[e].Inputs.Length, size);
            int rank = file.Int(0, slopes[e].RowCount);
            equations[e] = recipe.Describe(e, predictors.Sum(x => x.Basis.Size), rank, file.Matrix(size, size));
        }
        // Before version 3 the training data stood here.
        var observed = file.Version < 3 ? Training.ReadObserved(file, curves, response.Grid.Count) : null;
        var frame = ModelFrame.Read(file, response, predictors, curves);
        Deferred<Limits<double[,]>> Curves() => new(OnGrid(response, file.Limits(curves, size)));
        return new(frame, equations, recipe, new(recipe.System, pivot, slopes))
        {
            Training = observed is null ? null : new(observed, Curves(), Curves()),
        };
    }

    public static Limits<double[,]> OnGrid(ModelVariable response, Limits<Matrix> coefficients) =>
        coefficients.Select(limit => limit.ToCurves(response.Smoother.Values));

    public override void Write(FieldWriter file)
    {
        Recipe.Write(file);
        file.Limits(Estimate.Pivot.Z);
        file.Limits(Estimate.Pivot.C);
        for (int e = 0; e < Equations.Length; e++)
        {
            file.Matrix(Estimate.Slopes[e]);
            file.Int(Equations[e].Rank);
            file.Matrix(Equations[e].Covariance);
        }
        Frame.Write(file);
        MonteCarlo?.Write(file);
    }

    public override Matrix Coefficients() => Estimate.Stacked();

    public override TermLayout[] Terms() => LinearTerms.Of(this);

    public override RawPrediction Predict(IReadOnlyList<IntervalCurves> predictors, double[] times, Job job)
    {
        var smoothers = Array.ConvertAll(Frame.Predictors, predictor => new NewCurves(predictor));
        var blocks = Array.ConvertAll(
            ModelVariable.InDesign(Frame.Predictors), m => smoothers[m].Block(predictors[m], job.Warn));
        var z = Limits.Of(side => Matrices.SideBySide(Array.ConvertAll(blocks, block => block[side])));
        Matrix values = Frame.Response.Basis.Values(times);
        var curves = Estimate.Predict(z).Select(limit => limit.ToCurves(values));
        return new(curves, MonteCarlo is null ? null : ReplicateRows(z, Estimate.Pivot.Z, Frame.IsScalar));
    }

    /// <summary>
    /// Rows that turn one resample's fit into predicted coefficients, less a constant. Only the classical model for
    /// scalars uses each resample's own intercept.
    /// </summary>
    public static Limits<Matrix> ReplicateRows(Limits<Matrix> z, Limits<Matrix> origins, bool isScalar) =>
        z.Zip(origins, (rows, origin) =>
        {
            Matrix intercepts = Matrices.Create(rows.RowCount, 2, (_, k) => isScalar && k == 0 ? 1 : 0);
            return Matrices.SideBySide([isScalar ? rows : rows.MinusRow(origin), intercepts]);
        });

    public override UnshrunkFit Unshrunk(Design design, CancellationToken cancellation) =>
        new PlainForm(design, Recipe, cancellation).Unshrunk();

    public override TestEquation[] TestEquations(Design design) =>
        new PlainForm(design, Recipe, default).TestEquations();

    public override void Advise(Design design, Action<string> warn) => Overfitting.SuggestPenalty(design, Recipe, warn);
}
