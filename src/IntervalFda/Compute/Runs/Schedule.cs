using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace IntervalFda.Compute.Runs;

/// <summary>
/// The scheduler. It hands out portions of numbered items to whoever is free, and merges them in order on the calling
/// thread, so that the result does not depend on who made which. A portion that its worker gives up goes to another.
/// </summary>
/// <param name="items">All that are to be made.</param>
/// <param name="unit">Portions meet at multiples of this.</param>
/// <param name="merge">Takes in a portion.</param>
/// <param name="shares">Told who made each.</param>
internal sealed class Schedule(Portion items, int unit, Merge merge, Shares shares) : IDisposable
{
    /// <summary>How many portions may be unmerged, for each worker.</summary>
    private const int Lead = 4;

    /// <summary>The numbers that one packet should hold at most, and one from every worker together.</summary>
    private const double PacketRoom = 1 << 22, AllRoom = 1 << 26;

    /// <summary>How long an unmeasured worker is taken to need.</summary>
    private const double GuessedSeconds = 0.05;

    private static readonly TimeSpan Nap = TimeSpan.FromMilliseconds(10);

    private readonly object gate = new();
    private readonly CancellationTokenSource ending = new();
    private readonly List<Entry> unmerged = [];

    /// <summary>Each worker that has asked, and when it took its latest portion.</summary>
    private readonly Dictionary<Worker, long> started = [];
    private int cut = items.First, merged = items.First, end = items.End;
    private ExceptionDispatchInfo? failure;

    /// <summary>
    /// Whether a worker with nothing to do makes an overdue portion again. The first result counts, so a slow or hung
    /// worker holds nobody up.
    /// </summary>
    public bool RepeatsOverdue { get; init; }

    /// <summary>
    /// Runs work on the worker's thread, with a token that is set when the schedule ends. Its error is the schedule's.
    /// </summary>
    public void Start(Worker worker, Action<CancellationToken> work)
    {
        CancellationToken ended = ending.Token;
        worker.Enqueue(() =>
        {
            try
            {
                work(ended);
            }
            catch (Exception error)
            {
                lock (gate)
                {
                    failure ??= ExceptionDispatchInfo.Capture(error);
                    Monitor.PulseAll(gate);
                }
            }
        });
    }

    /// <summary>Has the worker make portions until the schedule ends.</summary>
    public void Employ(Worker worker, Make make) => Start(worker, ended =>
    {
        while (true)
        {
            MakeOne(worker, make, ended);
        }
    });

    /// <summary>Waits for a portion and makes it. If that throws, the portion goes to another worker.</summary>
    public void MakeOne(Worker worker, Make make, CancellationToken ended)
    {
        Portion portion = WaitFor(worker, ended);
        try
        {
            Finish(worker, portion, make(portion, ended));
        }
        catch
        {
            lock (gate)
            {
                Unfinished(portion)?.Holders -= 1;
                Monitor.PulseAll(gate);
            }
            throw;
        }
    }

    /// <summary>The worker's next portion, or null if there is none for it now.</summary>
    public Portion? Take(Worker worker)
    {
        lock (gate)
        {
            started[worker] = Stopwatch.GetTimestamp();
            if ((Abandoned(worker) ?? Fresh(worker) ?? Overdue(worker)) is not { } entry)
            {
                return null;
            }
            entry.Holders++;
            entry.Taken = started[worker];
            return entry.Portion;
        }
    }

    /// <summary>Takes over the packet.</summary>
    public void Finish(Worker worker, Portion portion, Packet packet)
    {
        lock (gate)
        {
            double room = Math.Min(PacketRoom, AllRoom / started.Count);
            worker.Record(
                portion.Count, Stopwatch.GetElapsedTime(started[worker]).TotalSeconds, packet.Numbers.Length / room);
            if (Unfinished(portion) is { } entry)
            {
                entry.Result = (packet, worker);
                Monitor.PulseAll(gate);
            }
            else
            {
                packet.Dispose();
            }
        }
    }

    /// <summary>Ends the schedule with the portions that have been handed out.</summary>
    public void CutShort()
    {
        lock (gate)
        {
            end = cut;
        }
    }

    /// <summary>Merges portions until all are in. It reports the next item, and calls the attendant often.</summary>
    public void Complete(Action<int>? progress, CancellationToken cancellation, Action? attend = null)
    {
        while (merged < end)
        {
            cancellation.ThrowIfCancellationRequested();
            attend?.Invoke();
            if (NextFinished() is { Result: var (packet, worker), Portion: var portion })
            {
                using (packet)
                {
                    merge(portion, packet.Numbers);
                }
                shares.Add(worker.Name, portion.Count);
                merged = portion.End;
                progress?.Invoke(merged);
            }
        }
    }

    /// <summary>Tells the workers to stop, and does not wait for them.</summary>
    public void Dispose()
    {
        ending.Cancel();
        ending.Dispose();
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }

    private Portion WaitFor(Worker worker, CancellationToken ended)
    {
        lock (gate)
        {
            while (true)
            {
                ended.ThrowIfCancellationRequested();
                if (Take(worker) is { } portion)
                {
                    return portion;
                }
                Monitor.Wait(gate, Nap);
            }
        }
    }

    /// <summary>Removes the first portion if it is finished, or is after a short wait.</summary>
    private Entry? NextFinished()
    {
        lock (gate)
        {
            if (failure is null && unmerged is not [{ Result: not null }, ..])
            {
                Monitor.Wait(gate, Nap);
            }
            failure?.Throw();
            if (unmerged is not [{ Result: not null } first, ..])
            {
                return null;
            }
            unmerged.RemoveAt(0);
            return first;
        }
    }

    private Entry? Unfinished(Portion portion) =>
        unmerged.Find(entry => entry.Portion == portion && entry.Result is null);

    /// <summary>As much of a portion that was given up as suits this worker.</summary>
    private Entry? Abandoned(Worker worker)
    {
        int index = unmerged.FindIndex(entry => entry.Holders == 0);
        if (index < 0)
        {
            return null;
        }
        Portion whole = unmerged[index].Portion, part = Cut(whole, worker.NextBatchSize(whole.Count));
        unmerged[index] = new(part);
        if (part != whole)
        {
            unmerged.Insert(index + 1, new(whole with { First = part.End }));
        }
        return unmerged[index];
    }

    /// <summary>Portions shrink towards the end, so that all workers finish together.</summary>
    private Entry? Fresh(Worker worker)
    {
        if (cut == end || unmerged.Count >= Lead * started.Count)
        {
            return null;
        }
        var entry = new Entry(Cut(new(cut, end), worker.NextBatchSize((double)(end - cut) / started.Count)));
        unmerged.Add(entry);
        cut = entry.Portion.End;
        return entry;
    }

    /// <summary>A portion that has been out for twice as long as this worker would need.</summary>
    private Entry? Overdue(Worker worker)
    {
        bool IsOverdue(Entry entry)
        {
            double needed = worker.Speed > 0 ? entry.Portion.Count / worker.Speed : GuessedSeconds;
            return entry.Result is null && Stopwatch.GetElapsedTime(entry.Taken).TotalSeconds > 2 * needed;
        }

        return RepeatsOverdue ? unmerged.Find(IsOverdue) : null;
    }

    private Portion Cut(Portion whole, long count) =>
        whole with { End = (int)Math.Min(whole.End, (whole.First + count + unit - 1) / unit * unit) };

    private sealed class Entry(Portion portion)
    {
        public Portion Portion => portion;

        public int Holders { get; set; }

        public long Taken { get; set; }

        public (Packet Packet, Worker Maker)? Result { get; set; }
    }
}
