using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>One regression of both parts of a response, from its data to its tuned fit.</summary>
internal sealed class TunedRegression
{
    /// <summary>Details that save this share of the squared error had misled the fit, which is made again.</summary>
    private const double LargeDetails = 0.05;

    /// <summary>The share of the progress that the first fit takes, since most need no second.</summary>
    private const double FirstShare = 0.9;

    private readonly Inputs inputs;
    private readonly TermData[] terms;
    private readonly FoldPlan plan;
    private readonly int[] curves;

    /// <summary>To all folds, to all but each one, and going forward to those before each tested one.</summary>
    private readonly AdditiveRegression[] fits;
    private readonly double[][] freedoms;

    public TunedRegression(AdditiveTerm[] terms, Inputs inputs, Matrix basis, Target target, FoldPlan plan, Job job)
    {
        var design = new AdditiveDesign(terms, inputs, basis);
        (this.inputs, this.terms, this.plan, curves) = (inputs, [.. design.Terms], plan, Arrays.Indices(inputs.Count));
        // A change is shrunk toward none, and a level toward its mean.
        double[] offsets = Array.ConvertAll(target.Parts, part => target.IsChange ? 0 : Gaps.MeanOfLast(part.Flat()));
        var centred = target with { Parts = [.. target.Parts.Select((part, p) => part.Map(y => y - offsets[p]))] };
        int[] folds = Arrays.Indices(plan.Folds.Length);
        int[][] sets =
        [
            folds,
            .. folds.Select(f => Array.FindAll(folds, other => other != f)),
            .. plan.IsForward ? plan.Tested.Select(plan.Before) : [],
        ];
        double[][,] Residuals(AdditiveRegression fit, int[] rows) =>
            [.. centred.Parts.Zip(Predict(fit, rows), Arrays.Minus)];

        (fits, freedoms) = PenalisedSolver.Fit(design, centred, plan, sets, job.Stage(0, FirstShare));
        double[][,] smooth = Residuals(fits[0], curves), left = Array.ConvertAll(smooth, x => (double[,])x.Clone());
        var details = DetailChoice.Search(inputs, centred, left, plan);
        if (left.Sum(target.Squares) < (1 - LargeDetails) * smooth.Sum(target.Squares))
        {
            var rest = centred with { Parts = [.. centred.Parts.Select((y, p) => y.Minus(smooth[p].Minus(left[p])))] };
            (fits, freedoms) = PenalisedSolver.Fit(design, rest, plan, sets, job.Stage(FirstShare, 1));
            details = DetailChoice.Search(inputs, centred, Residuals(fits[0], curves), plan);
        }
        AdditiveRegression Finish(AdditiveRegression fit, int[] set)
        {
            int[] rows = [.. set.SelectMany(f => plan.Folds[f])];
            double[][,] residuals = details.Length > 0 ? Residuals(fit, rows) : [];
            Array.ForEach([0, 1], p => fit.Coefficients[p][0, 0] += offsets[p]);
            return fit with { Details = [.. details.Select(x => x.TakeFrom(residuals, inputs, target.Weights, rows))] };
        }

        fits = (job with { Progress = null }).Each(sets.Length, (n, _) => Finish(fits[n], sets[n]));
        Fitted = Predict(Regression, curves);
    }

    public AdditiveRegression Regression => fits[0];

    public double[][,] Fitted { get; }

    /// <summary>
    /// Each fold as predicted from all the others, so that the first has predictions too. The inputs are the training
    /// curves', perhaps with other dates or another past.
    /// </summary>
    public double[][,] HeldOut(Inputs of) => PredictFolds(of, Arrays.Indices(plan.Folds.Length), fits[1..]);

    /// <summary>Each tested fold as predicted from the folds that the plan allows it.</summary>
    public double[][,] Validated(Inputs of) => PredictFolds(of, plan.Tested, fits[^plan.Tested.Length..]);

    public TermSummary[] Summaries(string prefix, Job job)
    {
        double[][,] explained = Array.ConvertAll(Fitted, Departures);
        double[] Shares(Action<double[][,]> addEffect)
        {
            double[][,] effects = Regression.Zero(curves.Length);
            addEffect(effects);
            return [.. effects.Zip(explained, Share)];
        }

        double[][] shares = job.Each(
            terms.Length, (t, _) => Shares(effects => Regression.AddEffect(t, terms[t], curves, effects)));
        TermSummary OfTerm(int p, int t, AdditiveTerm term) =>
            new(Channel.Parts[p], term.Kind, prefix + term.Name, freedoms[p][t], shares[t][p])
            {
                UsesLaterTimes = term.UsesLaterTimes,
            };
        TermSummary OfDetail(int p, Crossing crossing, Detail? detail) => new(
            Channel.Parts[p], crossing.Kind, $"{prefix}{crossing.Name} in detail", detail?.DegreesOfFreedom ?? 0,
            detail is null ? 0 : Shares(effects => detail.Add(inputs, curves, effects))[p]);
        var (crossings, details) = (Crossing.AllOf(inputs.Map), Regression.Details);
        IEnumerable<TermSummary> OfPart(int p) =>
        [
            .. terms.Select((data, t) => OfTerm(p, t, data.Term)),
            .. from c in details.Select(detail => detail.Crossing).Distinct().Order()
               select OfDetail(p, crossings[c], Array.Find(details, x => (x.Part, x.Crossing) == (p, c))),
        ];
        return [.. OfPart(0), .. OfPart(1)];
    }

    /// <summary>From the mean curve, which is the intercept's and explains nothing of how curves differ.</summary>
    private static double[,] Departures(double[,] curves) =>
        curves.MinusRow(Gaps.AsZeros(curves).Mean().Row(0).ToArray());

    private static double Share(double[,] effect, double[,] explained)
    {
        double variance = Spans.Dot(explained.Flat(), explained.Flat());
        return variance > 0 ? Spans.Dot(Departures(effect).Flat(), explained.Flat()) / variance : 0;
    }

    private double[][,] PredictFolds(Inputs of, int[] tested, AdditiveRegression[] theirFits)
    {
        // Kernels take long, and depend on neither the dates nor the past.
        TermData[] data = Array.ConvertAll(
            terms, own => of == inputs || own.Term.Kind == TermKind.Kernels ? own : new(own.Term, of));
        double[][,] sums = Regression.Zero(curves.Length);
        foreach (var (fold, fit) in tested.Zip(theirFits))
        {
            fit.Add(of, data, plan.Folds[fold], sums);
        }
        return sums;
    }

    private double[][,] Predict(AdditiveRegression fit, int[] rows)
    {
        double[][,] sums = fit.Zero(curves.Length);
        fit.Add(inputs, terms, rows, sums);
        return sums;
    }
}

/// <summary>What a regression is to explain.</summary>
/// <param name="Parts">The centres and the half-ranges, with their gaps.</param>
/// <param name="IsChange">Whether they are changes from the last value.</param>
/// <param name="Weights">For a series that wanders, the inverse of each curve's volatility.</param>
internal sealed record Target(double[][,] Parts, bool IsChange = false, double[]? Weights = null)
{
    /// <summary>The weighted sum of squares of some values of the same curves.</summary>
    public double Squares(double[,] values) =>
        (Weights is null ? Gaps.AsZeros(values) : Gaps.AsZeros(values).ScaleRows(Weights)).SquaredNorm();
}
