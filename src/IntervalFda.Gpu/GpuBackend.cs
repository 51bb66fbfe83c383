namespace IntervalFda.Gpu;

/// <summary>
/// Back ends that run on a GPU. Each job's results are spot-checked against the CPU before they are used. Keep one
/// back end for many jobs, since opening a device and compiling its kernels takes seconds.
/// </summary>
public static class GpuBackend
{
    /// <summary>
    /// Starts each job on the CPU. If it is long, the GPUs open meanwhile, and then each takes work as fast as it
    /// finishes it. A GPU that fails gives a warning. <see cref="BackendInfo.Shares"/> says who did how much.
    /// </summary>
    /// <param name="threads">How many CPU threads to use; all cores by default.</param>
    /// <exception cref="InvalidOptionException">The number of threads is not from 1 to 4,096.</exception>
    public static Backend Auto(int? threads = null) => new AutoBackend(Backend.Cpu(threads), new InstalledHardware());

    /// <summary><see cref="Auto"/>, with no other GPUs than these.</summary>
    /// <param name="devices">Their numbers, as `ifda devices` shows them; none for all.</param>
    /// <param name="threads">How many CPU threads to use; all cores by default.</param>
    /// <exception cref="InvalidOptionException">A number is out of range, or is given twice.</exception>
    public static Backend AutoAmong(IReadOnlyList<int> devices, int? threads = null) =>
        new DeviceChoice(devices).Auto(threads);

    /// <summary><see cref="Auto"/> for an MPI rank, on its share of its node's cores and GPUs.</summary>
    /// <param name="cluster">The GPUs are dealt by its local rank. Where they are too few, ranks share one.</param>
    public static Backend AutoFor(MpiCluster cluster)
    {
        ArgumentNullException.ThrowIfNull(cluster);
        return new DeviceChoice([]) { Seat = cluster.Seat }.Auto(threads: null);
    }

    /// <summary>Several NVIDIA GPUs, which share each job. It fails only if they all do.</summary>
    /// <param name="devices">Their numbers, as `ifda devices` shows them; none for all.</param>
    /// <exception cref="IntervalFdaException">There is no such device, or it cannot be used.</exception>
    public static Backend CudaDevices(params int[] devices) => new DeviceChoice(devices).Open(DeviceList.Cuda);

    /// <summary>Several OpenCL devices, which share each job as <see cref="CudaDevices"/> do.</summary>
    /// <param name="devices">Their numbers, as `ifda devices` shows them; none for all GPUs.</param>
    /// <exception cref="IntervalFdaException">There is no such device, or it cannot be used.</exception>
    public static Backend OpenCLDevices(params int[] devices) => new DeviceChoice(devices).Open(DeviceList.OpenCL);

    /// <summary>An NVIDIA GPU. If it fails, the job fails.</summary>
    /// <param name="device">Its number, as `ifda devices` shows it.</param>
    /// <exception cref="IntervalFdaException">There is no such device, or it cannot be used.</exception>
    public static Backend Cuda(int device = 0) => DeviceList.Find(DeviceList.Cuda, device).Open();

    /// <summary>
    /// An OpenCL device. If it fails, the job fails. One with no double precision takes only fits in single precision.
    /// </summary>
    /// <param name="device">Its number, as `ifda devices` shows it. Usable GPUs come first.</param>
    /// <exception cref="IntervalFdaException">There is no such device, or it cannot be used.</exception>
    public static Backend OpenCL(int device = 0) => DeviceList.Find(DeviceList.OpenCL, device).Open();

    /// <summary>The GPU kernels on ILGPU's simulator, which needs no driver. It is slow, and meant for tests.</summary>
    public static Backend Simulator() => DeviceList.Find(DeviceList.Simulator, 0).Open();
}
