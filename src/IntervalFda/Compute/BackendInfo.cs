namespace IntervalFda;

/// <summary>Where a job ran.</summary>
public sealed class BackendInfo
{
    internal BackendInfo(string name, string device, string? reason = null) =>
        (Name, Device, Reason) = (name, device, reason);

    /// <summary>cpu, mathnet, cuda, opencl or simulator.</summary>
    public string Name { get; }

    /// <summary>The device, in words.</summary>
    public string Device { get; }

    /// <summary>Why it was chosen, if the choice was automatic.</summary>
    public string? Reason { get; }

    /// <summary>
    /// Who did how much, the largest first, if the work was shared out or resumed. A model file does not hold it.
    /// </summary>
    public IReadOnlyList<WorkShare> Shares { get; internal init; } = [];
}
