using System.Collections.Concurrent;

namespace IntervalFda.Gpu;

/// <summary>The devices of one job, and what each came to do.</summary>
/// <param name="devices">They may still be being looked for.</param>
/// <param name="workload">The job.</param>
/// <param name="warn">Hears of losses.</param>
internal sealed class JobDevices(Task<SharedDevice[]> devices, Workload workload, Action<string> warn)
{
    public const string Cpu = "cpu";

    public const string Unhelped = "it finished before a GPU could help";
    public const string Measured = "each took work as fast as it finished it";

    private readonly Dictionary<SharedDevice, TimeSpan> earlierStartUps =
        devices.IsCompletedSuccessfully ? devices.Result.ToDictionary(each => each, each => each.StartUp) : [];

    /// <summary>A job waits only for the first of its workers to be ready, and the CPU is so at once.</summary>
    public TimeSpan StartUp => HasCpu
        ? TimeSpan.Zero
        : earlierStartUps.Where(each => each.Key.Failure is null && each.Key.StartUp > TimeSpan.Zero)
            .Select(each => each.Key.StartUp - each.Value).DefaultIfEmpty().Min();

    /// <summary>Whether the CPU takes portions too, as under `auto`.</summary>
    public bool HasCpu { get; init; }

    /// <summary>Null until they have been found.</summary>
    public SharedDevice[]? All => devices.IsCompleted ? devices.GetAwaiter().GetResult() : null;

    public Shares Shares { get; } = new();

    /// <summary>Why a device was last left out of a problem.</summary>
    public ConcurrentDictionary<SharedDevice, string> ExclusionReasons { get; } = new();

    /// <summary>Call it on the job's own thread.</summary>
    public void PassOnWarnings()
    {
        foreach (var device in All ?? [])
        {
            while (device.Warnings.TryDequeue(out string? warning))
            {
                warn(warning);
            }
        }
    }

    /// <summary>It names whoever did most.</summary>
    public BackendInfo Describe(BackendInfo cpu)
    {
        WorkShare[] shares = Shares.ToArray();
        bool wasHelped = shares.Any(share => share.Worker != Cpu);
        FoundDevice? most = All?.Select(device => device.Found).FirstOrDefault(
            found => shares is [var largest, ..] ? largest.Worker == found.ToString() : !HasCpu);
        return new(most?.Backend ?? cpu.Name, most?.Name ?? cpu.Device, HasCpu ? Reason(wasHelped) : null)
        {
            Shares = wasHelped ? shares : [],
        };
    }

    private string Reason(bool wasHelped)
    {
        string? ExclusionReason(SharedDevice device) =>
            device.Failure is not null ? $"{device.Found} failed"
            : device.Found.Obstacle(workload) is { } obstacle ? $"{device.Found} cannot be used: {obstacle}"
            : ExclusionReasons.GetValueOrDefault(device);

        string?[]? reasons = All is { } all ? Array.ConvertAll(all, ExclusionReason) : null;
        return reasons is [] ? "no GPU was found"
            : reasons is not null && !reasons.Contains(null) ? string.Join("; ", reasons.Distinct())
            : wasHelped ? Measured
            : Unhelped;
    }
}
