using System.Diagnostics;
using ILGPU;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;
using static System.FormattableString;

namespace IntervalFda.Gpu;

/// <summary>
/// An open device. Every call to the driver goes through here, one at a time, and whatever goes wrong in one comes out
/// as a <see cref="DeviceException"/>.
/// </summary>
internal class ComputeDevice : IDisposable
{
    /// <summary>One job's kernels can run while another fetches its results.</summary>
    public const int MostWorkspaces = 2;

    private readonly Lock gate = new();
    private readonly Dictionary<Type, object> kernels = [];
    private readonly SpareBuffers spares = new();
    private readonly SemaphoreSlim workspaces = new(MostWorkspaces);
    private readonly Context context;
    private readonly Accelerator accelerator;
    private readonly long memory, largestBuffer;
    private double queuedWork;
    private long startUpTicks;
    private bool usesGroups, hasHadJob, isDisposed;

    public ComputeDevice(FoundDevice found)
    {
        long start = Stopwatch.GetTimestamp();
        (Found, UsesGroups, context) = (found, found.HasGroups, KernelCompiler.NewContext(found.HasGroups));
        try
        {
            accelerator = found.Handle is CPUDevice simulator
                ? simulator.CreateCPUAccelerator(context, CPUAcceleratorMode.Parallel)
                : found.Handle!.CreateAccelerator(context);
            memory = accelerator is CudaAccelerator cuda
                ? cuda.GetFreeMemory()
                : found.Memory ?? GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
            largestBuffer = found.Handle is CLDevice openCL
                ? openCL.GetDeviceInfo<long>(CLDeviceInfoType.CL_DEVICE_MAX_MEM_ALLOC_SIZE)
                : memory;
            MostSharedBytes = SharedMemoryLimit.Of(accelerator);
        }
        catch (Exception error)
        {
            Releasing.Close(accelerator);
            Releasing.Quietly(context);
            throw DeviceException.During("opening it", error);
        }
        BatchBytes = Math.Min((8L << 20) * accelerator.NumMultiprocessors, Math.Min(memory / 4, largestBuffer));
        LaunchWork = 2e8 * accelerator.NumMultiprocessors;
        AddStartUp(start);
    }

    public FoundDevice Found { get; }

    /// <summary>A batch's memory: enough to keep all multiprocessors busy, and at most a quarter of all.</summary>
    public long BatchBytes { get; set; }

    /// <summary>
    /// The most <see cref="IKernel.Cost"/> between two waits for the device. The slowest multiprocessors do 1e9 a
    /// second, so this stays far below the 2 s after which a display's watchdog resets the card.
    /// </summary>
    public double LaunchWork { get; set; }

    public int Multiprocessors => accelerator.NumMultiprocessors;

    /// <summary>The shared memory that one group may have.</summary>
    public int MostSharedBytes { get; }

    /// <summary>The time spent so far on opening it and on compiling kernels.</summary>
    public TimeSpan StartUp => new(Interlocked.Read(ref startUpTicks));

    /// <summary>The bytes that are in use now.</summary>
    public long Allocated { get; private set; }

    /// <summary>Whether the group kernels are used where a problem fits. Their first failure ends that.</summary>
    public bool UsesGroups { get => Volatile.Read(ref usesGroups); set => usesGroups = value; }

    /// <summary>Gives the start-up that belongs to earlier jobs. The first job's includes the opening.</summary>
    public TimeSpan BeginJob() => Interlocked.Exchange(ref hasHadJob, true) ? StartUp : TimeSpan.Zero;

    /// <summary>Tells whether they were in use until now.</summary>
    public bool StopUsingGroups() => Interlocked.Exchange(ref usesGroups, false);

    /// <summary>Waits for the right to take a batch's memory, so that jobs on many threads do not exhaust it.</summary>
    public IDisposable TakeWorkspace(CancellationToken cancellation)
    {
        workspaces.Wait(cancellation);
        return new WorkspaceLease(workspaces);
    }

    /// <summary>Queues a kernel for all items of the lanes, in enough launches to keep each short.</summary>
    public void Run<TKernel>(TKernel kernel, int lanes, CancellationToken cancellation)
        where TKernel : struct, IKernel
    {
        // A launch is cut between threads, or between whole groups.
        var (units, cost) = kernel is IGroupKernel
            ? (lanes, kernel.Cost * kernel.Items)
            : ((long)kernel.Items * LaneMatrix.Padded(lanes), kernel.Cost);
        if (units > Array.MaxLength / 2)
        {
            throw new DeviceException(Invariant($"the job needs {units:N0} threads at once, which is too many"));
        }
        int most = (int)Math.Clamp(LaunchWork / cost, 1, units);
        for (int first = 0; first < units; first += most)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(most, units - first);
            lock (gate)
            {
                RequireOpen();
                var compiled = Compiled(kernel);
                try
                {
                    queuedWork += count * cost;
                    if (queuedWork > LaunchWork)
                    {
                        accelerator.DefaultStream.Synchronize();
                        queuedWork = count * cost;
                    }
                    Enqueue(compiled, kernel, new Launch(first, first + count, kernel.Items, lanes));
                }
                catch (Exception error)
                {
                    throw DeviceException.During($"running the kernel {KernelCompiler.Name(typeof(TKernel))}", error);
                }
            }
        }
    }

    /// <summary>A buffer of zeros, for <see cref="Free"/> to take back.</summary>
    public MemoryBuffer1D<T, Stride1D.Dense> Allocate<T>(long length)
        where T : unmanaged
    {
        long bytes = length * Interop.SizeOf<T>();
        lock (gate)
        {
            RequireOpen();
            // Kernels index with 32 bits, and an OpenCL driver may promise memory that it does not have.
            long room = Math.Min(Math.Min(memory - Allocated, largestBuffer), (long)int.MaxValue * Interop.SizeOf<T>());
            if (bytes > room)
            {
                throw new DeviceException(Invariant(
                    $"it lacks memory: an array takes {1e-9 * bytes:0.0##} GB, with room for {1e-9 * room:0.0##} GB"));
            }
            MemoryBuffer1D<T, Stride1D.Dense>? buffer = null;
            try
            {
                buffer = spares.Take<T>(length);
                if (buffer is null && spares.Bytes > Math.Min(2 * BatchBytes, memory - Allocated - bytes))
                {
                    spares.Release();
                }
                buffer ??= Reserve<T>(length);
                buffer.MemSetToZero();
                Allocated += buffer.LengthInBytes;
                return buffer;
            }
            catch (Exception error)
            {
                Releasing.Quietly(buffer);
                spares.Release();
                throw DeviceException.During(Invariant($"allocating {1e-6 * bytes:#,0.0##} MB of memory"), error);
            }
        }
    }

    public void Free(MemoryBuffer buffer)
    {
        lock (gate)
        {
            Allocated -= buffer.LengthInBytes;
            spares.Add(buffer);
        }
    }

    /// <summary>Fills the start of a buffer.</summary>
    public void Write<T>(ReadOnlySpan<T> source, ArrayView<T> destination)
        where T : unmanaged
    {
        lock (gate)
        {
            RequireOpen();
            try
            {
                CopyIn(source, destination.SubView(0, source.Length));
            }
            catch (Exception error)
            {
                throw DeviceException.During("sending data", error);
            }
        }
    }

    /// <summary>Waits for the queued kernels, and reads the start of a buffer.</summary>
    public void Read<T>(ArrayView<T> source, Span<T> destination)
        where T : unmanaged
    {
        lock (gate)
        {
            RequireOpen();
            try
            {
                CopyOut(source.SubView(0, destination.Length), destination);
                queuedWork = 0;
            }
            catch (Exception error)
            {
                throw DeviceException.During("fetching results", error);
            }
        }
    }

    public void Dispose()
    {
        lock (gate)
        {
            if (!isDisposed)
            {
                isDisposed = true;
                spares.Release();
                Releasing.Close(accelerator);
                Releasing.Quietly(context);
            }
        }
    }

    protected virtual LoadedKernel<TKernel> Compile<TKernel>()
        where TKernel : struct, IKernel => KernelCompiler.Load<TKernel>(accelerator);

    protected virtual void Enqueue<TKernel>(LoadedKernel<TKernel> compiled, TKernel kernel, Launch launch)
        where TKernel : struct, IKernel
    {
        int count = launch.End - launch.First, size = compiled.GroupSize;
        KernelConfig config = kernel switch
        {
            IGroupKernel { SharedBytes: > 0 and int bytes } =>
                new(count, size, SharedMemoryConfig.RequestDynamic<byte>(bytes)),
            IGroupKernel => new(count, size),
            _ when accelerator is CPUAccelerator => new(accelerator.NumMultiprocessors, size),
            _ => new((count - 1) / size + 1, size),
        };
        SharedMemoryLimit.Raise(compiled.Kernel, config.SharedMemoryConfig.ArraySize);
        compiled.Start(accelerator.DefaultStream, config, kernel, launch);
    }

    protected virtual MemoryBuffer1D<T, Stride1D.Dense> Reserve<T>(long length)
        where T : unmanaged => accelerator.Allocate1D<T>(length);

    protected virtual void CopyIn<T>(ReadOnlySpan<T> source, ArrayView<T> destination)
        where T : unmanaged => destination.CopyFromCPU(source);

    protected virtual void CopyOut<T>(ArrayView<T> source, Span<T> destination)
        where T : unmanaged => source.CopyToCPU(destination);

    private void RequireOpen()
    {
        if (isDisposed)
        {
            throw new DeviceException("it has been closed");
        }
    }

    private void AddStartUp(long start) => Interlocked.Add(ref startUpTicks, Stopwatch.GetElapsedTime(start).Ticks);

    private LoadedKernel<TKernel> Compiled<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel
    {
        if (kernels.TryGetValue(typeof(TKernel), out object? known))
        {
            return (LoadedKernel<TKernel>)known;
        }
        // ILGPU sends the compiler's log to Trace and nowhere else.
        using var log = new StringWriter();
        using var listener = new TextWriterTraceListener(log);
        Trace.Listeners.Add(listener);
        long start = Stopwatch.GetTimestamp();
        try
        {
            var compiled = Compile<TKernel>();
            if (accelerator is CLAccelerator)
            {
                // An OpenCL driver may put off compiling until the first launch. This one has no lanes.
                compiled.Start(accelerator.DefaultStream, new(1, compiled.GroupSize), kernel, new(0, 0, 1, 0));
                accelerator.DefaultStream.Synchronize();
            }
            kernels[typeof(TKernel)] = compiled;
            return compiled;
        }
        catch (Exception error)
        {
            string activity = $"compiling the kernel {KernelCompiler.Name(typeof(TKernel))}";
            throw DeviceException.During(activity, error, log.ToString());
        }
        finally
        {
            Trace.Listeners.Remove(listener);
            AddStartUp(start);
        }
    }

    private sealed class WorkspaceLease(SemaphoreSlim workspaces) : IDisposable
    {
        public void Dispose() => workspaces.Release();
    }
}
