using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>One regression of both parts of a response, from its data to its tuned fit.</summary>
internal sealed class TunedRegression
{
    /// <summary>The share of the progress that summing the folds' moments takes.</summary>
    private const double MomentsShare = 0.3;

    private readonly AdditiveDesign design;
    private readonly double[][,] response;
    private readonly double[]? weights;
    private readonly double[] offsets;
    private readonly double[][] penalties;
    private readonly FoldPlan plan;
    private readonly ArrowMatrix[] folds;
    private readonly ArrowMatrix total;

    public TunedRegression(AdditiveDesign design, Target target, FoldPlan plan, Job job)
    {
        (this.design, this.plan, weights) = (design, plan, target.Weights);
        // A change is shrunk toward none, and a level toward its mean.
        offsets = Array.ConvertAll(target.Parts, part => target.IsChange ? 0 : Gaps.MeanOfLast(part.Flat()));
        response = [.. target.Parts.Select((part, p) => part.Map(value => value - offsets[p]))];
        folds = job.Stage(0, MomentsShare).Each(
            plan.Folds.Length, (f, inner) => design.Moments(plan.Folds[f], response, weights, inner.Cancellation));
        total = Sum(folds);
        var splits = plan.Tested.Select(f => (Before(f), folds[f]));
        Search = new(design.Unknowns, total, [.. splits], Curves, isFirm: weights is not null);
        penalties = Search.Run(job.Stage(MomentsShare, 1));
        Regression = Solve(total);
        Fitted = Regression.Zero(Curves);
        Predict(Regression, Arrays.Indices(Curves), Fitted);
    }

    public AdditiveRegression Regression { get; }

    public double[][,] Fitted { get; }

    public PenaltySearch Search { get; }

    private int Curves => response[0].GetLength(0);

    /// <summary>Under the same penalties.</summary>
    public AdditiveRegression Refit(int[] curves, CancellationToken cancellation) =>
        Solve(design.Moments(curves, response, weights, cancellation));

    /// <summary>Each fold as predicted from all the others, so that the first has predictions too.</summary>
    public double[][,] HeldOut(Job job) => PredictFolds(Arrays.Indices(folds.Length), Without, job);

    /// <summary>Each tested fold as predicted from the folds that the plan allows it.</summary>
    public double[][,] Validated(Job job) => PredictFolds(plan.Tested, Before, job);

    public TermSummary[] Summaries(string prefix, Job job)
    {
        double[][] freedoms = job.Each(penalties.Length, (p, _) => DegreesOfFreedom(penalties[p]));
        double[][,] explained = Array.ConvertAll(Fitted, Departures);
        TermData[] terms = [.. design.Terms];
        double[][] shares = job.Each(terms.Length, (t, _) =>
        {
            double[][,] effects = Regression.Zero(Curves);
            Regression.AddEffect(t, terms[t], Arrays.Indices(Curves), effects);
            return effects.Zip(explained, Share).ToArray();
        });
        return
        [
            .. from p in Arrays.Indices(penalties.Length)
               from t in Arrays.Indices(terms.Length)
               let term = terms[t].Term
               select new TermSummary(Channel.Parts[p], term.Kind, prefix + term.Name, freedoms[p][t], shares[t][p])
               {
                   UsesLaterTimes = term.UsesLaterTimes,
               },
        ];
    }

    private static ArrowMatrix Sum(ArrowMatrix[] parts)
    {
        var sum = parts[0].Empty();
        foreach (var part in parts)
        {
            sum.Add(part);
        }
        return sum;
    }

    /// <summary>From the mean curve, which is the intercept's and explains nothing of how curves differ.</summary>
    private static double[,] Departures(double[,] curves) =>
        curves.MinusRow(Gaps.AsZeros(curves).Mean().Row(0).ToArray());

    private static double Share(double[,] effect, double[,] explained)
    {
        double variance = Spans.Dot(explained.Flat(), explained.Flat());
        return variance > 0 ? Spans.Dot(Departures(effect).Flat(), explained.Flat()) / variance : 0;
    }

    private ArrowMatrix Without(int fold) => Sum([.. folds.Where((_, f) => f != fold)]);

    private ArrowMatrix Before(int fold) => Sum(Array.ConvertAll(plan.Before(fold), f => folds[f]));

    private double[][,] PredictFolds(int[] tested, Func<int, ArrowMatrix> training, Job job)
    {
        double[][,] sums = Regression.Zero(Curves);
        job.Each(tested.Length, (n, _) =>
        {
            Predict(Solve(training(tested[n])), plan.Folds[tested[n]], sums);
            return n;
        });
        return sums;
    }

    private AdditiveRegression Solve(ArrowMatrix moments)
    {
        var factor = moments.Empty();
        double[] Solution(double[] right, double[] penalty)
        {
            factor.Factor(moments, penalty);
            return factor.Solve(right, penalty.Length);
        }

        return design.Regression([.. PenaltySearch.RightSides(moments).Zip(penalties, Solution)], offsets);
    }

    private void Predict(AdditiveRegression regression, int[] curves, double[][,] sums)
    {
        foreach (var (t, data) in design.Terms.Index())
        {
            regression.AddEffect(t, data, curves, sums);
        }
    }

    /// <summary>Each term's part of the trace of (ZᵀZ + P)⁻¹ZᵀZ = I − (ZᵀZ + P)⁻¹P.</summary>
    private double[] DegreesOfFreedom(double[] penalty)
    {
        var factor = total.Empty();
        factor.Factor(total, penalty);
        var freedoms = new double[Regression.Terms.Length];
        foreach (var (column, unknown) in design.Unknowns.Index())
        {
            freedoms[unknown.Term] += Math.Max(0, 1 - penalty[column] * factor.InverseDiagonal(column, penalty.Length));
        }
        return freedoms;
    }
}

/// <summary>What a regression is to explain.</summary>
/// <param name="Parts">The centres and the half-ranges, with their gaps.</param>
/// <param name="IsChange">Whether they are changes from the last value.</param>
/// <param name="Weights">For a series that wanders, the inverse of each curve's volatility.</param>
internal sealed record Target(double[][,] Parts, bool IsChange = false, double[]? Weights = null);
