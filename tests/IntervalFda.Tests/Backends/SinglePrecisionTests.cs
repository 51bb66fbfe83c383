using CsCheck;

namespace IntervalFda.Tests.Backends;

/// <summary>Single precision keeps its promise on any data, or gives way to double and says so.</summary>
public class SinglePrecisionTests
{
    private static readonly Sample Usual = Samples.Random(4, 40, 17);

    [Theory]
    [InlineData("offset predictors", Precision.Single)]
    [InlineData("offset response", Precision.Single)]
    [InlineData("offset scalars", Precision.Single)]
    [InlineData("huge units", Precision.Single)]
    [InlineData("smooth", Precision.Single)]
    [InlineData("few curves", Precision.Single)]
    [InlineData("light penalty", Precision.Single)]
    [InlineData("heavy roughness", Precision.Single)]
    [InlineData("beyond floats", Precision.Double)]
    [InlineData("below floats", Precision.Double)]
    [InlineData("collinear", Precision.Double)]
    [InlineData("deficient", Precision.Double)]
    [InlineData("hair-thin", Precision.Double)]
    public void Predictions_are_within_1e_4_of_their_deviation(string name, Precision expected)
    {
        AssertClose(Data(name), resamples: 150, isFast: true);
        var model = AssertClose(Data(name), resamples: 150, isFast: false);

        Assert.Equal(expected, model.MonteCarlo!.Precision);
        Assert.Equal(expected == Precision.Double, model.Warnings.Any(text => text.Contains("double precision")));
        Assert.InRange(model.MonteCarlo.PrecisionDifference!.Value, expected == Precision.Single ? 1e-9 : 0, 2.5e-5);
    }

    [Fact]
    public void So_are_those_of_random_problems() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[3, 60], Gen.Int[1, 3]).Check(60, sizes =>
        {
            var sample = ResampleTests.RandomSample(sizes.Item1, sizes.Item2, sizes.Item3);
            AssertClose(sample, resamples: 70, isFast: sizes.Item1 % 2 == 0);
        });

    /// <summary>As the intervals narrow, the error falls through what floats can hold.</summary>
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_automatic_precision_stays_under_a_tenth_of_the_Monte_Carlo_error(bool isFast)
    {
        var chosen = new List<Precision>();
        for (double width = 2; width > 1e-7; width /= 3)
        {
            var sample = Narrowed(width);
            var options = sample.Options with { Fast = isFast, Resamples = 2048, Keep = 0 };
            IntervalModel auto = sample.Fit(_ => options);
            IntervalModel exact = sample.Fit(_ => options with { Precision = Precision.Double });
            double squares = Errors.MeanSquare(auto.Fitted.Lower, exact.Fitted.Lower) +
                Errors.MeanSquare(auto.Fitted.Upper, exact.Fitted.Upper);

            Assert.InRange(Math.Sqrt(squares / 2), 0, 0.1 * exact.MonteCarlo!.Error);
            Assert.Empty(auto.Warnings);
            chosen.Add(auto.MonteCarlo!.Precision);
        }
        Assert.Equal((Precision.Single, Precision.Double), (chosen[0], chosen[^1]));
    }

    [Fact]
    public void A_run_that_outgrows_single_precision_keeps_its_bits_over_threads_and_a_checkpoint()
    {
        using var scratch = new Scratch();
        static MonteCarloSummary Run(Sample sample, int resamples, int threads = 1, string? checkpoint = null) =>
            sample.Fit(options => options with
            {
                Resamples = resamples,
                Keep = 0,
                Backend = Backend.Cpu(threads),
                Checkpoint = checkpoint,
            }).MonteCarlo!;
        var sample = Enumerable.Range(0, 30).Select(step => Narrowed(Math.Pow(0.7, step)))
            .First(narrow => Run(narrow, 4096).Precision == Precision.Double);

        Assert.Equal(Precision.Single, Run(sample, 128, checkpoint: scratch["run"]).Precision);
        Assert.Equal(Run(sample, 4096).Error, Run(sample, 4096, threads: 3, scratch["run"]).Error);
    }

    [Fact]
    public void Every_width_makes_the_reference_s_fits()
    {
        var problem = Samples.Nyc("train.csv").Problem();
        var single = problem with { Whitening = Whitening.Of(problem) };
        FitTally expected = new MathNetEngine().Tally(problem, 37, first: 5);
        Assert.All(Runs.Widths, bits =>
        {
            FitTally found = new CpuEngine(bits, 1).Tally(single, 37, first: 5);
            Assert.InRange(Runs.Distance(expected.Kept, found.Kept), 1e-9, 1e-4);
            Assert.InRange(Agreement.Mismatch(single, 41, found.Slot(41)), 0, 1);
            Assert.True(Agreement.Mismatch(single, 40, found.Slot(41)) > 1);
        });
    }

    [Fact]
    public void The_threads_change_no_bit()
    {
        double[] Mean(int threads) => Usual.Fit(options => options with
        {
            Precision = Precision.Single,
            Backend = Backend.Cpu(threads),
        }).MonteCarlo!.Moments.Mean;

        Assert.Equal(Mean(1), Mean(3));
    }

    [Fact]
    public void A_saved_model_remembers_its_precision_and_its_metadata_stay_the_callers()
    {
        using var scratch = new Scratch();
        var model = Usual.Fit(options => options with { Precision = Precision.Single });
        model.Save(scratch["model.ifda"], Runs.Cancellation);
        var loaded = IntervalModel.Load(scratch["model.ifda"]);

        Assert.Equal(model.MonteCarlo!.Precision, loaded.MonteCarlo!.Precision);
        Assert.Equal(model.MonteCarlo.PrecisionDifference, loaded.MonteCarlo.PrecisionDifference);
        Assert.Empty(loaded.Metadata);
    }

    private static IntervalModel AssertClose(Sample sample, int resamples, bool isFast)
    {
        var options = sample.Options with { Resamples = resamples, Fast = isFast, Precision = Precision.Double };
        var backend = new HostBackend(Runs.Widest(2));
        var model = sample.Fit(_ => options with { Precision = Precision.Single, Backend = backend });
        if (model.MonteCarlo!.Precision == Precision.Double)
        {
            var plain = sample.Fit(_ => options with { Backend = backend });
            Assert.Equal(plain.MonteCarlo!.Moments.Mean, model.MonteCarlo.Moments.Mean);
            return model;
        }
        var expected = sample.Fit(_ => options with { Backend = Backend.MathNet() });
        Close.ToDeviation(sample.PredictWith(expected).Curves, sample.PredictWith(model).Curves, 1e-4);
        Assert.Equal(expected.Rank, model.Rank);
        if (!isFast)
        {
            // The controls can leave less error than floats do, which only the automatic precision guards against.
            Assert.InRange(model.MonteCarlo.Error / expected.MonteCarlo!.Error, 0.999, 1.001);
        }
        return model;
    }

    private static IntervalCurves Thin(IntervalCurves x, double width) =>
        x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j] + width);

    private static Sample Narrowed(double width) =>
        new(Thin(Usual.Response, width), [Thin(Usual.Predictors[0], width)], Usual.Options);

    private static Sample Data(string name)
    {
        IntervalCurves x = Usual.Predictors[0], y = Usual.Response;
        Sample Mapped(Sample sample, Func<double, double> map) =>
            new(sample.Response.Map(map), [.. sample.Predictors.Select(v => v.Map(map))], sample.Options);
        Sample Penalised(Sample sample, Penalty penalty) =>
            sample with { Options = sample.Options with { Penalty = penalty } };

        return name switch
        {
            "offset predictors" => Mapped(Usual, value => value + 1e6) with { Response = y },
            "offset response" => Usual with { Response = y.Map(value => value + 1e6) },
            "offset scalars" => Mapped(Samples.Awkward("scalars"), value => value + 1e6),
            "huge units" => Mapped(Usual, value => value * 1e15),
            "smooth" => Samples.Random(3, 50, 40, 1, 12).With(Runs.Smooth(new(4), "smooth", 50, 40, 0.1)),
            "few curves" => Samples.Awkward("few curves"),
            "light penalty" => Penalised(Samples.Awkward("few curves"), new(1e-2)),
            "heavy roughness" => Penalised(Usual, new(1e-3, PenaltyKind.Roughness)),
            "beyond floats" => Usual with { Response = y.Map(value => value * 1e60) },
            "below floats" => Usual with { Response = y.Map(value => value * 1e-40) },
            "collinear" => Usual with { Predictors = [Thin(x, 1e-2), Thin(x, 1e-2).Map(value => 2 * value)] },
            "deficient" => Usual.With(Runs.Smooth(new(4), "smooth", 40, 17, 0)),
            _ => Narrowed(1e-6),
        };
    }
}
