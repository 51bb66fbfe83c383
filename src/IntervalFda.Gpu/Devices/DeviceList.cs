using System.Runtime.Loader;
using ILGPU;
using ILGPU.Runtime.CPU;

namespace IntervalFda.Gpu;

/// <summary>The devices of this machine, usable or not. Each driver is asked once, when it is wanted.</summary>
internal static class DeviceList
{
    public const string Cuda = "cuda", OpenCL = "opencl", Simulator = "simulator";

    private static readonly Lazy<FoundDevice[]> CudaFound = new(() => Probe(Cuda, CudaProbe.Devices));
    private static readonly Lazy<FoundDevice[]> OpenCLFound = new(() => Probe(OpenCL, OpenCLProbe.Devices));

    // ILGPU asks for libcuda.so and libOpenCL.so, which only developers' packages install. This event, unlike a
    // DllImport resolver, can be shared with an application that uses ILGPU itself.
    static DeviceList() =>
        AssemblyLoadContext.GetLoadContext(typeof(Context).Assembly)!.ResolvingUnmanagedDll += (assembly, name) =>
            assembly != typeof(Context).Assembly ? 0
            : name == "cuda" ? Drivers.Cuda : name == "OpenCL" ? Drivers.OpenCL : 0;

    /// <summary>At least one entry for each back end.</summary>
    public static FoundDevice[] All() => [.. Of(Cuda), .. Of(OpenCL), .. Of(Simulator)];

    /// <summary>The usable device of that number, or an error that says why there is none.</summary>
    public static FoundDevice Find(string backend, int index)
    {
        InvalidOptionException.ThrowIf(
            index < 0, $"The device number ({Opt.Device}) is {index}. Devices are numbered from 0.");
        return Pick(Of(backend), index);
    }

    public static FoundDevice Pick(FoundDevice[] found, int index)
    {
        string remedy =
            $"{Opt.ToListDevices} lists the devices ({Opt.Device}), and {Opt.Backend:auto} falls back to the CPU.";
        string backend = found[0].Backend;
        return found.FirstOrDefault(device => device.Index == index) switch
        {
            { IsUsable: true } device => device,
            { } device => throw new IntervalFdaException($"The {device} cannot be used: {device.Problem}. {remedy}"),
            _ when found[0].Index is null =>
                throw new IntervalFdaException($"The {backend} back end cannot run: {found[0].Problem}. {remedy}"),
            _ => throw new IntervalFdaException(
                $"There is no {backend} device {index}: the last is {found.Max(device => device.Index)}. {remedy}"),
        };
    }

    public static FoundDevice[] Of(string backend) => backend switch
    {
        Cuda => CudaFound.Value,
        OpenCL => OpenCLFound.Value,
        // It runs a single thread to a core: the portable kernels have no barriers, and more would only wait.
        _ =>
        [
            new(Simulator, 0, "ILGPU's CPU accelerator")
            {
                Handle = new CPUDevice(2, 1, Math.Min(Environment.ProcessorCount, 16)),
            },
        ],
    };

    private static FoundDevice[] Probe(string backend, Func<FoundDevice[]> devices)
    {
        try
        {
            return devices();
        }
        catch (Exception error)
        {
            var failure = error as DeviceException ?? DeviceException.During("asking the driver", error);
            return [new(backend, null, null, failure.Message)];
        }
    }
}
