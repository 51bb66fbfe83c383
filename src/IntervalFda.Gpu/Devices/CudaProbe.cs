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
        FoundDevice[] found = [.. CudaDevice.GetDevices(_ => true).Cast<CudaDevice>().Select(Describe)];
        return found.Length > 0 ? found : throw new DeviceException("the NVIDIA driver reports no device");
    }

    /// <summary>Double-precision units in a multiprocessor: 2 on consumer cards, more in data centres.</summary>
    private static int DoubleUnits(CudaArchitecture? architecture) => (architecture?.Major, architecture?.Minor) switch
    {
        (6 or 7 or 8, 0) => 32,
        (9 or 10, 0) => 64,
        _ => 2,
    };

    /// <summary>Single-precision units in a multiprocessor.</summary>
    private static int SingleUnits(CudaArchitecture? architecture) =>
        (architecture?.Major, architecture?.Minor) is (6 or 8, 0) or (7, _) ? 64 : 128;

    private static FoundDevice Describe(CudaDevice device)
    {
        double cycles = 1e6 * device.ClockRate * device.NumMultiprocessors;
        return new(DeviceList.Cuda, device.DeviceId, device.Name)
        {
            Problem = device.InstructionSet is null
                ? $"its driver (CUDA {device.DriverVersion}) is too old for it"
                : null,
            IsGpu = true,
            HasGroups = true,
            Memory = device.MemorySize,
            Peak = cycles * DoubleUnits(device.Architecture),
            SinglePeak = cycles * SingleUnits(device.Architecture),
            Handle = device,
        };
    }
}
