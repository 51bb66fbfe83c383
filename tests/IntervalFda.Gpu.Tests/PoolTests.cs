using ILGPU.Runtime.Cuda;

namespace IntervalFda.Gpu.Tests;

/// <summary>Several simulated devices share a job: sound, slow, late, hung and failing ones.</summary>
public sealed class PoolTests : IDisposable, IHardware
{
    private const int Resamples = 4000;

    private static readonly Sample Data = Samples.Random(1, 12, 5, predictors: 1, size: 4).Plain();
    private static readonly Workload Huge = Workload.OfResamples(1e9, 100, 400, 24, 8);

    private readonly WatchedDevice[] devices =
        [.. Enumerable.Range(0, 3).Select(index => new WatchedDevice(WatchedDevice.Gpu with { Index = index }))];

    /// <summary>A device that waits for this hangs for the length of the job.</summary>
    private readonly ManualResetEventSlim jobIsDone = new();
    private readonly List<string> warnings = [];
    private Action<FoundDevice> onOpening = _ => { };
    private Backend? backend;

    bool IHardware.HasDriver => true;

    public void Dispose()
    {
        jobIsDone.Set();
        backend?.Dispose();
        Array.ForEach(devices, device => device.Dispose());
        jobIsDone.Dispose();
    }

    [Fact]
    public void Named_devices_share_the_resamples_and_the_bands()
    {
        // Nobody goes on until all three have a portion.
        using var all = new CountdownEvent(devices.Length);
        foreach (var device in devices)
        {
            device.Before = _ =>
            {
                device.Before = _ => { };
                all.Signal();
                all.Wait(Cancellation);
            };
        }
        var model = Fit(Named());
        var reference = Fit(Backend.Cpu());

        Assert.All(devices, device => Assert.NotEqual(0, device.Count("run Draws")));
        Assert.Equal(1, model.Backend.Shares.Sum(share => share.Share), 1e-12);
        Assert.All(model.Backend.Shares, share => Assert.StartsWith("cuda device ", share.Worker));
        Agree.On(reference.MonteCarlo!.Fits, model.MonteCarlo!.Fits);
        Agree.On(Data, Data.PaperBands(reference, 0.9), Data.PaperBands(model, 0.9, backend));
    }

    [Fact]
    public void The_portions_of_a_lost_and_of_a_hung_device_go_to_the_third()
    {
        using var lost = new ManualResetEventSlim();
        devices[0].Before = _ =>
        {
            lost.Set();
            throw new CudaException("launch failed");
        };
        devices[1].Before = _ => jobIsDone.Wait(Cancellation);
        devices[2].Before = _ => lost.Wait(Cancellation);

        BackendInfo info = AssertRight(Named().Start(Huge, warnings.Add));
        Assert.Equal("cuda device 2 (Test GPU)", Assert.Single(info.Shares).Worker);
        Assert.StartsWith("The cuda device 0 (Test GPU) failed: ", Assert.Single(Diagnostic.Texts(warnings)));
    }

    [Fact]
    public void A_job_fails_when_its_last_named_device_does()
    {
        Array.ForEach(devices, device => device.Before = _ => throw new CudaException("launch failed"));
        Assert.Contains("launch failed", Assert.Throws<IntervalFdaException>(() => Fit(Named())).Message);
    }

    [Fact]
    public void Under_auto_the_CPU_waits_for_no_late_or_hung_GPU()
    {
        onOpening = device => _ = device.Index == 0 && jobIsDone.Wait(Timeout.Infinite, Cancellation);
        Array.ForEach(devices, device => device.Before = _ => jobIsDone.Wait(Cancellation));

        BackendInfo info = AssertRight(Auto(), 100_000);
        Assert.Equal(("cpu", JobDevices.Unhelped), (info.Name, info.Reason));
        Assert.Empty(warnings);
    }

    [Fact]
    public void Under_auto_a_GPU_that_is_slower_than_a_thread_is_left()
    {
        devices[1].Before = action => Thread.Sleep(action == "run Draws" ? 100 : 0);
        Engine engine = Auto(1);
        var problem = Data.Problem();
        using var resampler = engine.Prepare(problem);
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        stop.CancelAfter(TimeSpan.FromMinutes(2));
        void StopOnceLeft(int done)
        {
            if (engine.Info.Reason is not (JobDevices.Unhelped or JobDevices.Measured))
            {
                stop.Cancel();
            }
        }

        Assert.ThrowsAny<OperationCanceledException>(
            () => resampler.Advance(new(problem, keep: 0), Capacity.Resamples, StopOnceLeft, stop.Token));
        Assert.Equal("cuda device 1 (Test GPU) was slower than one thread of the CPU", engine.Info.Reason);
        Assert.Empty(devices[0].Log);
    }

    [Fact]
    public void A_deficient_job_stays_on_the_CPU()
    {
        backend = new Eager(this);
        var level = Data.Predictors[0].Change((i, _) => i, (i, _) => i, "level");
        var model = Data.With(level).Fit(options => options with { Backend = backend });

        Assert.Equal("the design is of deficient rank, which a GPU would hand back", model.Backend.Reason);
        Assert.All(devices, device => Assert.Empty(device.Log));
    }

    [Theory]
    [InlineData("tolerance")]
    [InlineData("fast")]
    [InlineData("fast tolerance")]
    [InlineData("fast bootstrap")]
    public void Named_devices_give_the_CPUs_answer_and_it_goes_on_from_their_checkpoint(string kind)
    {
        using var scratch = new Scratch();
        var options = LongFits.Of(kind, Data, Data.Options with { Resamples = 1500, Keep = 300 });
        options = options.Bootstrap > 0 ? options with { Resamples = 160, Bootstrap = 19 } : options;
        var saved = options with { Checkpoint = scratch["fit.ckpt"] };
        IntervalModel expected = Data.Fit(_ => options), shared = Data.Fit(_ => saved with { Backend = Named() });
        IntervalModel resumed = Data.Fit(_ => saved);

        Assert.All(shared.Backend.Shares, share => Assert.StartsWith("cuda device ", share.Worker));
        Assert.Equal("checkpoint", resumed.Backend.Shares[0].Worker);
        foreach (var model in new[] { shared, resumed })
        {
            Assert.Equal(expected.MonteCarlo!.Resamples, model.MonteCarlo!.Resamples);
            Assert.Equal(1, model.MonteCarlo.RelativeError / expected.MonteCarlo.RelativeError, 1e-6);
            Agree.On(Data, Data.PaperBands(expected, 0.9), Data.PaperBands(model, 0.9));
            Agree.On(expected.Bootstrap?.Fits, model.Bootstrap?.Fits);
        }
    }

    [Fact]
    public void Under_auto_a_GPU_gives_the_CPUs_fast_fit()
    {
        backend = new Eager(this);
        var options = Data.Options with { Fast = true, Resamples = 1500, Keep = 300 };
        var model = Data.Fit(_ => options with { Backend = backend });

        Assert.Equal("cuda", model.Backend.Name);
        Agree.On(Data, Data.PaperBands(Data.Fit(_ => options), 0.9), Data.PaperBands(model, 0.9));
    }

    [Fact]
    public void A_rank_takes_the_GPU_of_its_local_rank()
    {
        var choice = new DeviceChoice([]) { Seat = new(LocalRank: 4, LocalSize: 5, Threads: 1) };
        Assert.Equal(1, Assert.Single(choice.Gpus(((IHardware)this).Devices())).Index);
    }

    IReadOnlyList<FoundDevice> IHardware.Devices() => Array.ConvertAll(devices, device => device.Found);

    ComputeDevice IHardware.Open(FoundDevice device)
    {
        onOpening(device);
        return devices[device.Index!.Value];
    }

    private static IntervalModel Fit(Backend on) =>
        Data.Fit(options => options with { Resamples = Resamples, Keep = 1500, Backend = on });

    private static BackendInfo AssertRight(Engine engine, int count = Resamples)
    {
        var problem = Data.Problem();
        Agree.On(Backend.Cpu().Engine().Tally(problem, count, keep: 1500), engine.Tally(problem, count, keep: 1500));
        return engine.Info;
    }

    private Backend Named() => backend = new PoolBackend(Array.ConvertAll(devices, device => device.Found), this);

    private Engine Auto(params int[] numbers) =>
        (backend = new AutoBackend(Backend.Cpu(1), this, new(numbers))).Start(Huge, warnings.Add);
}
