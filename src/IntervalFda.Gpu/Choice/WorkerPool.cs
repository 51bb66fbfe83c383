namespace IntervalFda.Gpu;

/// <summary>
/// The workers on one problem: the CPU, if it takes part, and each device. Each has a thread, a measured speed and its
/// own prepared copy of the problem, which all last from one schedule to the next.
/// </summary>
/// <typeparam name="TProblem">The problem, as one engine holds it.</typeparam>
/// <param name="devices">The devices of the job.</param>
/// <param name="cpu">Works if the job uses it, and lends each device a thread for its checks.</param>
/// <param name="prepare">Lays the problem out.</param>
/// <param name="exclusionReason">Why a device is to be left out of this problem, if it is.</param>
/// <param name="least">The fewest items that keep the CPU busy, and a device.</param>
internal sealed class WorkerPool<TProblem>(
    JobDevices devices, Engine cpu, Func<Engine, TProblem> prepare, Func<FoundDevice, string?> exclusionReason,
    (int Cpu, int Device) least) : IDisposable
    where TProblem : class
{
    /// <summary>A device's first portions are small, and include its compiling.</summary>
    private const int PortionsBeforeJudging = 3;

    private readonly WorkerState host = new(new(JobDevices.Cpu, least.Cpu));
    private Dictionary<SharedDevice, WorkerState>? states;

    /// <summary>Whether no device is left to help.</summary>
    public bool IsAlone =>
        States() is { } found && found.All(pair => pair.Value.IsOut || pair.Key.Failure is not null);

    /// <summary>The problem as prepared for the CPU, so that the caller can finish it once no device helps.</summary>
    public TProblem OnCpu()
    {
        RequireCpu();
        devices.PassOnWarnings();
        host.Worker.WaitUntilIdle();
        return host.Problem ??= prepare(cpu);
    }

    /// <summary>
    /// Completes the schedule, or cuts it short once the CPU is alone: it is faster without one.
    /// </summary>
    /// <exception cref="IntervalFdaException">The job does not use the CPU, and has lost every device.</exception>
    public void Complete(
        Schedule schedule, Func<TProblem, Portion, CancellationToken, Packet> make, Action<int>? progress,
        CancellationToken cancellation)
    {
        bool haveJoined = false;
        void Attend()
        {
            if (!haveJoined && States() is { } found)
            {
                haveJoined = true;
                foreach (var (device, state) in found.Where(pair => !pair.Value.IsOut))
                {
                    schedule.Start(state.Worker, ended => device.Work(
                        cpu.OneThread, engine => Serve(device, state, engine, ended), state.Release, ended));
                }
            }
            if (IsAlone)
            {
                RequireCpu();
                schedule.CutShort();
            }
        }

        void Serve(SharedDevice device, WorkerState state, Engine engine, CancellationToken ended)
        {
            TProblem problem = state.Problem ??= prepare(engine);
            while (!IsNotWorthItsThread(state.Worker))
            {
                schedule.MakeOne(state.Worker, (portion, token) => make(problem, portion, token), ended);
            }
            LeaveOut(device, state, $"{device.Found} was slower than one thread of the CPU");
        }

        if (devices.HasCpu)
        {
            schedule.Employ(host.Worker, (portion, ended) => make(host.Problem ??= prepare(cpu), portion, ended));
        }
        schedule.Complete(progress, cancellation, Attend);
        devices.PassOnWarnings();
    }

    /// <summary>Does not wait: each worker's thread frees its copy of the problem when it has finished.</summary>
    public void Dispose()
    {
        foreach (WorkerState state in (states?.Values.ToArray() ?? []).Append(host))
        {
            state.Worker.Enqueue(state.Release);
        }
    }

    private void RequireCpu()
    {
        if (!devices.HasCpu)
        {
            SharedDevice last = devices.All![^1];
            throw NamedBackend.Error(last.Found, last.Failure!);
        }
    }

    /// <summary>Driving a device takes a thread, which could be making resamples instead.</summary>
    private bool IsNotWorthItsThread(Worker worker) =>
        worker.Portions >= PortionsBeforeJudging && worker.Speed < host.Worker.Speed / cpu.Threads;

    /// <summary>Null until the devices have been found.</summary>
    private Dictionary<SharedDevice, WorkerState>? States() =>
        states ??= devices.All?.ToDictionary(device => device, Enlist);

    private WorkerState Enlist(SharedDevice device)
    {
        var state = new WorkerState(new(device.Found.ToString(), least.Device));
        if (devices.HasCpu && device.Failure is null && exclusionReason(device.Found) is { } why)
        {
            LeaveOut(device, state, why);
        }
        return state;
    }

    private void LeaveOut(SharedDevice device, WorkerState state, string why) =>
        (devices.ExclusionReasons[device], state.IsOut) = (why, true);

    private sealed class WorkerState(Worker worker)
    {
        public Worker Worker => worker;

        public TProblem? Problem { get; set; }

        public bool IsOut { get; set; }

        public void Release()
        {
            (Problem as IDisposable)?.Dispose();
            Problem = null;
        }
    }
}
