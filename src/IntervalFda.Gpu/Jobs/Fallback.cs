namespace IntervalFda.Gpu;

/// <summary>
/// What a job does when its device fails: it goes from the group kernels to the portable ones, and from those to the
/// CPU. The user hears once, of where it ended up.
/// </summary>
/// <param name="device">Does the work.</param>
/// <param name="warn">Told if the portable kernels took over.</param>
/// <param name="onFailure">Told if they fail. It throws if the CPU is not to take over.</param>
internal sealed class Fallback(ComputeDevice device, Action<string> warn, Action<DeviceException> onFailure)
{
    public ComputeDevice Device => device;

    public bool HasFailed { get; private set; }

    /// <summary>False if the CPU must finish the work.</summary>
    /// <param name="work">Goes on from where it stopped if it is called again.</param>
    /// <param name="hasGroupForm">Whether the work is of a kind and size that the group kernels take.</param>
    public bool Succeeds(Action work, bool hasGroupForm = false)
    {
        lock (device.Turn)
        {
            if (HasFailed)
            {
                return false;
            }
            DeviceException? failure = Attempt(work);
            if (failure is not null && hasGroupForm && device.UsesGroups)
            {
                failure = AttemptPortably(work, failure);
            }
            if (failure is not null)
            {
                onFailure(failure);
                HasFailed = true;
            }
            return !HasFailed;
        }
    }

    private static DeviceException? Attempt(Action work)
    {
        try
        {
            work();
            return null;
        }
        catch (DeviceException failure)
        {
            return failure;
        }
    }

    private DeviceException? AttemptPortably(Action work, DeviceException first)
    {
        device.UsesGroups = false;
        if (Attempt(work) is { } second)
        {
            return new($"{first.Message}, and with the portable kernels {second.Message}", second);
        }
        warn($"The {device.Found} failed with its fastest kernels: {first.Message}. The portable kernels took over, " +
            "with the same answer. `ifda devices --check` tests the device.");
        return null;
    }
}
