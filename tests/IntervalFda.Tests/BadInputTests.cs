namespace IntervalFda.Tests;

/// <summary>Each fault gets the library's own error, which names the place or the option.</summary>
public class BadInputTests
{
    private static readonly Sample Good = Samples.Random(1, 25, 8);
    private static readonly IntervalCurves X = Good.Predictors[0];

    private static readonly Dictionary<string, Func<object>> BadData = new()
    {
        ["'x', curve 2, time 1: [1, Infinity]"] = () =>
            Curves([0, 1], new double[,] { { 0, 0 }, { 1, 1 } }, new[,] { { 1, 1 }, { 2, double.PositiveInfinity } }),
        ["'x', curve 1, time 0: [3, 2]"] = () => Curves([0], new double[,] { { 3 } }, new double[,] { { 2 } }),
        ["Point 2 of the grid of 'x' is 0"] = () => Curves([0, 0], new double[1, 2], new double[1, 2]),
        ["has 3 times, 1 × 2 lower limits"] = () => Curves([0, 1, 2], new double[1, 2], new double[1, 2]),
        ["needs at least 2"] = () => Good.Subset([0]).Fit(),
        ["'y' has 25 curves but 'x1' has 2"] = () => (Good with { Predictors = [X.Subset([0, 1])] }).Fit(),
        ["'y' has 8 points, which is too few for 9"] = () =>
            Good.Fit(options => options with { Basis = new() { Size = 9 } }),
        ["has no logarithm"] = () =>
            Good.With(X.Change((_, _) => 0, (_, _) => 1, "z")).Fit(options => options with { Log = ["z"] }),
        ["'z', curve 3 has no observed value"] = () =>
            Good.With(X.Change((i, _) => i == 2 ? double.NaN : 0, (_, _) => 1, "z")).Fit(),
        ["time 2 is outside the model's domain, 0 to 1"] = () =>
            Predict(new("x1", [.. X.Grid.SkipLast(1), 2], X.Lower, X.Upper), Good.Predictors[1]),
        ["The model's predictors are x1, x2"] = () => Predict(X),
        ["is a curve in the model but a scalar here"] = () =>
            Predict(IntervalCurves.Scalar("x1", new double[25], new double[25]), Good.Predictors[1]),
        ["The time 1.5 is outside the domain of 'x1'"] = () => Good.Fit().Slopes[0].Evaluate([1.5]),
        // So many resamples that only a refusal before the work ends.
        ["Keep fewer (FitOptions.Keep)"] = () => Samples.Random(1, 3, 90, size: 60).Fit(
            options => options with { Resamples = 2_000_000_000, Keep = 10_000_000 }),
    };

    private static readonly Dictionary<string, FitOptions> BadOptions = new()
    {
        ["(FitOptions.Resamples)"] = new() { Resamples = 0 },
        ["(FitOptions.Keep)"] = new() { Keep = -1 },
        ["(FitOptions.Tolerance)"] = new() { Tolerance = double.NaN },
        ["(FitOptions.Bootstrap)"] = new() { Bootstrap = 5 },
        ["(FitOptions.Penalty)"] = new() { Penalty = new(-1) },
        ["(BasisOptions.Size)"] = new() { Basis = new() { Size = 0 } },
        ["names 'z', which is no variable here"] = new() { Log = ["z"] },
        ["The estimator pcr is not offered with the method mcm"] =
            new() { Method = Method.Mcm, Estimator = Estimator.Pcr },
        ["The estimator pls is not offered with a penalty"] =
            new() { Method = Method.Cm, Estimator = Estimator.Pls, Penalty = new(1) },
        ["The method ccrm is offered for scalar intervals only"] = new() { Method = Method.Ccrm },
        ["A tolerance is not offered with the method cm"] = new() { Method = Method.Cm, Tolerance = 0.01 },
        ["Only a Fourier basis has a cycle"] = new() { Basis = new() { Cycle = 12 } },
    };

    public static TheoryData<string> DataMessages => [.. BadData.Keys];

    public static TheoryData<string> OptionMessages => [.. BadOptions.Keys];

    public static TheoryData<string> AwkwardNames => [.. Samples.AwkwardNames];

    [Theory]
    [MemberData(nameof(DataMessages))]
    public void BadDataAreRefused(string message) =>
        Assert.Contains(message, Assert.Throws<IntervalFdaException>(BadData[message]).Message);

    [Theory]
    [MemberData(nameof(OptionMessages))]
    public void BadOptionsAreRefused(string message) =>
        Assert.Contains(
            message, Assert.Throws<InvalidOptionException>(() => Good.Fit(_ => BadOptions[message])).Message);

    [Theory]
    [MemberData(nameof(AwkwardNames))]
    public void AwkwardDataGiveFiniteResultsByEveryMethod(string name)
    {
        var sample = Samples.Awkward(name);
        Method[] methods = [Method.Flm, Method.Cm, Method.Crm, Method.Bcrm, Method.Mcm, Method.Auto];
        foreach (var method in sample.Response.Count > 2 ? methods : methods[..^1])
        {
            var model = sample.Fit(options => options with { Method = method, Resamples = 50, Bootstrap = 19 });
            var prediction = sample.PredictWith(model, 0.6);
            var beta = model.Slopes[^1].Evaluate();
            double[][,] results = [prediction.Curves.Lower, prediction.UpperBand!.Upper, beta.Estimate];
            bool hasNoInterval = model.Slopes[^1].IsZero || model.Bootstrap!.Withheld.Count > 0;
            Assert.True(hasNoInterval || beta.Bootstrap!.Deviation.Cast<double>().All(double.IsFinite));
            Assert.All(
                results.SelectMany(result => result.Cast<double>()), value => Assert.True(double.IsFinite(value)));
        }
    }

    private static IntervalCurves Curves(double[] grid, double[,] lower, double[,] upper) =>
        new("x", grid, lower, upper);

    private static Prediction Predict(params IntervalCurves[] predictors) =>
        (Good with { Predictors = predictors }).PredictWith(Good.Fit(Method.Cm));
}
