namespace IntervalFda.Tests;

/// <summary>What must not change a prediction.</summary>
public class InvarianceTests
{
    private static readonly Dictionary<string, FitOptions> Ways = new()
    {
        ["flm"] = new() { Method = Method.Flm },
        ["cm"] = new() { Method = Method.Cm },
        ["crm"] = new() { Method = Method.Crm },
        ["bcrm"] = new() { Method = Method.Bcrm },
        ["mcm"] = new() { Resamples = 100, Precision = Precision.Double },
        ["additive"] = new() { Method = Method.Additive },
        ["auto"] = new() { Method = Method.Auto, Resamples = 100, Precision = Precision.Double },
        ["penalised mcm"] = new() { Resamples = 100, Penalty = Penalty.Auto, Precision = Precision.Double },
        ["smooth bcrm"] = new() { Method = Method.Bcrm, Penalty = new(0.1, PenaltyKind.Roughness) },
        ["pcr"] = new() { Method = Method.Crm, Estimator = Estimator.Pcr },
        ["pls"] = new() { Method = Method.Flm, Estimator = Estimator.Pls },
        ["robust"] = new() { Method = Method.Crm, Estimator = Estimator.Robust },
        ["fourier"] = new() { Method = Method.Crm, Basis = new() { Kind = BasisKind.Fourier } },
        ["gaussian"] = new() { Method = Method.Crm, Basis = new() { Kind = BasisKind.Gaussian } },
    };

    private static readonly Sample Train = Samples.Nyc("train.csv"), Test = Samples.Nyc("test.csv");

    public static TheoryData<string> WayNames => [.. Ways.Keys];

    [Theory]
    [MemberData(nameof(WayNames))]
    public void APredictorsUnitAndZero(string way)
    {
        // With 12 curves every unpenalised design is deficient, where units matter most.
        foreach (var train in new[] { Train.Subset(Enumerable.Range(0, 45)), Train.Subset(Enumerable.Range(0, 12)) })
        {
            IntervalCurves Predicted(Func<IntervalCurves, IntervalCurves> change)
            {
                Sample Changed(Sample data) =>
                    data with { Predictors = [change(data.Predictors[0]), data.Predictors[1]] };
                return Changed(Test).PredictWith(Changed(train).Fit(_ => Ways[way])).Curves;
            }

            var plain = Predicted(x => x);
            Close.To(plain, Predicted(x => x.Map(value => value * 1e6)), 1e-6);
            Close.To(plain, Predicted(x => x.Map(value => value + 1e6)), 1e-5);
        }
    }

    [Theory]
    [MemberData(nameof(WayNames))]
    public void TheUnitAndZeroOfTime(string way)
    {
        static IntervalCurves Later(IntervalCurves x) =>
            new(x.Name, [.. x.Times.Select(t => 3600 * t + 1e9)], x.Lower, x.Upper);
        static Sample InSeconds(Sample data) =>
            data with { Response = Later(data.Response), Predictors = [.. data.Predictors.Select(Later)] };

        var few = Train.Subset(Enumerable.Range(0, 12));
        var plain = Test.PredictWith(few.Fit(_ => Ways[way])).Curves;
        var changed = InSeconds(Test).PredictWith(InSeconds(few).Fit(_ => Ways[way])).Curves;
        Close.To(plain.Lower, changed.Lower, 1e-6);
        Close.To(plain.Upper, changed.Upper, 1e-6);
    }

    [Theory]
    [MemberData(nameof(WayNames))]
    public void TheCurvesPredictedAlongside(string way)
    {
        var model = Train.Fit(_ => Ways[way]);
        Prediction all = Test.PredictWith(model, 0.9), alone = Test.Subset([5]).PredictWith(model, 0.9);
        Close.To(all.Curves.Subset([5]), alone.Curves, 1e-12);
        Close.To(all.LowerBand!.Subset([5]), alone.LowerBand!, 1e-12);
        Close.To(all.UpperBand!.Subset([5]), alone.UpperBand!, 1e-12);
    }

    [Theory]
    [MemberData(nameof(WayNames))]
    public void TheThreadCount(string way)
    {
        double[] Numbers(int threads)
        {
            int replicates = way == "additive" ? 0 : 19;
            var model = Train.Fit(_ => Ways[way] with { Backend = Backend.Cpu(threads), Bootstrap = replicates });
            var prediction = Test.PredictWith(model, 0.9, new() { Backend = Backend.Cpu(threads) });
            double[] fits = model.Bootstrap?.Fits ?? [];
            return [.. prediction.Curves.Lower.Flat(), .. prediction.UpperBand!.Upper.Flat(), .. fits];
        }

        Assert.Equal(Numbers(1), Numbers(3));
    }

    [Fact]
    public void WithZeroWidthsMcmIsCm()
    {
        static IntervalCurves Point(IntervalCurves x) => x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j]);
        var points = Train with { Response = Point(Train.Response), Predictors = [.. Train.Predictors.Select(Point)] };
        Close.To(Test.PredictWith(points.Fit(Method.Cm)).Curves, Test.PredictWith(points.Fit(Method.Mcm)).Curves, 1e-8);
    }

    [Theory]
    [InlineData(Method.Bcrm)]
    [InlineData(Method.Mcm)]
    public void AConstantPredictor(Method method)
    {
        static Sample WithConstant(Sample data) =>
            data.With(data.Predictors[0].Change((_, j) => j, (_, j) => j + 3, "still"));
        var model = WithConstant(Train).Fit(method);
        Close.To(Test.PredictWith(Train.Fit(method)).Curves, WithConstant(Test).PredictWith(model).Curves, 1e-10);
        Assert.Contains("'still' is the same in every curve", Assert.Single(model.Warnings));
        Close.To(new double[24, 24], model.Slopes[2].Evaluate().Estimate, 0);
    }

    [Fact]
    public void ADuplicatedPredictor()
    {
        var model = Train.With(Train.Predictors[0]).Fit(Method.Crm);
        Assert.Equal((16, 24), (model.Rank, model.Equations[0].Columns));
        Close.To(Test.PredictWith(Train.Fit(Method.Crm)).Curves,
            Test.With(Test.Predictors[0]).PredictWith(model).Curves, 1e-8);
    }

    [Fact]
    public void TheOrderOfNamedPredictors()
    {
        var model = Train.Fit(Method.Crm);
        var reversed = Test with { Predictors = [Test.Predictors[1], Test.Predictors[0]] };
        Close.To(Test.PredictWith(model).Curves, reversed.PredictWith(model).Curves, 0);
    }
}
