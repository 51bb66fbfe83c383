using ILGPU.Runtime.Cuda;

namespace IntervalFda.Gpu.Tests;

/// <summary>Injected faults: `auto` warns once and gives the right answer, and a named back end stops.</summary>
public sealed class FaultTests : IDisposable
{
    private const int Resamples = 100, Lanes = 16;

    private static readonly Sample Data = Samples.Random(1, 31, 13).Plain();

    private WatchedDevice device = Watched(WatchedDevice.Gpu);

    public static TheoryData<string, string> FitFaults => new()
    {
        { "compilation", "compiling the kernel Draws gave \"error: bad opcode\"" },
        { "memory", "allocating" },
        { "sending", "sending data" },
        { "fetching", "fetching results" },
        { "lost", "running the kernel Draws" },
        { "wrong draws", "disagrees with the CPU on resample 0" },
        { "slightly wrong centring", "disagrees with the CPU on resample 0" },
        { "wrong variance", "disagrees with the CPU on the variance" },
        { "late NaN", "not finite" },
        { "late wrong draws", "disagrees with the CPU on resample" },
    };

    public static TheoryData<string, string> BandFaults => new()
    {
        { "memory", "allocating" },
        { "lost in bands", "running the kernel Replicates" },
        { "wrong quantile", "disagrees with the CPU on a band" },
    };

    public void Dispose() => device.Dispose();

    [Theory]
    [MemberData(nameof(FitFaults))]
    public void Auto_finishes_a_fit_on_the_CPU(string fault, string message)
    {
        Inject(fault);
        var model = Fit(Auto());

        Assert.Contains(message, Assert.Single(model.Warnings));
        Assert.Equal(("cpu", "cuda device 0 (Test GPU) failed"), (model.Backend.Name, model.Backend.Reason));
        Agree.On(Data, Data.PaperBands(Fit(Backend.MathNet()), 0.9), Data.PaperBands(model, 0.9));
        Assert.Equal(0, device.Allocated);
    }

    [Theory]
    [MemberData(nameof(BandFaults))]
    public void Auto_finishes_bands_on_the_CPU(string fault, string message)
    {
        Inject(fault);
        var model = Fit(Backend.Cpu());
        var prediction = Data.PaperBands(model, 0.9, Auto());

        Assert.Contains(message, Assert.Single(prediction.Warnings));
        Assert.Equal("cpu", prediction.Backend.Name);
        Agree.On(Data, Data.PaperBands(model, 0.9, Backend.MathNet()), prediction);
    }

    [Theory]
    [MemberData(nameof(FitFaults))]
    [InlineData("wrong splines", "disagrees with the CPU on B-splines")]
    [InlineData("wrong quadrature", "disagrees with the CPU on B-splines")]
    [MemberData(nameof(BandFaults), DisableDiscoveryEnumeration = true)]
    public void A_named_back_end_stops_with_an_error(string fault, string message)
    {
        Inject(fault);
        using var named = new NamedBackend(device);
        var error = Assert.Throws<IntervalFdaException>(
            () => Data.PaperBands(Fit(named), 0.9, named));

        Assert.StartsWith("The cuda device 0 (Test GPU) failed: ", error.Message);
        Assert.Contains(message, error.Message);
        Assert.DoesNotContain('\n', error.Message);
    }

    [Fact]
    public void The_portions_finished_before_a_loss_are_kept()
    {
        var problem = Data.Problem();
        var healthy = new NamedBackend(device).Engine().Tally(problem, 2 * Lanes + Resamples);
        FitTally tally = new(problem, healthy.Next), onCpu = Backend.Cpu().Engine().Tally(problem, healthy.Next);
        device.Log.Clear();
        Inject("lost");
        using var resampler = Auto().Start(default, _ => { }).Prepare(problem);
        resampler.Advance(tally, 2 * Lanes, null, Cancellation);
        resampler.Advance(tally, healthy.Next, null, Cancellation);

        // The CPU's rounding differs from the device's, so equal bits show who made which fit.
        int finished = 2 * Lanes * problem.FitSize;
        Assert.Equal(healthy.Kept[..finished], tally.Kept[..finished]);
        Assert.Equal(onCpu.Kept[finished..], tally.Kept[finished..]);
        Assert.NotEqual(healthy.Kept[finished..], tally.Kept[finished..]);
        Agree.On(healthy, tally);
    }

    [Fact]
    public void A_device_that_failed_gets_no_later_job()
    {
        Inject("lost");
        Backend auto = Auto();
        Fit(auto);
        device.Log.Clear();
        var model = Fit(auto);

        Assert.Empty(device.Log);
        Assert.Empty(model.Warnings);
        Assert.Equal("cuda device 0 (Test GPU) failed", model.Backend.Reason);
    }

    [Fact]
    public void A_job_beyond_the_devices_memory_is_refused_before_the_driver_is_asked()
    {
        using var small = new ComputeDevice(WatchedDevice.Gpu with { Memory = 20_000 });
        var error = Assert.Throws<IntervalFdaException>(() => Fit(new NamedBackend(small)));

        Assert.Contains("lacks memory", error.Message);
        Assert.Equal(0, small.Allocated);
    }

    [Theory]
    [InlineData("wrong splines", "B-splines")]
    [InlineData("wrong quadrature", "quadrature")]
    [InlineData("wrong quantile", "bands")]
    [InlineData("no penalty", "penalty")]
    [InlineData("wrong scatter", "deficient rank")]
    public void The_self_test_fails_the_check_that_a_fault_belongs_to(string fault, string check)
    {
        Inject(fault);
        var results = new SelfTest(device, Cancellation).Run();
        Assert.Equal([check], results.Where(result => result.Problem is not null).Select(result => result.Name));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void The_portable_kernels_take_over_from_wrong_group_kernels_with_one_warning(bool isAuto)
    {
        UseGroups("wrong groups");
        Backend backend = isAuto ? Auto() : new NamedBackend(device);
        var model = Fit(backend);

        Assert.Contains("The portable kernels took over", Assert.Single(model.Warnings));
        // The fourth batch is queued before the third is found wrong.
        Assert.Equal(("cuda", 4), (model.Backend.Name, device.Count("run GroupFit")));
        Agree.On(Data, Data.PaperBands(Fit(Backend.MathNet()), 0.9), Data.PaperBands(model, 0.9));
        Assert.Empty(Fit(backend).Warnings);
    }

    [Fact]
    public void The_portable_kernels_take_over_bands_too()
    {
        UseGroups("wrong groups");
        var model = Fit(Backend.Cpu());
        var prediction = Data.PaperBands(model, 0.9, Auto());

        Assert.Contains("The portable kernels took over", Assert.Single(prediction.Warnings));
        Agree.On(Data, Data.PaperBands(model, 0.9, Backend.MathNet()), prediction);
    }

    [Fact]
    public void If_both_forms_are_wrong_the_CPU_takes_over_with_one_warning()
    {
        UseGroups("wrong draws");
        var model = Fit(Auto());

        Assert.Matches("and with the portable kernels it disagrees.*went to the CPU", Assert.Single(model.Warnings));
        Agree.On(Data, Data.PaperBands(Fit(Backend.MathNet()), 0.9), Data.PaperBands(model, 0.9));
    }

    [Fact]
    public void Single_precision_is_checked_too()
    {
        Inject("wrong restoration");
        var error = Assert.Throws<IntervalFdaException>(
            () => new NamedBackend(device).Engine().Tally(Data.Problem().InSingle(), Resamples));
        Assert.Contains("disagrees with the CPU on resample 0", error.Message);
    }

    private static WatchedDevice Watched(FoundDevice found)
    {
        var watched = new WatchedDevice(found);
        watched.BatchBytes = RoomFor(Lanes, Data.Problem(), watched);
        watched.Log.Clear();
        return watched;
    }

    private void UseGroups(string fault)
    {
        device.Dispose();
        device = Watched(WatchedDevice.GroupGpu);
        Inject(fault);
    }

    private IKernel Poisoned(IKernel coMoments)
    {
        device.Write<double>([double.NaN], ((CoMoments)coMoments).Totals);
        return coMoments;
    }

    private static IntervalModel Fit(Backend backend) =>
        Data.Fit(options => options with { Resamples = Resamples, Backend = backend });

    private Eager Auto() => new(device);

    private void Inject(string fault)
    {
        bool InThirdBatch() => device.Count("run CoMoments") == 2;
        device.Before = action => _ = (fault, action) switch
        {
            ("compilation", "compile Draws") => throw new InvalidOperationException("error:\nbad opcode\0\0"),
            ("memory", "allocate") => throw new CudaException(CudaError.CUDA_ERROR_OUT_OF_MEMORY.ToString()),
            ("sending", "send") or ("fetching", "fetch") => throw new CudaException("unknown error"),
            ("lost", "run Draws") when InThirdBatch() => throw new CudaException("launch failed"),
            ("lost in bands", "run Replicates") when device.Count(action) == 2 =>
                throw new CudaException("launch failed"),
            _ => 0,
        };
        device.Replace = kernel => (fault, kernel) switch
        {
            ("wrong splines", SplineValues k) => k with { Splines = k.Splines with { Order = 3 } },
            ("wrong quadrature", SplineQuadrature k) => k with { Weights = k.Nodes },
            ("wrong draws", Draws<double> k) => k with { Key = k.Key with { Key1 = 1 } },
            ("late wrong draws", Draws<double> k) when InThirdBatch() => k with { Key = k.Key with { Key1 = 1 } },
            ("wrong groups" or "wrong draws", GroupFit<double> k) when device.Count("run GroupFit") > 2 =>
                k with { Key = k.Key with { Key1 = 1 } },
            ("wrong groups", GroupQuantiles k) => k with { High = k.High with { Rank = k.High.Rank - 1 } },
            ("wrong restoration", Restoration k) => k with { Ends = k.Starts },
            ("slightly wrong centring", Centring<double> k) => k with { Reflection = k.Reflection * (1 + 1e-6) },
            ("wrong variance", CoMoments k) => k with { Count = k.Count - 1 },
            ("late NaN", CoMoments) when device.Count("run CoMoments") == 3 => Poisoned(kernel),
            ("wrong quantile", QuantileNarrow k) => k with { High = k.High with { Rank = k.High.Rank - 1 } },
            ("no penalty", Product<double> { Above: 0, Addend.Rows: > 1 } k) =>
                k with { Addend = k.Addend with { RowStride = 0 } },
            ("wrong scatter", Scatter k) => k with { Fits = k.Fits with { LaneStride = 0 } },
            _ => kernel,
        };
    }
}
