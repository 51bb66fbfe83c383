using IntervalFda.Compute.Runs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Tunes a design's penalties on its first batch of levels, and solves it on all of them. Only the first batch's
/// moments are kept. The others' are summed twice: to eliminate their levels, and to find those levels' coefficients.
/// </summary>
internal sealed class PenalisedSolver
{
    /// <summary>The share of the tuning that summing the folds' moments takes.</summary>
    private const double MomentsShare = 0.3;

    private readonly AdditiveDesign design;
    private readonly Target target;
    private readonly FoldPlan plan;
    private readonly ArrowMatrix[] firstBatch;

    /// <summary>Sums the first batch's moments.</summary>
    public PenalisedSolver(AdditiveDesign design, Target target, FoldPlan plan, Job job)
    {
        (this.design, this.target, this.plan) = (design, target, plan);
        firstBatch = Moments(0, job);
    }

    private int Unknowns => design.Unknowns.Length;

    /// <summary>A regression for each set of folds, and for the first set each term's degrees of freedom.</summary>
    public static (AdditiveRegression[] Fits, double[][] Freedoms) Fit(
        AdditiveDesign design, Target target, FoldPlan plan, int[][] sets, Job job)
    {
        var solver = new PenalisedSolver(design, target, plan, job.Stage(0, MomentsShare));
        double[][] penalties = solver.Search().Run(job.Stage(MomentsShare, 1));
        return solver.Solve(sets, penalties, job with { Progress = null });
    }

    public PenaltySearch Search()
    {
        var splits = plan.Tested.Select(f => (Sum(firstBatch, plan.Before(f)), firstBatch[f]));
        double[] diagonal = Array.ConvertAll(Arrays.Indices(Unknowns), n => firstBatch.Sum(fold => fold.Diagonal(n)));
        int curves = plan.Folds.Sum(fold => design.InBatch(0, fold).Length);
        return new(design.Unknowns, diagonal, [.. splits], curves, worth: target.Weights is null ? 1.0 / curves : 1);
    }

    public (AdditiveRegression[] Fits, double[][] Freedoms) Solve(int[][] sets, double[][] penalties, Job job)
    {
        Equations[] OfSet(int set) =>
            [.. penalties.Select((penalty, part) => new Equations(design, part, penalty, countsFreedom: set == 0))];
        Equations[][] systems = Array.ConvertAll(Arrays.Indices(sets.Length), OfSet);
        void Pass(IEnumerable<int> batches, Action<Equations, int, ArrowMatrix, ArrowMatrix> step)
        {
            foreach (int batch in batches)
            {
                var folds = batch == 0 ? firstBatch : Moments(batch, job);
                job.Each(sets.Length, (n, _) =>
                {
                    ArrowMatrix moments = Sum(folds, sets[n]), factor = moments.Empty();
                    Array.ForEach(systems[n], system => step(system, batch, moments, factor));
                    return n;
                });
            }
        }

        var others = Enumerable.Range(1, design.Batches - 1);
        Pass(others, (system, _, moments, factor) => system.Eliminate(moments, factor));
        Pass([0], (system, _, moments, factor) => system.SolveFirst(moments, factor));
        Pass(others, (system, batch, moments, factor) => system.SolveLevels(batch, moments, factor));
        AdditiveTerm[] terms = [.. design.Terms.Select(data => data.Term)];
        AdditiveRegression Join(Equations[] parts) => new(terms, design.Basis, [.. parts.Select(x => x.Coefficients)]);
        return (Array.ConvertAll(systems, Join), Array.ConvertAll(systems[0], system => system.Freedoms));
    }

    private static ArrowMatrix Sum(ArrowMatrix[] folds, int[] chosen) =>
        ArrowMatrix.Sum(Array.ConvertAll(chosen, f => folds[f]));

    private ArrowMatrix[] Moments(int batch, Job job) =>
        job.Each(plan.Folds.Length, (f, inner) => design.Moments(batch, plan.Folds[f], target, inner.Cancellation));

    /// <summary>The equations of one part on one set of folds. Each step overwrites its factor.</summary>
    private sealed class Equations(AdditiveDesign design, int part, double[] penalty, bool countsFreedom)
    {
        private readonly BlockSolver solver = new(part, penalty);
        private PaddedMatrix? inverse;

        public Matrix Coefficients { get; } =
            Matrices.Zero(design.Terms.Sum(data => data.Term.Rows), design.Basis.ColumnCount);

        /// <summary>Each term's part of the trace of (ZᵀZ + P)⁻¹ZᵀZ = I − (ZᵀZ + P)⁻¹P.</summary>
        public double[] Freedoms { get; } = new double[design.Terms.Count()];

        public void Eliminate(ArrowMatrix moments, ArrowMatrix factor) => solver.Eliminate(moments, factor);

        public void SolveFirst(ArrowMatrix moments, ArrowMatrix factor)
        {
            solver.SolveFirst(moments, factor);
            inverse = countsFreedom ? factor.InverseOfShared(penalty.Length) : null;
            Keep(0, factor);
        }

        public void SolveLevels(int batch, ArrowMatrix moments, ArrowMatrix factor)
        {
            solver.SolveBlocks(moments, factor);
            Keep(batch, factor);
        }

        private void Keep(int batch, ArrowMatrix factor)
        {
            double[]? variances = inverse is null ? null : factor.InverseDiagonal(inverse);
            foreach (var (column, row) in design.RowsOf(batch))
            {
                var unknown = design.Unknowns[column];
                Coefficients.At(row, unknown.Cosine, solver.Solution[column]);
                Freedoms[unknown.Term] += variances is null ? 0 : Math.Max(0, 1 - penalty[column] * variances[column]);
            }
        }
    }
}
