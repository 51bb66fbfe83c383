using System.Runtime.CompilerServices;

namespace IntervalFda.Gpu;

/// <summary>One job on a device.</summary>
/// <param name="fallback">Runs the work on the device.</param>
/// <param name="bands">The device's band finder, which outlasts the job.</param>
/// <param name="cpu">Checks the device, and does what it has no double precision for.</param>
internal sealed class DeviceEngine(Fallback fallback, DeviceBands bands, Engine cpu) : Engine
{
    private readonly ComputeDevice device = fallback.Device;

    public override BackendInfo Info => HasDoubles || TookResamples.Value
        ? new(device.Found.Backend, device.Found.Name!)
        : new(cpu.Info.Name, cpu.Info.Device, $"{device.Found} has no double precision");

    public override int Threads => cpu.Threads;

    public override Engine OneThread => new DeviceEngine(fallback, bands, cpu.OneThread)
    {
        TookResamples = TookResamples,
        EarlierStartUp = EarlierStartUp,
    };

    public override TimeSpan StartUp => device.StartUp - EarlierStartUp;

    /// <summary>What earlier jobs have spent of the device's start-up.</summary>
    public TimeSpan EarlierStartUp { get; init; }

    public override Engine Host => cpu;

    public override bool HasSinglePrecision => true;

    private bool HasDoubles => device.Found.HasDoubles;

    /// <summary>Whether the job's latest problem was one that the device could take.</summary>
    private StrongBox<bool> TookResamples { get; init; } = new();

    public override Matrix SplineValues(double[] knots, int order, double[] points) =>
        Checked(cpu.SplineValues(knots, order, points), () => DeviceSplines.Values(device, knots, order, points));

    public override Matrix SplineGram(double[] knots, int order) =>
        Checked(cpu.SplineGram(knots, order), () => DeviceSplines.Gram(device, knots, order));

    public override IResampler Prepare(ResamplingProblem problem)
    {
        bool canTake = HasDoubles || problem.Whitening is not null;
        TookResamples.Value = canTake;
        return canTake ? new Resampler(fallback, cpu, problem) : cpu.Prepare(problem);
    }

    public override BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation)
    {
        if (!HasDoubles || problem.Design.RowCount == 0)
        {
            return cpu.Band(problem, progress, cancellation);
        }
        int done = 0;
        var band = BandEdges.Zero(problem.Design.RowCount, problem.Values.RowCount);

        // After a failure the portable kernels start again, which must not turn the progress back.
        void Report(int curves) => progress?.Invoke(done = Math.Max(done, curves));
        void OnDevice()
        {
            bands.Find(problem, band, Report, cancellation);
            SpotCheck.Band(cpu, problem, band, cancellation);
        }

        fallback.Run(OnDevice, hasGroupForm: true);
        return band;
    }

    private Matrix Checked(Matrix expected, Func<Matrix> onDevice)
    {
        Matrix result = expected;
        if (HasDoubles)
        {
            fallback.Run(() => result = SpotCheck.Splines(onDevice(), expected));
        }
        return result;
    }

    private sealed class Resampler(Fallback fallback, Engine cpu, ResamplingProblem problem) : IResampler
    {
        private readonly DeviceResampler onDevice = new(fallback.Device, cpu, problem);

        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            bool hasGroupForm = DeviceProblem.RunsInGroups(problem, fallback.Device);
            fallback.Run(() => onDevice.Advance(tally, until, progress, cancellation), hasGroupForm);
        }

        public void Dispose() => onDevice.Dispose();
    }
}
