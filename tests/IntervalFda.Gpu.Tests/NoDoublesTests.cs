using ILGPU.Runtime;
using ILGPU.Runtime.OpenCL;

namespace IntervalFda.Gpu.Tests;

/// <summary>A device that hides its double precision, as many of Intel's GPUs have none.</summary>
public sealed class NoDoublesTests : IDisposable
{
    private static readonly Sample Data = Samples.Random(1, 31, 13).Plain();

    private readonly WatchedDevice device = new(WatchedDevice.Gpu with { HasDoubles = false });

    public NoDoublesTests() => device.Replace = kernel =>
        kernel.GetType().GenericTypeArguments.Contains(typeof(float))
            ? kernel
            : throw new InvalidOperationException($"{kernel.GetType().Name} needs doubles.");

    public void Dispose() => device.Dispose();

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void It_makes_resamples_in_single_precision_and_the_CPU_does_the_rest(bool isAuto)
    {
        device.BatchBytes = RoomFor(600, Data.Problem().InSingle(), device);
        AssertFits(isAuto ? Auto() : new NamedBackend(device), "cuda");
        Assert.NotEqual(0, device.Count("run Draws"));
    }

    /// <summary>ILGPU refuses to compile a double for it.</summary>
    [Fact]
    public void So_does_an_OpenCL_device_whose_capability_is_taken_away()
    {
        FoundDevice real = DeviceList.All().First(found => found.Backend == DeviceList.OpenCL);
        Need(real.Backend, real.Problem);
        var shown = (CLDevice)real.Handle!;
        var hiding = new CLDevice(shown.PlatformId, shown.DeviceId);
        typeof(Device).GetProperty(nameof(ILGPU.Runtime.Device.Capabilities))!.SetValue(hiding, new CLCapabilityContext(
            float16: false, float64: false, genericAddressSpace: true, int64_Atomics: false, subGroups: false));
        FoundDevice found = OpenCLProbe.Describe(hiding) with { Index = 0 };

        Assert.Equal((true, false), (found.IsUsable, found.HasDoubles));
        Assert.All(SelfTest.Run(found, null, Cancellation), result => Assert.Null(result.Problem));
        using Backend backend = found.Open();
        AssertFits(backend, "opencl");
    }

    [Fact]
    public void Resamples_that_it_cannot_solve_are_made_by_the_CPU()
    {
        var problem = Samples.Random(1, 11, 13).Problem();
        FitTally found = new NamedBackend(device).Engine().Tally(problem.InSingle(), 200);
        Agree.On(new MathNetEngine().Tally(problem, 200).Moments.Products, found.Moments.Products, 1e-3);
    }

    [Fact]
    public void A_job_in_double_precision_is_refused_by_name_and_left_by_auto()
    {
        var error = Assert.Throws<IntervalFdaException>(
            () => Data.Fit(options => options with { Backend = new NamedBackend(device) }));
        var model = Data.Fit(options => options with { Backend = Auto() });

        Assert.Contains("no double precision. Give FitOptions.Precision = single", error.Message);
        Assert.Equal("cuda device 0 (Test GPU) cannot be used: it has no double precision", model.Backend.Reason);
    }

    [Fact]
    public void A_problem_that_needs_doubles_goes_to_the_CPU_and_the_model_says_so()
    {
        var model = Samples.Random(1, 31, 13).With(Data.Predictors[0].Change(Level, Level, "level")).Fit(
            options => options with { Precision = Precision.Single, Backend = new NamedBackend(device) });

        Assert.Equal(("cpu", Precision.Double), (model.Backend.Name, model.MonteCarlo!.Precision));
        static double Level(int curve, int point) => curve;
    }

    private static void AssertFits(Backend backend, string name)
    {
        var options = Data.Options with { Resamples = 1300 };
        var model = Data.Fit(_ => options with { Precision = Precision.Auto, Backend = backend });
        var reference = Data.Fit(_ => options with { Backend = Backend.MathNet() });
        Prediction found = Data.PaperBands(model, 0.9, backend);
        Prediction expected = Data.PaperBands(reference, 0.9);

        Assert.Empty(model.Warnings);
        Assert.Equal((name, Precision.Single), (model.Backend.Name, model.MonteCarlo!.Precision));
        Close.ToDeviation(expected.Curves, found.Curves, 1e-4);
        Close.ToDeviation(expected.LowerBand!, found.LowerBand!, 1e-4);
        Agree.On(reference.MonteCarlo!.Moments.Products, model.MonteCarlo.Moments.Products, 1e-5);
    }

    private Eager Auto() => new(device);
}
