namespace IntervalFda.Tests;

/// <summary>Penalties, components and robust weights.</summary>
public class EstimatorTests
{
    private static readonly Sample Train = Samples.Nyc("train.csv"), Test = Samples.Nyc("test.csv");

    public static TheoryData<Method> OneShotMethods => [Method.Flm, Method.Cm, Method.Crm, Method.Bcrm];

    public static TheoryData<Method> AllMethods => [Method.Flm, Method.Cm, Method.Crm, Method.Bcrm, Method.Mcm];

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void AVanishingPenaltyGivesThePapersFit(Method method)
    {
        Close.To(
            Predicted(new() { Method = method }), Predicted(new() { Method = method, Penalty = new(1e-14) }), 1e-6);
        Close.To(
            Predicted(new() { Method = method }),
            Predicted(new() { Method = method, Penalty = new(1e-14, PenaltyKind.Roughness) }), 1e-6);
    }

    [Theory]
    [MemberData(nameof(AllMethods))]
    public void AHugePenaltyOnSizeGivesTheSmoothedMean(Method method)
    {
        var phi = Matrix.Build.DenseOfArray(
            Basis.Create(Train.Response.Grid, new() { Size = 8 }).Evaluate(Train.Response.Grid));
        var mean = phi * phi.QR().Solve(
            Matrix.Build.DenseOfArray(Train.Response.Upper).ColumnSums() / Train.Response.Count);
        var predicted = Predicted(new() { Method = method, Penalty = new(1e12) });
        Close.To(Arrays.Create(Test.Response.Count, 24, (_, j) => mean[j]), predicted.Upper, 1e-7);
    }

    [Theory]
    [InlineData(Method.Cm, 1e6)]
    [InlineData(Method.Cm, 1e30)]
    [InlineData(Method.Mcm, 1e6)]
    [InlineData(Method.Mcm, 1e30)]
    public void AHugePenaltyOnRoughnessLeavesAStraightLine(Method method, double lambda)
    {
        var model = Train.Fit(
            options => options with { Method = method, Penalty = new(lambda, PenaltyKind.Roughness) });
        double[,] beta = model.Slopes[0].Evaluate([0, 11.5, 23], [12]).Estimate;
        double slope = Math.Abs(beta[2, 0] - beta[0, 0]);
        Assert.InRange(slope, 1e-3, 10);
        Assert.Equal((beta[0, 0] + beta[2, 0]) / 2, beta[1, 0], 1e-4 * slope);
    }

    [Fact]
    public void RidgeOnOneScalarShrinksByOnePlusLambda()
    {
        double[] x = [1, 2, 4, 7], y = [3, 5, 9, 15];
        var sample = new Sample(
            IntervalCurves.Scalar("y", y, y), [IntervalCurves.Scalar("x", x, x)], new() { Penalty = new(0.25) });
        Assert.Equal(2 / 1.25, sample.Fit(Method.Cm).Slopes[0].Evaluate().Estimate[0, 0], 1e-12);
        Assert.Equal(2 / 1.25, sample.Fit(Method.Mcm).Slopes[0].Evaluate().Estimate[0, 0], 1e-12);
    }

    [Theory]
    [MemberData(nameof(OneShotMethods))]
    public void ClosedFormLeaveOneOutIsARefit(Method method)
    {
        Sample[] samples = [Train.Subset(Enumerable.Range(0, 50)), Samples.Awkward("few curves"),
            Samples.Awkward("scalars")];
        foreach (var (response, predictors, options) in samples)
        {
            var design = new Design(new(response, predictors), options.Variables, new MathNetEngine(), _ => { });
            foreach (var penalty in new PenaltyKind?[] { null, PenaltyKind.Size })
            {
                var recipe = new Recipe(
                    (LinearEstimator)Methods.Of(method), Estimator.LeastSquares, penalty, [0.03, 0.4]);
                var closed = Trial.LeaveOneOut(design).Predict(recipe);
                foreach (int i in design.Curves)
                {
                    var others = design.Subset([.. design.Curves.Except([i])]);
                    var refit = OneShot.Fit(others, recipe, TestContext.Current.CancellationToken)
                        .Predict(design.Take([i]).Z);
                    Close.To(refit.Lower.ToArray(), closed.Lower.Rows([i]).ToArray(), 1e-6);
                    Close.To(refit.Upper.ToArray(), closed.Upper.Rows([i]).ToArray(), 1e-6);
                }
            }
        }
    }

    [Theory]
    [MemberData(nameof(OneShotMethods))]
    public void AllComponentsGiveLeastSquares(Method method)
    {
        var plain = Predicted(new() { Method = method });
        Close.To(plain, Predicted(new() { Method = method, Estimator = Estimator.Pcr, Components = 32 }), 1e-7);
        Close.To(plain, Predicted(new() { Method = method, Estimator = Estimator.Pls, Components = 32 }), 1e-7);
    }

    [Theory]
    [InlineData(Estimator.Pcr)]
    [InlineData(Estimator.Pls)]
    public void OneComponentIsTheTextbookDirection(Estimator estimator)
    {
        var sample = Samples.Random(4, 25, 1, predictors: 3, size: 1);
        static Matrix Centred(double[,] values) => Matrix.Build.DenseOfArray(values) - values.Cast<double>().Average();
        static Matrix Scaled(IntervalCurves x) =>
            Centred(x.Lower) / Centred(x.Lower).Append(Centred(x.Upper)).FrobeniusNorm();
        Matrix z = sample.Predictors.Select(Scaled).Aggregate((left, right) => left.Append(right)),
            y = Centred(sample.Response.Lower);
        var scores = z * (estimator == Estimator.Pcr ? z.Svd().VT.Row(0) : z.TransposeThisAndMultiply(y).Column(0));
        var expected = y.Column(0) - scores * (scores * y.Column(0) / (scores * scores));
        var model = sample.Fit(options => options with { Method = Method.Flm, Estimator = estimator, Components = 1 });
        Close.To(expected.ToColumnMatrix().ToArray(), model.LowerResiduals, 1e-10);
    }

    [Theory]
    [InlineData(Estimator.Pcr)]
    [InlineData(Estimator.Pls)]
    public void CrossValidationFindsThatNoiseNeedsFewComponents(Estimator estimator)
    {
        var options = new FitOptions { Method = Method.Cm, Estimator = estimator };
        Assert.InRange(Samples.Random(1, 60, 12).Fit(_ => options).Equations[0].Components!.Value, 0, 1);
        Assert.InRange(Truth.Sample(1, 60, noise: 0.01).Fit(_ => options).Equations[0].Components!.Value, 3, 4);
    }

    [Fact]
    public void RobustFitsShrugOffWildCurves()
    {
        double Error(Estimator estimator, double wildness) => Enumerable.Range(0, 5).Average(seed =>
        {
            var clean = Truth.Sample(seed, 100, noise: 0.3);
            var y = clean.Response;
            double Shift(int i, int j) => i % 10 == 0 ? wildness * Math.Cos(i + 0.3 * j) : 0;
            var dirty = y.Change((i, j) => y.Lower[i, j] + Shift(i, j), (i, j) => y.Upper[i, j] + Shift(i, j));
            return Truth.Error(
                (clean with { Response = dirty }).Fit(options => options with { Estimator = estimator }));
        });

        double clean = Error(Estimator.LeastSquares, 0);
        Assert.InRange(Error(Estimator.Robust, 0) / clean, 0.9, 1.1);
        Assert.InRange(Error(Estimator.Robust, 30) / clean, 0.9, 1.7);
        Assert.InRange(Error(Estimator.LeastSquares, 30) / clean, 10, 1000);
    }

    [Fact]
    public void FewCurvesForTheirColumnsSuggestAPenalty()
    {
        var few = Train.Subset(Enumerable.Range(0, 30));
        Assert.Contains("FitOptions.Penalty = auto", Assert.Single(few.Fit(Method.Cm).Warnings));
        Assert.Empty(few.Fit(options => options with { Method = Method.Cm, Penalty = Penalty.Auto }).Warnings);
    }

    private static IntervalCurves Predicted(FitOptions options) =>
        Test.PredictWith(Train.Fit(usual => options with { Basis = usual.Basis, Resamples = 100 })).Curves;
}
