namespace IntervalFda.Gpu;

/// <summary>One job on a device. When the device fails, the CPU carries on from the last finished batch.</summary>
/// <param name="device">Does the work.</param>
/// <param name="bands">The device's band finder, which outlasts the job.</param>
/// <param name="cpu">Checks the device, and takes over from it.</param>
/// <param name="reason">Why the device was chosen.</param>
/// <param name="onFailure">Told of the first failure. It throws if the CPU is not to take over.</param>
internal sealed class DeviceEngine(
    ComputeDevice device, DeviceBands bands, Engine cpu, string? reason, Action<DeviceException> onFailure) : Engine
{
    private bool hasFailed;

    public override BackendInfo Info => hasFailed
        ? new(cpu.Info.Name, cpu.Info.Device, $"{device.Found} failed")
        : new(device.Found.Backend, device.Found.Name!, reason);

    public override Matrix SplineValues(double[] knots, int order, double[] points) =>
        Checked(cpu.SplineValues(knots, order, points), () => DeviceSplines.Values(device, knots, order, points));

    public override Matrix SplineGram(double[] knots, int order) =>
        Checked(cpu.SplineGram(knots, order), () => DeviceSplines.Gram(device, knots, order));

    public override IResampler Prepare(ResamplingProblem problem) =>
        new Resampler(this, new DeviceResampler(device, cpu, problem), () => cpu.Prepare(problem));

    public override BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation)
    {
        int curves = problem.Design.RowCount, done = 0;
        var band = BandEdges.Zero(curves, problem.Values.RowCount);
        void Finished(int count)
        {
            if (done == 0 && count > 0)
            {
                SpotCheck.Band(cpu, problem, band, count, cancellation);
            }
            done = count;
            progress?.Invoke(done);
        }

        if (!Succeeds(() => bands.Find(problem, band, Finished, cancellation)))
        {
            Matrix design = problem.Design.SubMatrix(done, curves - done, 0, problem.Design.ColumnCount);
            var rest = cpu.Band(
                problem with { Design = design }, count => progress?.Invoke(done + count), cancellation);
            rest.Low.Flat().CopyTo(band.Low.Flat()[^rest.Low.Length..]);
            rest.High.Flat().CopyTo(band.High.Flat()[^rest.High.Length..]);
        }
        return band;
    }

    private Matrix Checked(Matrix expected, Func<Matrix> onDevice)
    {
        Matrix result = expected;
        Succeeds(() => result = SpotCheck.Splines(onDevice(), expected));
        return result;
    }

    private bool Succeeds(Action onDevice)
    {
        try
        {
            if (!hasFailed)
            {
                onDevice();
            }
        }
        catch (DeviceException failure)
        {
            onFailure(failure);
            hasFailed = true;
        }
        return !hasFailed;
    }

    private sealed class Resampler(DeviceEngine engine, IResampler onDevice, Func<IResampler> prepareCpu) : IResampler
    {
        private IResampler? onCpu;

        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            if (!engine.Succeeds(() => onDevice.Advance(tally, until, progress, cancellation)))
            {
                onDevice.Dispose();
                (onCpu ??= prepareCpu()).Advance(tally, until, progress, cancellation);
            }
        }

        public void Dispose()
        {
            onDevice.Dispose();
            onCpu?.Dispose();
        }
    }
}
