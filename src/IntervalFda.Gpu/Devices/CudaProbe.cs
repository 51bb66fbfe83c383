using System.Runtime.InteropServices;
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
        nint initialise = NativeLibrary.GetExport(Drivers.Cuda, "cuInit");
        var status = Marshal.GetDelegateForFunctionPointer<Initialise>(initialise)(0);
        if (status != CudaError.CUDA_SUCCESS)
        {
            throw new DeviceException($"the NVIDIA driver does not start ({status})");
        }
        CudaException.ThrowIfFailed(CudaAPI.CurrentAPI.GetDeviceCount(out int count));
        CudaDevice[] known = [.. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>()];
        return count == 0
            ? throw new DeviceException("the NVIDIA driver reports no device")
            : [.. Enumerable.Range(0, count).Select(n => Describe(n, Array.Find(known, d => d.DeviceId == n)))];
    }

    /// <summary>Double-precision units in a multiprocessor: 2 on consumer cards, more in data centres.</summary>
    private static int Units(CudaArchitecture? architecture) => (architecture?.Major, architecture?.Minor) switch
    {
        (6 or 7 or 8, 0) => 32,
        (9 or 10, 0) => 64,
        _ => 2,
    };

    private static FoundDevice Describe(int index, CudaDevice? device) => device is null
        ? new(DeviceList.Cuda, index, "unknown", "ILGPU does not know its architecture, or that of a card before it")
        {
            IsGpu = true,
        }
        : new(DeviceList.Cuda, index, device.Name)
        {
            Problem = device.InstructionSet is null
                ? $"its driver (CUDA {device.DriverVersion}) is too old for it"
                : null,
            IsGpu = true,
            Memory = device.MemorySize,
            Peak = 1e6 * device.ClockRate * device.NumMultiprocessors * Units(device.Architecture),
            Handle = device,
        };
}
