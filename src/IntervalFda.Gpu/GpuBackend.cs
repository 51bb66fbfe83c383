namespace IntervalFda.Gpu;

/// <summary>
/// Back ends that run on a GPU. Each job's results are spot-checked against the CPU before they are used. Keep one
/// back end for many jobs, since opening a device and compiling its kernels takes seconds.
/// </summary>
public static class GpuBackend
{
    /// <summary>
    /// For each job, a GPU if there is one that repays its start-up, and otherwise the CPU. If the GPU fails, the job
    /// finishes on the CPU with a warning. <see cref="BackendInfo.Reason"/> says what was chosen and why.
    /// </summary>
    /// <param name="threads">How many CPU threads to use; all cores by default.</param>
    /// <exception cref="InvalidOptionException">The number of threads is not from 1 to 4,096.</exception>
    public static Backend Auto(int? threads = null) => new AutoBackend(Backend.Cpu(threads), new InstalledHardware());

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
