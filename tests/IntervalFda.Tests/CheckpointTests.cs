namespace IntervalFda.Tests;

/// <summary>A resumed fit is judged by the bytes of its model file, against a fit with no checkpoint.</summary>
public sealed class CheckpointTests : IDisposable
{
    private static readonly Sample Data = Samples.Random(1, 31, 13);
    private static readonly FitOptions Usual = Data.Options with { Fast = false, Resamples = 3001, Keep = 700 };

    private readonly Scratch scratch = new();

    private string Saved => scratch["fit.ckpt"];

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("plain")]
    [InlineData("single")]
    [InlineData("tolerance")]
    [InlineData("bootstrap")]
    [InlineData("fast")]
    [InlineData("fast single")]
    [InlineData("fast tolerance")]
    [InlineData("fast bootstrap")]
    public void A_fit_that_is_cancelled_again_and_again_ends_with_the_bits_of_an_unbroken_one(string kind)
    {
        FitOptions options = LongFits.Of(kind, Data, Usual);
        foreach (var (stop, threads) in new[] { (0.05, 1), (0.3, 3), (0.6, 2) })
        {
            using var source = new CancellationTokenSource();
            var stopped = options with { Checkpoint = Saved, Backend = Backend.Cpu(threads) };
            var error = Record.Exception(() => IntervalRegression.Fit(
                Data.Response, Data.Predictors, stopped, new At(stop, source.Cancel), source.Token));
            // Threads may run past the stop to the end, but one alone cannot.
            Assert.True(error is OperationCanceledException || (error is null && threads > 1), error?.ToString());
        }
        var resumed = Fit(options with { Checkpoint = Saved });

        Assert.Equal(Bytes(Fit(options)), Bytes(resumed));
        Assert.InRange(RestoredShare(resumed), 0.25, 1);
    }

    [Fact]
    public void No_file_is_written_until_it_would_hold_some_work()
    {
        using var checkpoint = new Checkpoint(Saved, new(new Dictionary<string, string>(), 10), Assert.Fail);
        var table = new RowTable(rows: 2, width: 1);
        checkpoint.Fill("stage", table, () => { });
        checkpoint.Close();
        Assert.False(File.Exists(Saved));

        checkpoint.Fill("stage", table, () => table.Append([1]));
        checkpoint.Close();
        Assert.True(File.Exists(Saved));
    }

    [Theory]
    [InlineData(500, null)]
    [InlineData(1500, 1e-9)]
    public void A_larger_B_extends_a_finished_run(int first, double? tolerance)
    {
        var options = Usual with { Tolerance = tolerance };
        Fit(options with { Resamples = first, Checkpoint = Saved });
        var extended = Fit(options with { Checkpoint = Saved });

        Assert.Equal(Bytes(Fit(options)), Bytes(extended));
        Assert.Equal(first / 128 * 128 / 3001.0, RestoredShare(extended), 1e-12);
    }

    [Fact]
    public void A_larger_B_extends_a_fast_run_and_a_smaller_one_is_refused()
    {
        var options = Usual with { Fast = true, Resamples = 8 * 1280, Keep = 256 };
        Fit(options with { Resamples = 8 * 640, Checkpoint = Saved });
        var extended = Fit(options with { Checkpoint = Saved });

        Assert.Equal(Bytes(Fit(options)), Bytes(extended));
        Assert.Equal((8 * 640 + 896.0) / (8 * 1280 + 1000), RestoredShare(extended), 1e-12);
        AssertRefused("holds 10,240 resamples", options with { Resamples = 8 * 640 });
    }

    [Fact]
    public void Another_back_end_goes_on_from_it()
    {
        var options = Usual with { Precision = Precision.Double };
        Fit(options with { Resamples = 130, Checkpoint = Saved, Backend = Backend.MathNet() });
        var resumed = Fit(options with { Checkpoint = Saved });

        Assert.Equal(128 / 3001.0, RestoredShare(resumed), 1e-12);
        Close.To(Data.PredictWith(Fit(options)).Curves, Data.PredictWith(resumed).Curves, 1e-9);
    }

    [Fact]
    public void Another_methods_bootstrap_is_restored()
    {
        var options = Usual with { Method = Method.Crm, Bootstrap = 30 };
        Fit(options with { Checkpoint = Saved });
        var resumed = Fit(options with { Checkpoint = Saved });

        Assert.Equal(Bytes(Fit(options)), Bytes(resumed));
        Assert.Equal(1, RestoredShare(resumed));
    }

    [Fact]
    public void Another_fits_checkpoint_is_refused_by_name_and_left_alone()
    {
        Fit(Usual with { Checkpoint = Saved });
        var x = Data.Predictors[1];
        var moved = x.Change((i, j) => x.Lower[i, j], (i, j) => x.Upper[i, j] + (i == 30 && j == 12 ? 1e-9 : 0));

        AssertRefused("the option Seed is 1 there, and 2 here", Usual with { Seed = 2 });
        AssertRefused("the option Fast", Usual with { Fast = true });
        AssertRefused("the option Penalty", Usual with { Penalty = new(0.1) });
        AssertRefused("the option Basis", Usual with { Basis = new() { Size = 6 } });
        AssertRefused("holds 2,944 resamples", Usual with { Resamples = 1000 });
        AssertRefused("the data of 'x2'", Usual, Data with { Predictors = [Data.Predictors[0], moved] });
        AssertRefused("the list of variables", Usual, Data with { Predictors = [x] });
    }

    [Fact]
    public void One_that_is_in_use_is_refused_until_its_fit_has_ended()
    {
        var options = Usual with { Checkpoint = Saved, Backend = Backend.Cpu(1) };
        Exception? refusal = null;
        var meanwhile = new At(0.5, () => refusal ??= Record.Exception(() => Fit(options)));
        var first = IntervalRegression.Fit(
            Data.Response, Data.Predictors, options, meanwhile, TestContext.Current.CancellationToken);

        Assert.Contains($"{Saved} is in use", Assert.IsType<IntervalFdaException>(refusal).Message);
        Assert.Equal([Saved], Directory.GetFiles(scratch.Folder));
        Assert.Equal(Bytes(first), Bytes(Fit(options)));
    }

    [Fact]
    public void A_damaged_checkpoint_is_refused_and_left_alone()
    {
        Fit(Usual with { Checkpoint = Saved });
        byte[] whole = File.ReadAllBytes(Saved);
        foreach (int at in new[] { 0, 9, 14, 200, whole.Length / 2, whole.Length - 1 })
        {
            File.WriteAllBytes(Saved, [.. whole[..at], (byte)(whole[at] ^ 16), .. whole[(at + 1)..]]);
            AssertRefused("damaged", Usual);
            File.WriteAllBytes(Saved, whole[..at]);
            AssertRefused("damaged", Usual);
        }
    }

    private static IntervalModel Fit(FitOptions options) => Data.Fit(_ => options);

    private static double RestoredShare(IntervalModel model) =>
        model.Backend.Shares.Single(share => share.Worker == "checkpoint").Share;

    private byte[] Bytes(IntervalModel model) => LongFits.Bytes(model, scratch);

    private void AssertRefused(string reason, FitOptions options, Sample? data = null)
    {
        byte[] before = File.ReadAllBytes(Saved);
        var error = Assert.Throws<IntervalFdaException>(
            () => (data ?? Data).Fit(_ => options with { Checkpoint = Saved }));

        Assert.Contains(Saved, error.Message);
        Assert.Contains(reason, error.Message);
        Assert.Equal(before, File.ReadAllBytes(Saved));
    }

    private sealed class At(double share, Action act) : IProgress<double>
    {
        public void Report(double value)
        {
            if (value >= share)
            {
                act();
            }
        }
    }
}
