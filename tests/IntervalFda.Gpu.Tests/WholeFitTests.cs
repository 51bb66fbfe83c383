namespace IntervalFda.Gpu.Tests;

/// <summary>Fits and predictions through the public API on every back end, against `mathnet`.</summary>
public class WholeFitTests
{
    private const int Resamples = 101, Batch = 40;

    private static readonly string[] NeedDouble = ["few curves, duplicated"];

    private static readonly Dictionary<string, (IntervalModel Model, Prediction Prediction)> References = [];

    public static TheoryData<string, string> Shapes => OnEveryBackend(
    [
        "nyc", "oman", .. Samples.AwkwardNames, "roughness", "chosen penalty", "gaussian", "order 1", "order 7",
        "mixed", "large values", "many curves", "few curves, duplicated",
    ]);

    public static TheoryData<string, string> FastShapes =>
        OnEveryBackend("nyc", "few curves", "scalars", "roughness", "order 7");

    public static TheoryData<string, string> OneShotMethods => OnEveryBackend("flm", "cm", "crm", "bcrm");

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Mcm_and_its_bands_agree_with_MathNet(string backend, string shape)
    {
        var (training, test) = Data(shape);
        (IntervalModel Model, Prediction Prediction) Run(Backend on)
        {
            var model = training.Fit(options => options with { Resamples = Resamples, Keep = 90, Backend = on });
            return (model, test.PaperBands(model, 0.9, on));
        }

        var (model, prediction) = Run(Open(backend, Batch, training.Problem()));
        var expected = References.TryGetValue(shape, out var known)
            ? known
            : References[shape] = Run(Backend.MathNet());

        Assert.StartsWith(model.Backend.Name, backend);
        Assert.StartsWith(prediction.Backend.Name, backend);
        Assert.Equal(expected.Model.Warnings, model.Warnings);
        Assert.Equal((expected.Model.Rank, Resamples), (model.Rank, model.MonteCarlo!.Resamples));
        Agree.On(training, expected.Prediction, prediction);
        Agree.On(expected.Model.MonteCarlo!.Moments.Products, model.MonteCarlo.Moments.Products);
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void In_single_precision_predictions_are_within_1e_4_of_their_deviation(string backend, string shape)
    {
        var (training, test) = Data(shape);
        var options = training.Options with { Resamples = Resamples, Precision = Precision.Single };
        var model = training.Fit(_ => options with { Backend = Open(backend) });
        var expected = training.Fit(_ => options with { Precision = Precision.Double, Backend = Backend.MathNet() });

        Assert.Equal(NeedDouble.Contains(shape) ? Precision.Double : Precision.Single, model.MonteCarlo!.Precision);
        Assert.Equal(expected.Rank, model.Rank);
        Close.ToDeviation(training.PredictWith(expected).Curves, training.PredictWith(model).Curves, 1e-4);
        Close.ToDeviation(test.PredictWith(expected).Curves, test.PredictWith(model).Curves, 1e-4);
    }

    [Theory]
    [MemberData(nameof(FastShapes))]
    public void The_default_estimate_agrees_with_MathNet_in_both_precisions(string backend, string shape)
    {
        var (training, test) = Data(shape);
        var options = training.Options with { Resamples = 60, Keep = 40, Fast = true };
        var expected = training.Fit(_ => options with { Backend = Backend.MathNet() });
        var inDouble = training.Fit(_ => options with { Backend = Open(backend) });
        var inSingle = training.Fit(_ => options with { Backend = Open(backend), Precision = Precision.Single });

        Agree.On(training, test.PaperBands(expected, 0.9), test.PaperBands(inDouble, 0.9));
        Agree.On([expected.MonteCarlo!.Error], [inDouble.MonteCarlo!.Error]);
        Assert.Equal(Precision.Single, inSingle.MonteCarlo!.Precision);
        Close.ToDeviation(test.PredictWith(expected).Curves, test.PredictWith(inSingle).Curves, 1e-4);
    }

    [Theory]
    [MemberData(nameof(Devices), MemberType = typeof(Target))]
    public void A_device_chooses_its_precision_as_the_CPU_does(string device)
    {
        var sample = Samples.Random(3, 20, 6, 1, 3);
        var models = Array.ConvertAll([Backend.Cpu(), Open(device)], backend =>
            sample.Fit(options => options with { Backend = backend }));

        Assert.All(models, model => Assert.Equal(Precision.Single, model.MonteCarlo!.Precision));
        Assert.Empty(models[1].Warnings.Except(models[0].Warnings));
        Close.ToDeviation(sample.PredictWith(models[0]).Curves, sample.PredictWith(models[1]).Curves, 1e-4);
    }

    [Theory]
    [MemberData(nameof(OneShotMethods))]
    public void The_other_methods_give_the_oracles_predictions(string backend, string method)
    {
        var model = Samples.Nyc("train.csv").Fit(options =>
            options with { Method = Enum.Parse<Method>(method, ignoreCase: true), Backend = Open(backend) });
        var predicted = Samples.Nyc("test.csv").PredictWith(model).Curves;

        Assert.StartsWith(model.Backend.Name, backend);
        Close.To(Samples.Column(DataFiles.Nyc($"expected/{method}.csv"), "humidity_min"), predicted.Lower, 1e-6);
        Close.To(Samples.Column(DataFiles.Nyc($"expected/{method}.csv"), "humidity_max"), predicted.Upper, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Devices), MemberType = typeof(Target))]
    public void A_tolerance_stops_where_it_does_on_the_CPU(string device)
    {
        var sample = Samples.Random(3, 20, 6, 1, 3).Plain();
        var models = Array.ConvertAll([Open(device), Backend.Cpu()], backend =>
            sample.Fit(options => options with { Tolerance = 0.002, Backend = backend }));

        Assert.InRange(models[0].MonteCarlo!.Resamples, 1025, 100_000);
        Assert.Equal(models[1].MonteCarlo!.Resamples, models[0].MonteCarlo!.Resamples);
        Agree.On(sample, sample.PredictWith(models[1]), sample.PredictWith(models[0]));
    }

    [Theory]
    [MemberData(nameof(Devices), MemberType = typeof(Target))]
    public async Task Threads_may_share_a_back_end(string device)
    {
        Backend shared = Open(device);
        await Task.WhenAll(Enumerable.Range(1, 3).Select(seed => Task.Run(() =>
        {
            var sample = Samples.Random(seed, 20 + seed, 9).Plain();
            Prediction Run(Backend on) => sample.PaperBands(
                sample.Fit(options => options with { Resamples = 200, Backend = on }), 0.8, on);
            Agree.On(sample, Run(Backend.Cpu()), Run(shared));
        })));
    }

    private static (Sample Training, Sample Test) Data(string shape)
    {
        var usual = Samples.Random(5, 45, 17, 2, 8);
        Sample With(BasisOptions basis) => usual with { Options = usual.Options with { Basis = basis } };
        Sample Penalised(Penalty penalty) => usual with { Options = usual.Options with { Penalty = penalty } };
        var exact = usual.Predictors[0].Change((i, j) => Math.Sin(i * j + i), (i, j) => Math.Sin(i * j + i));
        var sample = shape switch
        {
            "nyc" => Samples.Nyc("train.csv"),
            "oman" => Samples.Oman("train.csv"),
            "roughness" => Penalised(new(0.3, PenaltyKind.Roughness)),
            "chosen penalty" => Penalised(Penalty.Auto),
            "gaussian" => With(new() { Kind = BasisKind.Gaussian, Size = 6 }),
            "order 1" => With(new() { Order = 1, Size = 5 }),
            "order 7" => With(new() { Order = 7, Size = 9 }),
            "mixed" => usual.With(Samples.Noise(new(1), "altitude", 45, [0])),
            "large values" => usual with { Predictors = [usual.Predictors[0].Map(value => 1e9 * (value + 1e3))] },
            "many curves" => Samples.Random(5, 601, 7),
            "few curves, duplicated" => (usual with { Predictors = [exact, exact] }).Subset(Enumerable.Range(0, 13)),
            _ => Samples.Awkward(shape),
        };
        return (sample.Plain(), shape switch
        {
            "nyc" => Samples.Nyc("test.csv"),
            "oman" => Samples.Oman("test.csv"),
            _ => sample.Subset([1, 0]),
        });
    }
}
