using IntervalFda.Compute.Runs;
using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;

namespace IntervalFda.Dynamic.Learning;

/// <summary>The two regressions on one scale, before they have bands.</summary>
/// <param name="Coding">The variables, and that scale.</param>
/// <param name="Usual">What is usual.</param>
/// <param name="Departures">How departures go on.</param>
/// <param name="Examples">What the second was fitted to.</param>
/// <param name="Optimism">How much larger squared errors are on new data than on these.</param>
internal sealed record PointFit(Coding Coding, Usual Usual, Departures Departures, Examples Examples, double Optimism)
{
    /// <summary>A quiet spell counts for no more than one of this share of the usual volatility.</summary>
    private const double LeastVolatility = 0.3;

    private const double LargestOptimism = 25, FewErrors = 6;

    public static PointFit Of(Reading[][] readings, Coding coding, Rhythm rhythm, Job job)
    {
        var standard = Array.ConvertAll(readings, own => StandardSeries.Of(own, coding.Scale));
        var (usual, series, optimism) = UsualFitting.Fit(standard, rhythm, coding.KnownAhead, job.Stage(0, 0.6));
        var examples = new Examples(series, usual, coding, job.Stage(0.6, 0.7));
        static double Deviation(IEnumerable<Pair> parts) =>
            parts.Select(x => x.First).PopulationStandardDeviation() is > 1e-9 and var deviation ? deviation : 1;
        var (height, noise) = (Deviation(examples.Usuals), Deviation(examples.Departures));
        var design = new Departures(rhythm, coding.KnownSoFar, height, noise);

        var columns = design.Columns();
        var sums = new MomentSums(TunedRidge.Folds, blocks: 0, ownColumns: 0, columns.Length);
        double usualStep = examples.All().Select(x => x.Origin.Steps[1].Value.Sum).DefaultIfEmpty(1).Average();
        // Errors from origins that are close overlap, so a run of origins counts as one piece of evidence.
        HashSet<long> runs = [];
        foreach (var (_, origin, truth) in examples.All())
        {
            var row = sums.NextRow(examples.FoldOf(origin.Position), block: 0);
            design.Fill(origin, truth.Position, truth.Usual, row);
            (row[^2], row[^1]) = truth.Departure - origin.Last;
            Spans.Scale(row, 1 / Math.Max(origin.Steps[1].Value.Sum / usualStep, LeastVolatility));
            runs.Add(origin.Position / (long)Math.Sqrt(rhythm.Reach));
        }
        job = job.Stage(0.8, 1);
        var ridge = new TunedRidge(columns, sums.Finish(), runs.Count, isForward: true, TunedRidge.Rounds, job);
        Array.ForEach(ridge.Solvers, solver => solver.SolveFirst(ridge.Moments, ridge.Moments.Empty()));
        double[][] coefficients = Array.ConvertAll(ridge.Solvers, solver => solver.Solution[..columns.Length]);
        return new(coding, usual, design with { Coefficients = coefficients }, examples, optimism * ridge.Optimism());
    }

    /// <summary>
    /// How much wider bands must start than its own errors suggest. Those are flattered by the fit, and a short history
    /// has few independent ones to measure.
    /// </summary>
    public double Caution => Math.Sqrt(Math.Min(Optimism, LargestOptimism)) *
        (1 + FewErrors / Math.Max(Examples.Rows / Math.Sqrt(Departures.Rhythm.Reach), FewErrors));

    public Expectation Forecast(Example example) => example.Truth with
    {
        Departure = Departures.Predict(example.Origin, example.Truth.Position, example.Truth.Usual),
    };
}
