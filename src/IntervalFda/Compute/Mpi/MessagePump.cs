using System.Collections.Concurrent;
using System.Diagnostics;
using static System.FormattableString;

namespace IntervalFda.Compute.Mpi;

/// <summary>
/// The loop that sends and receives, however busy the rank is. It also sends a heartbeat, so that a dead or frozen
/// neighbour is noticed even where the launcher lets the job go on.
/// </summary>
/// <param name="wire">Is used on the loop's thread alone.</param>
/// <param name="neighbours">All that this rank writes to or hears from.</param>
/// <param name="inbox">Gets the messages.</param>
/// <param name="patience">How long rank 0 waits for a silent rank before it gives up.</param>
internal sealed class MessagePump(IWire wire, int[] neighbours, Inbox inbox, TimeSpan patience)
{
    /// <summary>Silence is counted in beats, so a job that is suspended as a whole comes to no harm.</summary>
    private const int BeatsOfPatience = 10;

    /// <summary>For this long after a message, a reply is likely.</summary>
    private static readonly TimeSpan Lively = TimeSpan.FromMilliseconds(20);

    /// <summary>In milliseconds.</summary>
    private const int LivelyNap = 1, QuietNap = 10;

    /// <summary>A long message may move by only a few kilobytes at each poll.</summary>
    private const int PollsBetweenNaps = 128;

    private readonly ConcurrentQueue<Message> outbox = new();
    private readonly object bell = new();

    /// <summary>The beats since each neighbour was heard, until it says goodbye.</summary>
    private readonly Dictionary<int, int> silences = neighbours.ToDictionary(rank => rank, _ => 0);
    private long lastMessage, lastBeat;
    private volatile bool isLeaving;
    private bool hasSaidGoodbye;

    /// <summary>The others are slower to give up, so that rank 0 has time to save and to say why.</summary>
    private int MostSilence => wire.Rank == 0 ? BeatsOfPatience : 2 * BeatsOfPatience;

    /// <summary>Takes over the message. Any thread may call it.</summary>
    public void Send(Message message)
    {
        lock (bell)
        {
            outbox.Enqueue(message);
            Monitor.Pulse(bell);
        }
    }

    /// <summary>Lets <see cref="Run"/> end once all neighbours have left too.</summary>
    public void Leave() => isLeaving = true;

    /// <exception cref="IntervalFdaException">A neighbour fell silent, or the wire failed.</exception>
    public void Run()
    {
        while (!hasSaidGoodbye || silences.Count > 0 || wire.IsCarrying)
        {
            Rest();
            SendAll();
            ReceiveAll();
            if (Stopwatch.GetElapsedTime(lastBeat) >= patience / BeatsOfPatience)
            {
                Beat();
            }
        }
    }

    private void Rest()
    {
        bool isLively = wire.IsCarrying || Stopwatch.GetElapsedTime(lastMessage) < Lively;
        lock (bell)
        {
            if (outbox.IsEmpty)
            {
                Monitor.Wait(bell, isLively ? LivelyNap : QuietNap);
            }
        }
    }

    private void SendAll()
    {
        bool saysGoodbye = isLeaving && !hasSaidGoodbye;
        while (outbox.TryDequeue(out var message))
        {
            wire.Send(message);
            lastMessage = Stopwatch.GetTimestamp();
        }
        if (saysGoodbye)
        {
            TellNeighbours(Subject.Goodbye);
            hasSaidGoodbye = true;
        }
    }

    private void ReceiveAll()
    {
        for (int polls = 0; polls < PollsBetweenNaps; polls++)
        {
            if (wire.Poll() is { } message)
            {
                Deliver(message);
            }
            // The first poll may only move a message to where the second finds it.
            else if (polls > 0 && !wire.IsCarrying)
            {
                return;
            }
        }
    }

    private void Deliver(Message message)
    {
        silences[message.Peer] = 0;
        switch (message.Subject)
        {
            case Subject.Beat:
                break;
            case Subject.Failure:
                inbox.Shut(message.Text);
                break;
            case Subject.Goodbye:
                silences.Remove(message.Peer);
                // Any other neighbour may simply have heard sooner that the fit is done.
                if (wire.Rank == 0 || message.Peer == 0)
                {
                    inbox.Shut(Invariant($"MPI rank {message.Peer} left without this fit. Every rank must make it."));
                }
                break;
            default:
                lastMessage = Stopwatch.GetTimestamp();
                inbox.Add(message);
                break;
        }
    }

    private void Beat()
    {
        lastBeat = Stopwatch.GetTimestamp();
        if (!hasSaidGoodbye)
        {
            TellNeighbours(Subject.Beat);
        }
        foreach (int rank in silences.Keys.ToArray())
        {
            if (++silences[rank] > MostSilence)
            {
                double seconds = patience.TotalSeconds * MostSilence / BeatsOfPatience;
                throw new IntervalFdaException(
                    Invariant($"MPI rank {rank} has been silent for {seconds:0.#} s, so it has died or is cut off. ") +
                    $"If it is only slow, raise {Communicator.PatienceVariable}.");
            }
        }
    }

    private void TellNeighbours(Subject subject) =>
        Array.ForEach(neighbours, rank => wire.Send(Message.Of(rank, subject)));
}
