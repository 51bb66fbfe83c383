using ILGPU;
using ILGPU.Runtime;

namespace IntervalFda.Gpu.Tests;

/// <summary>The simulator, posing as a GPU. It logs what it is asked, and a test may make any of that fail.</summary>
internal sealed class WatchedDevice(FoundDevice? found = null) : ComputeDevice(found ?? Gpu), IHardware
{
    public static FoundDevice Gpu { get; } = DeviceList.Find(DeviceList.Simulator, 0) with
    {
        Backend = DeviceList.Cuda,
        Name = "Test GPU",
        IsGpu = true,
    };

    /// <summary>It runs the group kernels too, with two threads to a group.</summary>
    public static FoundDevice GroupGpu { get; } = Gpu with { HasGroups = true };

    /// <summary>"compile Draws", "run Draws", "allocate", "send" or "fetch", with the work or the bytes.</summary>
    public List<(string Action, double Size)> Log { get; } = [];

    /// <summary>Told of each action before it happens. It may throw.</summary>
    public Action<string> Before { get; set; } = _ => { };

    /// <summary>May put another kernel of the same type in the place of one.</summary>
    public Func<IKernel, IKernel> Replace { get; set; } = kernel => kernel;

    public bool HasDriver => true;

    public int Count(string action) => Log.Count(entry => entry.Action == action);

    public int Launches => Log.Count(entry => entry.Action.StartsWith("run ", StringComparison.Ordinal));

    public IReadOnlyList<FoundDevice> Devices() => [Found];

    public ComputeDevice Open(FoundDevice device) => this;

    protected override LoadedKernel<TKernel> Compile<TKernel>()
    {
        Note($"compile {KernelCompiler.Name(typeof(TKernel))}", 0);
        return base.Compile<TKernel>();
    }

    protected override void Enqueue<TKernel>(LoadedKernel<TKernel> compiled, TKernel kernel, Launch launch)
    {
        Note($"run {KernelCompiler.Name(typeof(TKernel))}", kernel.Cost * (launch.End - launch.First));
        base.Enqueue(compiled, (TKernel)Replace(kernel), launch);
    }

    protected override MemoryBuffer1D<T, Stride1D.Dense> Reserve<T>(long length)
    {
        Note("allocate", length * Interop.SizeOf<T>());
        return base.Reserve<T>(length);
    }

    protected override void CopyIn<T>(ReadOnlySpan<T> source, ArrayView<T> destination)
    {
        Note("send", destination.LengthInBytes);
        base.CopyIn(source, destination);
    }

    protected override void CopyOut<T>(ArrayView<T> source, Span<T> destination)
    {
        Note("fetch", source.LengthInBytes);
        base.CopyOut(source, destination);
    }

    private void Note(string action, double size)
    {
        Log.Add((action, size));
        Before(action);
    }
}
