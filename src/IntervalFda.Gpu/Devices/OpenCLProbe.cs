using ILGPU.Backends.OpenCL;
using ILGPU.Runtime.OpenCL;

namespace IntervalFda.Gpu;

/// <summary>Walks the platforms itself: ILGPU silently drops unusable devices, and all after a faulty one.</summary>
internal static class OpenCLProbe
{
    private const int MostDevices = 64;

    /// <summary>
    /// Usable GPUs first, so that device 0 is the one that a user means. Devices with no double precision follow those
    /// with it, so that device 0 can take any job.
    /// </summary>
    /// <exception cref="DeviceException">There is none.</exception>
    public static FoundDevice[] Devices()
    {
        if (Drivers.OpenCL == 0)
        {
            throw new DeviceException(
                OperatingSystem.IsMacOS() ? "macOS has no OpenCL 2.0" : "no OpenCL library is installed");
        }
        if (!CLAPI.CurrentAPI.IsSupported)
        {
            throw new DeviceException("the OpenCL library finds no vendor's driver");
        }
        CLException.ThrowIfFailed(CLAPI.CurrentAPI.GetNumPlatforms(out int count));
        var platforms = new nint[count];
        CLException.ThrowIfFailed(CLAPI.CurrentAPI.GetPlatforms(platforms, ref count));
        FoundDevice[] found =
        [
            .. platforms.SelectMany(platform => Ids(platform).Select(id => Describe(platform, id)))
                .OrderBy(device => (!device.IsUsable, !device.HasDoubles, !device.IsGpu))
                .Select((device, index) => device with { Index = index }),
        ];
        return found.Length > 0 ? found : throw new DeviceException("the OpenCL drivers report no device");
    }

    public static FoundDevice Describe(CLDevice device) =>
        new(DeviceList.OpenCL, null, $"{device.Name.Trim()}, {device.PlatformName.Trim()}", Problem(device))
        {
            IsGpu = device.DeviceType.HasFlag(CLDeviceType.CL_DEVICE_TYPE_GPU),
            Memory = device.MemorySize,
            HasDoubles = device.Capabilities.Float64,
            Handle = device,
        };

    private static nint[] Ids(nint platform)
    {
        var ids = new nint[MostDevices];
        var status = CLAPI.CurrentAPI.GetDevices(platform, CLDeviceType.CL_DEVICE_TYPE_ALL, ids, out int count);
        return status == CLError.CL_SUCCESS ? ids[..Math.Min(count, MostDevices)] : [];
    }

    private static FoundDevice Describe(nint platform, nint id)
    {
        try
        {
            return Describe(new CLDevice(platform, id));
        }
        catch (CLException error)
        {
            return new(DeviceList.OpenCL, null, "unknown", DeviceException.During("asking its driver", error).Message);
        }
    }

    private static string? Problem(CLDevice device) =>
        device.GetDeviceInfo<int>(CLDeviceInfoType.CL_DEVICE_AVAILABLE) == 0 ? "its driver reports it as unavailable"
        : device.CLStdVersion < CLBackend.MinimumVersion ? $"it has OpenCL {device.DeviceVersion}, and 2.0 is needed"
        : !device.Capabilities.GenericAddressSpace ? "its driver lacks the generic address space"
        : null;
}
