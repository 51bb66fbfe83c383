using System.Reflection;
using System.Runtime.Loader;

namespace IntervalFda.Gpu.Tests;

/// <summary>What `auto` chooses and why, and what a name that cannot be served is told.</summary>
public class ChoiceTests
{
    private static readonly Workload Small = Workload.OfResamples(1000, 100, 400, 24, 8);
    private static readonly Workload Huge = Workload.OfResamples(1e9, 100, 400, 24, 8);
    private static readonly FoundDevice Gpu = WatchedDevice.Gpu;

    [Fact]
    public void A_small_job_stays_on_the_CPU_and_no_driver_is_asked() =>
        AssertCpu("the job is too small to repay a GPU's start-up", Choose(Small, hardware: null!));

    [Fact]
    public void With_no_driver_no_device_is_looked_for() =>
        AssertCpu("no CUDA or OpenCL driver is installed", Choose(Huge, new Machine(null!) { HasDriver = false }));

    [Fact]
    public void A_CPU_that_poses_as_an_OpenCL_device_is_never_taken() =>
        AssertCpu("no GPU was found", Choose(Huge, new Machine(Gpu with { Backend = "opencl", IsGpu = false })));

    [Fact]
    public void A_GPU_without_doubles_is_named_with_its_problem() => AssertCpu(
        "cuda device 0 (Test GPU) cannot be used: it has no double precision",
        Choose(Huge, new Machine(Gpu with { Problem = "it has no double precision" })));

    [Fact]
    public void A_large_job_takes_the_usable_GPUs_and_each_card_once()
    {
        FoundDevice second = Gpu with { Index = 1 }, other = Gpu with { Backend = "opencl", Name = "other" };
        FoundDevice[] all = [Gpu, second, Gpu with { Index = 2, Problem = "broken" }, Gpu with { Backend = "opencl" }];

        Assert.Equal([Gpu, second, other], new DeviceChoice([]).Gpus([.. all, other]));
        Assert.Equal([second], new DeviceChoice([1]).Gpus(all));
        Assert.Throws<InvalidOptionException>(() => GpuBackend.CudaDevices(1, 1));
    }

    [Fact]
    public void A_GPU_that_does_not_open_gives_one_warning()
    {
        using var auto = new Eager(new Machine(Gpu with { Handle = null }));
        IntervalModel Fit() => Samples.Random(1, 31, 13).Fit(options => options with { Backend = auto });
        IntervalModel first = Fit(), second = Fit();

        AssertCpu("cuda device 0 (Test GPU) failed", first.Backend);
        AssertCpu("cuda device 0 (Test GPU) failed", second.Backend);
        Assert.Contains("opening it", Assert.Single(first.Warnings.Concat(second.Warnings)));
    }

    [Fact]
    public void On_this_machine_auto_takes_a_real_GPU_or_the_CPU()
    {
        using var auto = GpuBackend.Auto();
        bool hasGpu = DeviceList.All().Any(device => device is { IsGpu: true, IsUsable: true });
        Assert.True(hasGpu || auto.Start(Huge, warning => Assert.Fail(warning)).Info.Name == "cpu");
    }

    [Fact]
    public void An_ordinary_fit_under_auto_does_not_load_ILGPU()
    {
        var context = new Recorder();
        var auto = context.LoadFromAssemblyPath(typeof(GpuBackend).Assembly.Location)
            .GetType(typeof(GpuBackend).FullName!)!.GetMethod(nameof(GpuBackend.Auto))!;
        using (var backend = (Backend)auto.Invoke(null, [null])!)
        {
            Samples.Random(1, 31, 13).Fit(options => options with { Backend = backend });
        }

        Assert.Contains("IntervalFda", context.Names);
        Assert.DoesNotContain("ILGPU", context.Names);
    }

    [Fact]
    public void A_device_that_cannot_be_served_is_an_error_that_says_why()
    {
        static string Error(int index, params FoundDevice[] found) =>
            Assert.Throws<IntervalFdaException>(() => DeviceList.Pick(found, index)).Message;

        Assert.StartsWith(
            "The cuda back end cannot run: no driver.", Error(0, new FoundDevice("cuda", null, null, "no driver")));
        Assert.StartsWith("There is no cuda device 2: the last is 0.", Error(2, Gpu));
        Assert.StartsWith(
            "The cuda device 0 (Test GPU) cannot be used: too old.", Error(0, Gpu with { Problem = "too old" }));
        Assert.Throws<InvalidOptionException>(() => GpuBackend.OpenCL(-1));
    }

    [Fact]
    public void A_disposed_back_end_refuses_work()
    {
        Backend backend = GpuBackend.Simulator();
        backend.Dispose();
        backend.Dispose();
        Assert.Throws<ObjectDisposedException>(() => backend.Engine());
    }

    private static void AssertCpu(string reason, BackendInfo info) =>
        Assert.Equal(("cpu", reason), (info.Name, info.Reason));

    private static BackendInfo Choose(Workload workload, IHardware hardware)
    {
        using var auto = new AutoBackend(Backend.Cpu(), hardware);
        Engine engine = auto.Start(workload, warning => Assert.Fail(warning));
        // Devices are looked for behind the job.
        SpinWait.SpinUntil(() => engine.Info.Reason != JobDevices.Unhelped, TimeSpan.FromMinutes(1));
        return engine.Info;
    }

    private sealed class Machine(params FoundDevice[] devices) : IHardware
    {
        public bool HasDriver { get; init; } = true;

        public IReadOnlyList<FoundDevice> Devices() => devices;

        public ComputeDevice Open(FoundDevice device) => new(device);
    }

    /// <summary>Notes which assemblies its own ask for, and leaves the loading to the default context.</summary>
    private sealed class Recorder : AssemblyLoadContext
    {
        public List<string?> Names { get; } = [];

        protected override Assembly? Load(AssemblyName assemblyName)
        {
            Names.Add(assemblyName.Name);
            return null;
        }
    }
}
