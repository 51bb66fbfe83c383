using System.Collections.Concurrent;

namespace IntervalFda.Gpu;

/// <summary>A device that shares jobs with others. It opens when it first works, and once lost it stays so.</summary>
internal sealed class SharedDevice(FoundDevice found, IHardware hardware) : IDisposable
{
    /// <summary>A driver has this long to finish a call, since a process that exits within one may crash.</summary>
    public static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(5);

    private readonly SemaphoreSlim turns = new(ComputeDevice.MostWorkspaces);
    private readonly Lock opening = new();
    private NamedBackend? opened;
    private volatile DeviceException? failure;

    public FoundDevice Found => found;

    public DeviceException? Failure => failure;

    public TimeSpan StartUp => opened?.StartUp ?? TimeSpan.Zero;

    /// <summary>They wait for a job's own thread, since the device's may outlive the job.</summary>
    public ConcurrentQueue<string> Warnings { get; } = new();

    /// <summary>Does the work when the device has room for another job, unless it is lost by then.</summary>
    /// <param name="cpu">Checks the device.</param>
    /// <param name="work">Gets the device's engine.</param>
    /// <param name="release">Frees what the work holds, if the device is lost.</param>
    /// <param name="cancellation">Ends the wait.</param>
    public void Work(Engine cpu, Action<Engine> work, Action release, CancellationToken cancellation)
    {
        turns.Wait(cancellation);
        try
        {
            if (failure is null)
            {
                work(Opened().Start(cpu, Warnings.Enqueue));
            }
        }
        catch (Exception error) when ((error as DeviceException ?? error.InnerException) is DeviceException loss)
        {
            release();
            Lose(loss);
        }
        finally
        {
            turns.Release();
        }
    }

    /// <summary>A device that hangs is left as it is.</summary>
    public void Dispose()
    {
        if (SpinWait.SpinUntil(() => turns.CurrentCount == ComputeDevice.MostWorkspaces, LongestWait))
        {
            opened?.Dispose();
        }
    }

    private NamedBackend Opened()
    {
        lock (opening)
        {
            return opened ??= new(hardware.Open(found));
        }
    }

    /// <summary>Every job at work on the device meets its loss, and the first tells of it.</summary>
    private void Lose(DeviceException loss)
    {
        lock (opening)
        {
            if (failure is null)
            {
                // A lost context holds its memory until it is destroyed.
                opened?.Dispose();
                Warnings.Enqueue(DiagnosticCode.DeviceFailed.Tag() +
                    $"The {found} failed: {loss.Message}. Its work went to the CPU or the other " +
                    $"devices, with the same answer. {Opt.ToCheckDevices} tests the device.");
                failure = loss;
            }
        }
    }
}
