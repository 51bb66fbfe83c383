namespace IntervalFda.Gpu;

/// <summary>What a job does when its device fails: it goes from the group kernels to the portable ones.</summary>
/// <param name="device">Does the work.</param>
/// <param name="warn">Told if the portable kernels took over.</param>
/// <param name="error">What to throw if they fail too.</param>
internal sealed class Fallback(ComputeDevice device, Action<string> warn, Func<DeviceException, Exception> error)
{
    public ComputeDevice Device => device;

    /// <summary>Does the work in the fastest form that succeeds.</summary>
    /// <param name="work">Called again if the group kernels fail.</param>
    /// <param name="hasGroupForm">Whether the work is of a kind and size that the group kernels take.</param>
    public void Run(Action work, bool hasGroupForm = false)
    {
        bool isInGroups = hasGroupForm && device.UsesGroups;
        DeviceException? failure = Attempt(work);
        if (failure is not null && isInGroups)
        {
            failure = AttemptPortably(work, failure);
        }
        if (failure is not null)
        {
            throw error(failure);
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
        bool isFirstToFail = device.StopUsingGroups();
        if (Attempt(work) is { } second)
        {
            return new($"{first.Message}, and with the portable kernels {second.Message}", second);
        }
        if (isFirstToFail)
        {
            warn(DiagnosticCode.DeviceFailed.Tag() +
                $"The {device.Found} failed with its fastest kernels: {first.Message}. The portable kernels took " +
                $"over, with the same answer. {Opt.ToCheckDevices} tests the device.");
        }
        return null;
    }
}
