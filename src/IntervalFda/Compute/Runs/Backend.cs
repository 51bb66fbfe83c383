using IntervalFda.Compute;
using IntervalFda.Compute.Cpu;
using IntervalFda.Compute.Reference;
using IntervalFda.Compute.Runs;

namespace IntervalFda;

/// <summary>
/// Where the heavy arithmetic runs. One seed gives one answer on every back end. IntervalFda.Gpu adds CUDA and OpenCL.
/// </summary>
public abstract class Backend : IDisposable
{
    private protected Backend()
    {
    }

    /// <summary>Whether it is a device that the user named, which only resampling has a use for.</summary>
    internal virtual bool IsDevice => false;

    /// <summary>SIMD and threads; <see cref="MathNet"/> on a processor with no SIMD.</summary>
    /// <param name="threads">How many threads to use; all cores by default. It changes no bit of a result.</param>
    /// <exception cref="InvalidOptionException">The number of threads is not from 1 to 4,096.</exception>
    public static Backend Cpu(int? threads = null) => new HostBackend(CpuEngine.Widest(threads));

    /// <summary>The algorithm as the paper states it, on one thread: the reference that verifies the others.</summary>
    public static Backend MathNet() => new HostBackend(new MathNetEngine());

    /// <summary>Releases the device, if there is one.</summary>
    public void Dispose()
    {
        Release();
        GC.SuppressFinalize(this);
    }

    /// <summary>The engine for one job. It calls <paramref name="warn"/> if it has to fall back.</summary>
    internal abstract Engine Start(Workload workload, Action<string> warn);

    private protected virtual void Release()
    {
    }
}
