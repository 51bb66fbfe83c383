namespace IntervalFda.Gpu.Tests;

/// <summary>The back ends of this machine, by name: "cpu", "simulator 0", "opencl 0", "cuda 1" and so on.</summary>
public static class Target
{
    private static readonly Dictionary<string, (ComputeDevice Device, long BatchBytes, double LaunchWork)> Opened = [];

    /// <summary>
    /// Every usable device, and each back end that has none, whose tests skip with the reason. A device with two forms
    /// of the kernels comes twice.
    /// </summary>
    private static readonly Dictionary<string, FoundDevice> Found = DeviceList.All().GroupBy(device => device.Backend)
        .SelectMany(devices => devices.Where(device => device.IsUsable).DefaultIfEmpty(devices.First()))
        .SelectMany(Forms).ToDictionary();

    public static string[] DeviceNames { get; } = [.. Found.Keys];

    public static TheoryData<string> Devices => [.. DeviceNames];

    public static TheoryData<string> Backends => ["cpu", .. DeviceNames];

    internal static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    /// <summary>Each case on each back end. One that is absent is skipped once, not for every case.</summary>
    public static TheoryData<string, string> OnEveryBackend(params string[] cases) =>
    [
        .. from backend in DeviceNames.Prepend("cpu")
           from name in backend == "cpu" || Found[backend].IsUsable ? cases : cases[..1]
           select (backend, name),
    ];

    /// <summary>Skips the test for want of a tool, or fails it if the list in IFDA_REQUIRE names the tool.</summary>
    internal static void Need(string tool, string? problem)
    {
        bool isRequired = Environment.GetEnvironmentVariable("IFDA_REQUIRE")?.Split(',').Contains(tool) == true;
        Assert.False(isRequired && problem is not null, $"IFDA_REQUIRE names {tool}, but {problem}.");
        Assert.SkipWhen(problem is not null, $"No {tool}: {problem}.");
    }

    /// <summary>The shared device, with its own limits restored.</summary>
    internal static ComputeDevice Device(string name)
    {
        if (!Opened.TryGetValue(name, out var opened))
        {
            FoundDevice found = Found[name];
            Need(found.Backend, found.Problem);
            Assert.SkipUnless(found.HasDoubles, "The device has no double precision.");
            var device = new ComputeDevice(found);
            Opened[name] = opened = (device, device.BatchBytes, device.LaunchWork);
        }
        (opened.Device.BatchBytes, opened.Device.LaunchWork) = (opened.BatchBytes, opened.LaunchWork);
        opened.Device.UsesGroups = opened.Device.Found.HasGroups;
        return opened.Device;
    }

    /// <summary>A back end on the shared device, which is therefore not to be disposed.</summary>
    internal static Backend Open(string name, long? batchBytes = null)
    {
        if (name == "cpu")
        {
            return Backend.Cpu();
        }
        ComputeDevice device = Device(name);
        device.BatchBytes = batchBytes ?? device.BatchBytes;
        return new NamedBackend(device);
    }

    /// <summary>The batch memory that holds so many resamples.</summary>
    internal static long RoomFor(int lanes, ResamplingProblem problem, ComputeDevice device)
    {
        using var memory = new DeviceMemory(device);
        return (long)((lanes + 0.5) * new DeviceProblem(problem, device, memory, 1).BytesPerLane);
    }

    /// <summary>A back end on the shared device, whose batches hold so many of the problem's resamples.</summary>
    internal static Backend Open(string name, int lanes, ResamplingProblem problem) =>
        Open(name, name == "cpu" ? null : RoomFor(lanes, problem, Device(name)));

    internal static ResamplingProblem InSingle(this ResamplingProblem problem) =>
        problem with { Whitening = Whitening.Of(problem) ?? throw new ArgumentException("It cannot be whitened.") };

    /// <summary>The paper's average in double precision: one run, on which back ends agree closely.</summary>
    internal static Sample Plain(this Sample sample) =>
        sample with { Options = sample.Options with { Fast = false, Precision = Precision.Double } };

    /// <summary>The only bands that a device finds.</summary>
    internal static Prediction PaperBands(this Sample sample, IntervalModel model, double level, Backend? on = null) =>
        sample.PredictWith(model, level, new() { Bands = BandKind.Mcm, Backend = on });

    internal static Engine Engine(this Backend backend) => backend.Start(default, warning => Assert.Fail(warning));

    private static (string, FoundDevice)[] Forms(FoundDevice device) => device switch
    {
        { IsOpenCLCpu: true } => [(Name(device), device), ($"{Name(device)} as a GPU", device with { IsGpu = true })],
        { HasGroups: true, IsUsable: true } =>
            [(Name(device), device), ($"{Name(device)}, portable", device with { HasGroups = false })],
        _ => [(Name(device), device)],
    };

    private static string Name(FoundDevice device) => $"{device.Backend} {device.Index}".Trim();
}
