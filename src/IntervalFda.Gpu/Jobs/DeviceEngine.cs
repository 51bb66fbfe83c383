using System.Runtime.CompilerServices;

namespace IntervalFda.Gpu;

/// <summary>One job on a device. When the device fails, the CPU carries on from the last finished batch.</summary>
/// <param name="fallback">Runs the work on the device, and knows whether it has failed.</param>
/// <param name="bands">The device's band finder, which outlasts the job.</param>
/// <param name="cpu">Checks the device, takes over from it, and does what it has no double precision for.</param>
/// <param name="reason">Why the device was chosen.</param>
internal sealed class DeviceEngine(Fallback fallback, DeviceBands bands, Engine cpu, string? reason) : Engine
{
    private readonly ComputeDevice device = fallback.Device;

    public override BackendInfo Info =>
        fallback.HasFailed ? OnCpu($"{device.Found} failed")
        : !HasDoubles && !TookResamples.Value ? OnCpu($"{device.Found} has no double precision")
        : new(device.Found.Backend, device.Found.Name!, reason);

    public override int Threads => cpu.Threads;

    public override Engine OneThread =>
        new DeviceEngine(fallback, bands, cpu.OneThread, reason) { TookResamples = TookResamples };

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
        int curves = problem.Design.RowCount, done = 0;
        var band = BandEdges.Zero(curves, problem.Values.RowCount);

        void OnDevice()
        {
            int start = done;
            void Finished(int count)
            {
                if (done == start && count > start)
                {
                    SpotCheck.Band(cpu, problem, band, count, cancellation);
                }
                done = count;
                progress?.Invoke(done);
            }
            bands.Find(problem, band, start, Finished, cancellation);
        }

        if (!HasDoubles || !fallback.Succeeds(OnDevice, hasGroupForm: true))
        {
            var rest = problem with { Design = problem.Design.Rows(Arrays.Indices(curves)[done..]) };
            BandEdges edges = cpu.Band(rest, count => progress?.Invoke(done + count), cancellation);
            edges.Low.Flat().CopyTo(band.Low.Flat()[^edges.Low.Length..]);
            edges.High.Flat().CopyTo(band.High.Flat()[^edges.High.Length..]);
        }
        return band;
    }

    private BackendInfo OnCpu(string why) => new(cpu.Info.Name, cpu.Info.Device, why);

    private Matrix Checked(Matrix expected, Func<Matrix> onDevice)
    {
        Matrix result = expected;
        if (HasDoubles)
        {
            fallback.Succeeds(() => result = SpotCheck.Splines(onDevice(), expected));
        }
        return result;
    }

    private sealed class Resampler(Fallback fallback, Engine cpu, ResamplingProblem problem) : IResampler
    {
        private readonly DeviceResampler onDevice = new(fallback.Device, cpu, problem);
        private IResampler? onCpu;

        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            bool hasGroupForm = DeviceProblem.RunsInGroups(problem, fallback.Device);
            if (!fallback.Succeeds(() => onDevice.Advance(tally, until, progress, cancellation), hasGroupForm))
            {
                onDevice.Dispose();
                onCpu ??= cpu.Prepare(problem);
                onCpu.Advance(tally, until, progress, cancellation);
            }
        }

        public void Dispose()
        {
            onDevice.Dispose();
            onCpu?.Dispose();
        }
    }
}
