using System.Collections.Concurrent;

namespace IntervalFda.Gpu;

/// <summary>A device that shares jobs with others. It opens when it first works, and once lost it stays so.</summary>
internal sealed class Member(FoundDevice found, IHardware hardware) : IDisposable
{
    /// <summary>A driver has this long to finish a call, since a process that exits within one may crash.</summary>
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim turn = new(1);
    private NamedBackend? opened;
    private volatile DeviceException? failure;

    public FoundDevice Found => found;

    public DeviceException? Failure => failure;

    /// <summary>They wait for a job's own thread, since the device's may outlive the job.</summary>
    public ConcurrentQueue<string> Warnings { get; } = new();

    /// <summary>Does the work when no other job has the device, unless it is lost by then.</summary>
    /// <param name="cpu">Checks the device.</param>
    /// <param name="work">Gets the device's engine.</param>
    /// <param name="release">Frees what the work holds, if the device is lost.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public void Work(Engine cpu, Action<Engine> work, Action release, CancellationToken cancellation)
    {
        turn.Wait(cancellation);
        try
        {
            if (failure is null)
            {
                opened ??= new(hardware.Open(found));
                work(opened.Start(cpu, Warnings.Enqueue));
            }
        }
        catch (Exception error) when ((error as DeviceException ?? error.InnerException) is DeviceException loss)
        {
            release();
            // A lost context holds its memory until it is destroyed.
            opened?.Dispose();
            Warnings.Enqueue($"The {found} failed: {loss.Message}. Its work went to the CPU or the other devices, " +
                "with the same answer. `ifda devices --check` tests the device.");
            failure = loss;
        }
        finally
        {
            turn.Release();
        }
    }

    /// <summary>A device that hangs is left as it is.</summary>
    public void Dispose()
    {
        if (turn.Wait(LongestWait))
        {
            opened?.Dispose();
            turn.Release();
        }
    }
}
