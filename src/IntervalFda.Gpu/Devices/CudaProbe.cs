using ILGPU.Runtime.Cuda;

namespace IntervalFda.Gpu;

internal static class CudaProbe
{
    private delegate CudaError Initialise(int flags);

    /// <exception cref="DeviceException">There is none.</exception>
    public static FoundDevice[] Devices()
    {
        if (Drivers.Cuda == 0)
        {
            throw new DeviceException("no NVIDIA driver is installed");
        }
        // ILGPU makes the same call, but keeps the reason for a failure to itself.
        var status = Drivers.CudaFunction<Initialise>("cuInit")(0);
        if (status != CudaError.CUDA_SUCCESS)
        {
            throw new DeviceException($"the NVIDIA driver does not start ({status})");
        }
        FoundDevice[] found = [.. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>().Select(Describe)];
        return found.Length > 0 ? found : throw new DeviceException("the NVIDIA driver reports no device");
    }

    private static FoundDevice Describe(CudaDevice device) => new(DeviceList.Cuda, device.DeviceId, device.Name)
    {
        Problem = device.InstructionSet is null ? $"its driver (CUDA {device.DriverVersion}) is too old for it" : null,
        IsGpu = true,
        HasGroups = true,
        Memory = device.MemorySize,
        Handle = device,
    };
}
