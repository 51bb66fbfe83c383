using System.Collections.Concurrent;

namespace IntervalFda.Gpu;

/// <summary>The devices of one job, and what each came to do.</summary>
/// <param name="members">They may still be being looked for.</param>
/// <param name="workload">The job.</param>
/// <param name="warn">Hears of losses.</param>
internal sealed class Team(Task<Member[]> members, Workload workload, Action<string> warn)
{
    public const string Cpu = "cpu";

    public const string Unhelped = "it finished before a GPU could help";
    public const string Measured = "each took work as fast as it finished it";

    private readonly Dictionary<Member, TimeSpan> earlierStartUps =
        members.IsCompletedSuccessfully ? members.Result.ToDictionary(each => each, each => each.StartUp) : [];

    /// <summary>A job waits only for the first of its workers to be ready, and the CPU is so at once.</summary>
    public TimeSpan StartUp => HasCpu
        ? TimeSpan.Zero
        : earlierStartUps.Where(each => each.Key.Failure is null && each.Key.StartUp > TimeSpan.Zero)
            .Select(each => each.Key.StartUp - each.Value).DefaultIfEmpty().Min();

    /// <summary>Whether the CPU takes portions too, as under `auto`.</summary>
    public bool HasCpu { get; init; }

    /// <summary>Null until they have been found.</summary>
    public Member[]? Members => members.IsCompleted ? members.GetAwaiter().GetResult() : null;

    public Shares Shares { get; } = new();

    /// <summary>Why a member was last left out of a problem.</summary>
    public ConcurrentDictionary<Member, string> Excuses { get; } = new();

    /// <summary>Call it on the job's own thread.</summary>
    public void PassOnWarnings()
    {
        foreach (var member in Members ?? [])
        {
            while (member.Warnings.TryDequeue(out string? warning))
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
        FoundDevice? most = Members?.Select(member => member.Found).FirstOrDefault(
            device => shares is [var largest, ..] ? largest.Worker == device.ToString() : !HasCpu);
        return new(most?.Backend ?? cpu.Name, most?.Name ?? cpu.Device, HasCpu ? Reason(wasHelped) : null)
        {
            Shares = wasHelped ? shares : [],
        };
    }

    private string Reason(bool wasHelped)
    {
        string? Excuse(Member member) =>
            member.Failure is not null ? $"{member.Found} failed"
            : member.Found.Obstacle(workload) is { } obstacle ? $"{member.Found} cannot be used: {obstacle}"
            : Excuses.GetValueOrDefault(member);

        string?[]? excuses = Members is { } all ? Array.ConvertAll(all, Excuse) : null;
        return excuses is [] ? "no GPU was found"
            : excuses is not null && !excuses.Contains(null) ? string.Join("; ", excuses.Distinct())
            : wasHelped ? Measured
            : Unhelped;
    }
}
