using System.Globalization;

namespace IntervalFda.Tests;

public class EvaluationTests
{
    [Fact]
    public void MeasuresFollowTheirFormulasOnObservedPoints()
    {
        double[,] observed = { { 1, 2, 3 }, { 4, double.NaN, 4 } }, predicted = { { 1, 2, 0 }, { 2, 100, 6 } };
        var band = new BandEdges(predicted.Map(value => value - 2), predicted.Map(value => value + 2));
        var errors = Errors.Of([0, 2, 4], observed, predicted, new double[1, 3], band);
        Assert.Equal((Math.Sqrt(4 * 3) + Math.Sqrt(4 * 4)) / 2, errors.Amse, 1e-14);
        Assert.Equal(17.0 / 5, errors.Mse, 1e-14);
        Assert.Equal(1 - 17.0 / 46, errors.RSquared, 1e-14);
        Assert.Equal((0.8, 0.5, 4.0), (errors.Coverage, errors.CurveCoverage, errors.Width));
    }

    [Fact]
    public void ATestSetGivesTheErrorsOfTheOraclesPredictions()
    {
        Sample train = Samples.Nyc("train.csv"), test = Samples.Nyc("test.csv");
        var evaluation = Evaluate(train, new() { Validation = Validation.Test(new(test.Response, test.Predictors)) });
        foreach (string method in new[] { "flm", "cm", "crm", "bcrm" })
        {
            double[,] errors = test.Response.Upper.Minus(
                Samples.Column(DataFiles.Nyc($"expected/{method}.csv"), "humidity_max"));
            Assert.Equal(
                errors.Cast<double>().Average(error => error * error),
                evaluation.Methods.Single(scores => scores.Name == method).Mean.Upper.Mse, 1e-6);
        }
        Assert.Equal(
            ["flm", "cm", "crm", "bcrm", "mcm", "auto", "additive", "mean"],
            evaluation.Listed.Select(scores => scores.Name));
    }

    [Fact]
    public void FoldsTestEveryCurveOnceAndNeverOneTheyFit()
    {
        var folds = Split.Folds(23, 5, seed: 7);
        Assert.Equal(Enumerable.Range(0, 23), folds.SelectMany(fold => fold.Test).Order());
        Assert.All(folds, fold => Assert.Equal(Enumerable.Range(0, 23), fold.Train.Concat(fold.Test).Order()));
    }

    [Fact]
    public void ForwardStepsFitOnlyThePast()
    {
        int[] periods = [.. Enumerable.Range(0, 60).Select(i => 7 * i % 20)];
        var steps = Split.Forward(periods, 4);
        Assert.Equal(4, steps.Length);
        Assert.All(steps, step => Assert.True(step.Train.Max(i => periods[i]) + 1 == step.Test.Min(i => periods[i])));
        Assert.Equal(Enumerable.Range(0, 60).Where(i => periods[i] >= 10), steps.SelectMany(step => step.Test).Order());
    }

    [Fact]
    public void TheBaselinePreviousRepeatsTheLastCurve()
    {
        var (y, predictors, options) = Samples.Random(1, 30, 6);
        var evaluation = IntervalRegression.Evaluate(
            new(y, predictors) { Previous = y.Map(value => value + 3) },
            new() { Fit = options, Methods = [Method.Cm], Validation = Validation.Forward(3), Level = null },
            cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(9, evaluation.Methods.Single(scores => scores.Name == "previous").Mean.Mse, 1e-12);
    }

    [Fact]
    public void AGapInThePreviousCurveIsFilledAtThatCurvesLevel()
    {
        // Each curve is level, and a step of 3 from the one before.
        var (y, predictors, options) = Samples.Random(1, 30, 6);
        IntervalCurves Steps(int lag, int gap) =>
            y.Change((i, j) => j == gap ? double.NaN : 3 * (i - lag), (i, j) => j == gap ? double.NaN : 3 * (i - lag));
        var evaluation = IntervalRegression.Evaluate(
            new(Steps(0, -1), predictors) { Previous = Steps(1, gap: 2) },
            new() { Fit = options, Methods = [Method.Cm], Validation = Validation.Forward(3), Level = null },
            cancellation: TestContext.Current.CancellationToken);
        Assert.Equal(9, evaluation.Methods.Single(scores => scores.Name == "previous").Mean.Mse, 1e-9);
    }

    [Fact]
    public void TheThreadCountChangesNoBit()
    {
        double[] Numbers(int threads) => [.. Evaluate(
            Samples.Random(1, 30, 8),
            new() { Fit = new() { Backend = Backend.Cpu(threads) }, Validation = Validation.Random(6) })
            .Listed.SelectMany(scores => scores.Mean.Upper.Values)];
        Assert.Equal(Numbers(1), Numbers(3));
    }

    [Fact]
    public void TheStudyAgreesWithAnIndependentOne()
    {
        var cases = Simulation.Study(cancellation: TestContext.Current.CancellationToken);
        string[][] rows = [.. File.ReadLines(Fixtures.Path("study.csv")).Skip(1).Select(line => line.Split(','))];
        Assert.Equal(24, rows.Length);
        foreach (string[] row in rows)
        {
            var (lower, upper) = cases[int.Parse(row[0], CultureInfo.InvariantCulture) - 1].Methods
                .Single(m => m.Name == row[1]).Mean.Limits;
            double[] expected = [.. row[2..].Select(
                cell => cell is "" ? double.NaN : double.Parse(cell, CultureInfo.InvariantCulture))];
            Assert.All(expected.Zip([lower.Amse, upper.Amse, lower.Coverage, upper.Coverage]),
                pair => Assert.Equal(pair.First, pair.Second, 0.01));
        }
    }

    [Fact]
    public void MoreSimulatedCurvesBeginWithTheSameOnes() =>
        Close.To(
            Simulation.Generate(2, 3, 20).Response, Simulation.Generate(2, 9, 20).Response.Subset([0, 1, 2]), 1e-12);

    private static Evaluation Evaluate(Sample sample, EvaluationOptions options) => IntervalRegression.Evaluate(
        new(sample.Response, sample.Predictors),
        options with { Fit = options.Fit with { Basis = sample.Options.Basis } },
        cancellation: TestContext.Current.CancellationToken);
}
