namespace IntervalFda.Gpu;

/// <summary>
/// A team at work on one problem. Each member has a thread, a measured speed and the problem laid out for it, and all
/// three last from one schedule to the next.
/// </summary>
/// <typeparam name="TTool">The problem, as one engine holds it.</typeparam>
/// <param name="team">Those who may work.</param>
/// <param name="cpu">Works if the team has it, and lends each device a thread for its checks.</param>
/// <param name="prepare">Lays the problem out.</param>
/// <param name="excuse">Why a device is to be left out of this problem, if it is.</param>
/// <param name="least">The fewest items that keep the CPU busy, and a device.</param>
internal sealed class Crew<TTool>(
    Team team, Engine cpu, Func<Engine, TTool> prepare, Func<FoundDevice, string?> excuse, (int Cpu, int Device) least)
    : IDisposable
    where TTool : class
{
    /// <summary>A device's first portions are small, and include its compiling.</summary>
    private const int PortionsBeforeJudging = 3;

    private readonly Hand host = new(new(Team.Cpu, least.Cpu));
    private Dictionary<Member, Hand>? devices;

    /// <summary>Whether no device is left to help.</summary>
    public bool IsAlone =>
        Devices() is { } hands && hands.All(hand => hand.Value.IsOut || hand.Key.Failure is not null);

    /// <summary>The CPU's own tool, for the calling thread to finish with when it is alone.</summary>
    public TTool OnCpu()
    {
        RequireCpu();
        team.PassOnWarnings();
        host.Worker.WaitUntilIdle();
        return host.Tool ??= prepare(cpu);
    }

    /// <summary>
    /// Completes the schedule, or cuts it short once the CPU is alone: it is faster without one.
    /// </summary>
    /// <exception cref="IntervalFdaException">The team has no CPU, and has lost every device.</exception>
    public void Complete(
        Schedule schedule, Func<TTool, Portion, CancellationToken, Packet> make, Action<int>? progress,
        CancellationToken cancellation)
    {
        bool haveJoined = false;
        void Attend()
        {
            if (!haveJoined && Devices() is { } hands)
            {
                haveJoined = true;
                foreach (var (member, hand) in hands.Where(hand => !hand.Value.IsOut))
                {
                    schedule.Start(hand.Worker, ended => member.Work(
                        cpu.OneThread, engine => Serve(member, hand, engine, ended), hand.Release, ended));
                }
            }
            if (IsAlone)
            {
                RequireCpu();
                schedule.CutShort();
            }
        }

        void Serve(Member member, Hand hand, Engine engine, CancellationToken ended)
        {
            TTool tool = hand.Tool ??= prepare(engine);
            while (!IsNotWorthItsThread(hand.Worker))
            {
                schedule.MakeOne(hand.Worker, (portion, token) => make(tool, portion, token), ended);
            }
            LeaveOut(member, hand, $"{member.Found} was slower than one thread of the CPU");
        }

        if (team.HasCpu)
        {
            schedule.Employ(host.Worker, (portion, ended) => make(host.Tool ??= prepare(cpu), portion, ended));
        }
        schedule.Complete(progress, cancellation, Attend);
        team.PassOnWarnings();
    }

    /// <summary>It waits for nobody: each tool is released when its thread is done with it.</summary>
    public void Dispose()
    {
        foreach (Hand hand in (devices?.Values.ToArray() ?? []).Append(host))
        {
            hand.Worker.Enqueue(hand.Release);
        }
    }

    private void RequireCpu()
    {
        if (!team.HasCpu)
        {
            Member last = team.Members![^1];
            throw NamedBackend.Error(last.Found, last.Failure!);
        }
    }

    /// <summary>Driving a device takes a thread, which could be making resamples instead.</summary>
    private bool IsNotWorthItsThread(Worker device) =>
        device.Portions >= PortionsBeforeJudging && device.Speed < host.Worker.Speed / cpu.Threads;

    /// <summary>Null until the members have been found.</summary>
    private Dictionary<Member, Hand>? Devices() => devices ??= team.Members?.ToDictionary(member => member, member =>
    {
        var hand = new Hand(new(member.Found.ToString(), least.Device));
        if (team.HasCpu && member.Failure is null && excuse(member.Found) is { } why)
        {
            LeaveOut(member, hand, why);
        }
        return hand;
    });

    private void LeaveOut(Member member, Hand hand, string why) => (team.Excuses[member], hand.IsOut) = (why, true);

    private sealed class Hand(Worker worker)
    {
        public Worker Worker => worker;

        public TTool? Tool { get; set; }

        public bool IsOut { get; set; }

        public void Release()
        {
            (Tool as IDisposable)?.Dispose();
            Tool = null;
        }
    }
}
