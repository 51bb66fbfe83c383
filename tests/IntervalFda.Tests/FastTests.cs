namespace IntervalFda.Tests;

/// <summary>The fast estimator has MCM's mean, knows its own error, and leaves the bands as they were.</summary>
public class FastTests
{
    public static TheoryData<string> Cases =>
        ["nyc", "few curves", "penalised", "scalars", "fourier", "deficient", "gaps"];

    /// <summary>The long plain run's own error is allowed for.</summary>
    [Theory]
    [MemberData(nameof(Cases))]
    public void Over_many_seeds_the_mean_is_a_long_plain_runs_and_the_error_is_as_reported(string name)
    {
        const int seeds = 48;
        Sample sample = Data(name);
        var models = Array.ConvertAll(Arrays.Indices(seeds), seed =>
            sample.Fit(options => options with { Resamples = 960, Keep = 0, Seed = (ulong)seed + 100 }));
        double[][] fitted = Array.ConvertAll(models, Fitted);
        double[] mean = [.. fitted[0].Select((_, n) => fitted.Average(curves => curves[n]))];
        double real = Math.Sqrt(fitted.Sum(curves => Math.Pow(Distance(curves, mean), 2)) / (seeds - 1));
        double reported = Math.Sqrt(models.Average(model => Math.Pow(model.MonteCarlo!.Error, 2)));
        var plain = sample.Fit(options => options with { Fast = false, Resamples = 200_000, Keep = 0 });
        double doubt = Math.Sqrt(Math.Pow(plain.MonteCarlo!.Error, 2) + real * real / seeds);

        Assert.InRange(real / reported, 0.8, 1.25);
        Assert.InRange(Distance(Fitted(plain), mean), 0, 2.5 * doubt);
        double worth = models.Average(model => model.MonteCarlo!.PlainEquivalent!.Value);
        Assert.InRange(worth / (200_000 * Math.Pow(plain.MonteCarlo.Error / real, 2)), 0.6, 1.6);
        Assert.True(worth > 960);
    }

    /// <summary>By NumPy, two controls cut the variance of these data 94 times, and one alone 17 times.</summary>
    [Fact]
    public void On_the_example_the_variance_falls_as_it_should()
    {
        var run = Data("nyc").Fit(options => options with { Resamples = 4000 }).MonteCarlo!;
        Assert.InRange(run.PlainEquivalent!.Value / run.Resamples, 80, 110);
    }

    /// <summary>The expansion of A⁻¹ gives 2 and −1. It fails with 5 curves and 18 columns.</summary>
    [Fact]
    public void The_weights_are_the_expansions_and_fall_where_it_fails()
    {
        ControlWeights Weights(Sample sample) =>
            sample.Fit(options => options with { Resamples = 2 }).MonteCarlo!.ControlWeights!;
        var (many, few) = (Weights(Samples.Random(1, 400, 13)), Weights(Samples.Random(1, 5, 13, 3, 6)));

        Assert.InRange(many.First, 1.9, 2.1);
        Assert.InRange(many.Second, -1.1, -0.9);
        Assert.InRange(Math.Abs(few.Second), 0, 0.5);
    }

    [Fact]
    public void Predictors_of_no_width_give_the_centres_slopes_with_no_error()
    {
        var usual = Samples.Random(1, 31, 13);
        var sample = usual with
        {
            Predictors = [.. usual.Predictors.Select(x => x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j]))],
        };
        var model = sample.Fit(options => options with { Resamples = 10 });

        Close.To(sample.Fit(Method.Cm).Fitted, model.Fitted, 1e-9);
        Assert.Equal(double.PositiveInfinity, model.MonteCarlo!.PlainEquivalent);
    }

    [Fact]
    public void The_kept_fits_and_their_spread_are_those_of_a_plain_run_and_survive_saving()
    {
        using var scratch = new Scratch();
        Sample sample = Data("fourier");
        var plain = sample.Fit(options => options with { Fast = false, Resamples = 300 }).MonteCarlo!;
        var model = sample.Fit(options => options with { Resamples = 70, Keep = 300 });
        model.Save(scratch["model.ifda"], TestContext.Current.CancellationToken);
        var fast = IntervalModel.Load(scratch["model.ifda"]).MonteCarlo!;

        Assert.Equal((70, 300, model.MonteCarlo!.PlainEquivalent), (fast.Resamples, fast.Kept, fast.PlainEquivalent));
        Assert.Equal(plain.Fits, fast.Fits);
        Assert.Equal(plain.Moments.Products, fast.Moments.Products);
        Assert.Equal(70, sample.Fit(options => options with { Resamples = 70 }).MonteCarlo!.Kept);
    }

    /// <summary>Resamples that are 94 times as good would need 2 to match 128, and no refit gets under 8.</summary>
    [Fact]
    public void Held_out_fits_take_few_resamples()
    {
        int Needed(bool isFast) =>
            Data("nyc").Fit(options => options with { Fast = isFast }).MonteCarlo!.ResamplesAsGoodAs(128);

        Assert.Equal((8, 128), (Needed(isFast: true), Needed(isFast: false)));
    }

    [Fact]
    public void A_tolerance_stops_by_its_own_error_and_the_threads_change_no_bit()
    {
        IntervalModel Fit(bool isFast, int threads) => Data("nyc").Fit(options =>
            options with { Fast = isFast, Tolerance = 0.0005, Keep = 100, Backend = Backend.Cpu(threads) });
        var fast = Fit(isFast: true, 1);

        Assert.InRange(fast.MonteCarlo!.RelativeError, 0.00045, 0.0005);
        Assert.InRange(Fit(isFast: false, 2).MonteCarlo!.Resamples / fast.MonteCarlo.Resamples, 70, 120);
        Assert.Equal(Fitted(fast), Fitted(Fit(isFast: true, 3)));
    }

    [Theory]
    [InlineData(130, 131)]
    [InlineData(256, 512)]
    [InlineData(2048, 4096)]
    public void A_checkpoint_keeps_the_plain_and_the_fast_resamples_apart(int first, int then)
    {
        using var scratch = new Scratch();
        Sample sample = Samples.Random(1, 31, 13, predictors: 1);
        IntervalModel Fit(int resamples, string? checkpoint) => sample.Fit(options =>
            options with { Resamples = resamples, Keep = 256, Checkpoint = checkpoint });

        foreach (int resamples in new[] { first, first, then })
        {
            var (resumed, unbroken) = (Fit(resamples, scratch["run"]), Fit(resamples, null));
            Assert.Equal(Fitted(unbroken), Fitted(resumed));
            Assert.Equal(unbroken.MonteCarlo!.Fits, resumed.MonteCarlo!.Fits);
        }
    }

    [Fact]
    public void An_evaluation_takes_it_and_the_study_only_if_asked()
    {
        var sample = Data("nyc");
        double Mse(FitOptions fit) => IntervalRegression.Evaluate(
            new(sample.Response, sample.Predictors),
            new() { Fit = fit, Methods = [Method.Mcm], Validation = Validation.Folds(3), Bands = BandKind.Conformal },
            null, TestContext.Current.CancellationToken).Methods.Single(method => method.Name == "mcm").Mean.Mse;
        double StudyMse(FitOptions fit) => Simulation.StudyWith(fit, 2, null, default)[3]
            .Methods.Single(method => method.Name == "mcm").Mean.Mse;

        double converged = Mse(sample.Options with { Resamples = 100_000 });
        double fast = Mse(sample.Options with { Resamples = 500, Precision = Precision.Single });
        Assert.InRange(fast / converged, 0.998, 1.002);
        Assert.InRange(Math.Abs(StudyMse(new() { Fast = true }) / StudyMse(new()) - 1), 1e-9, 0.02);
    }

    private static double[] Fitted(IntervalModel model)
    {
        // Before crossed limits are swapped, as the error is reckoned.
        var (lower, upper) = model.State.Training.Fitted.Get();
        return [.. lower.Flat(), .. upper.Flat()];
    }

    private static double Distance(double[] a, double[] b) =>
        Math.Sqrt(a.Zip(b, (x, y) => (x - y) * (x - y)).Average());

    private static Sample Data(string name)
    {
        var usual = Samples.Random(1, 31, 13);
        IntervalCurves x = usual.Predictors[0], exact = x.Change((i, j) => x.Upper[i, j], (i, j) => x.Upper[i, j], "z");
        double Gap(int i, int j) => (i + 3 * j) % 11 == 0 ? double.NaN : 0;
        return name switch
        {
            "nyc" => Samples.Nyc("train.csv"),
            "deficient" => usual.With(exact).With(exact),
            "gaps" =>
                usual.With(x.Change((i, j) => x.Lower[i, j] + Gap(i, j), (i, j) => x.Upper[i, j] + Gap(i, j), "z")),
            _ => Samples.Awkward(name),
        };
    }
}
