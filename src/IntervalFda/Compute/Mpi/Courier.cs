using System.Collections.Concurrent;
using System.Diagnostics;
using static System.FormattableString;

namespace IntervalFda.Compute.Mpi;

/// <summary>
/// The loop that drives a wire, however busy the rank is. It beats, so that a dead or frozen neighbour is noticed even
/// where the launcher lets the job go on.
/// </summary>
/// <param name="wire">Is used on the loop's thread alone.</param>
/// <param name="neighbours">All that this rank writes to or hears from.</param>
/// <param name="inbox">Gets the letters.</param>
/// <param name="patience">How long rank 0 bears a silence.</param>
internal sealed class Courier(IWire wire, int[] neighbours, Inbox inbox, TimeSpan patience)
{
    /// <summary>Silence is counted in beats, so a job that is suspended as a whole comes to no harm.</summary>
    private const int BeatsOfPatience = 10;

    /// <summary>For this long after a letter, a reply is likely.</summary>
    private static readonly TimeSpan Lively = TimeSpan.FromMilliseconds(20);

    /// <summary>In milliseconds.</summary>
    private const int LivelyNap = 1, QuietNap = 10;

    /// <summary>A long message may move by only a few kilobytes at each poll.</summary>
    private const int PollsBetweenNaps = 128;

    private readonly ConcurrentQueue<Letter> outbox = new();
    private readonly object bell = new();

    /// <summary>The beats since each neighbour was heard, until it says goodbye.</summary>
    private readonly Dictionary<int, int> silences = neighbours.ToDictionary(rank => rank, _ => 0);
    private long lastLetter, lastBeat;
    private volatile bool isLeaving;
    private bool hasSaidGoodbye;

    /// <summary>The others are slower to give up, so that rank 0 has time to save and to say why.</summary>
    private int MostSilence => wire.Rank == 0 ? BeatsOfPatience : 2 * BeatsOfPatience;

    /// <summary>Takes over the letter. Any thread may call it.</summary>
    public void Send(Letter letter)
    {
        lock (bell)
        {
            outbox.Enqueue(letter);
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
        bool isLively = wire.IsCarrying || Stopwatch.GetElapsedTime(lastLetter) < Lively;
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
        while (outbox.TryDequeue(out var letter))
        {
            wire.Send(letter);
            lastLetter = Stopwatch.GetTimestamp();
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
            if (wire.Poll() is { } letter)
            {
                Deliver(letter);
            }
            // The first poll may only move a letter to where the second finds it.
            else if (polls > 0 && !wire.IsCarrying)
            {
                return;
            }
        }
    }

    private void Deliver(Letter letter)
    {
        silences[letter.Peer] = 0;
        switch (letter.Subject)
        {
            case Subject.Beat:
                break;
            case Subject.Failure:
                inbox.Shut(letter.Text);
                break;
            case Subject.Goodbye:
                silences.Remove(letter.Peer);
                // Any other neighbour may simply have heard sooner that the fit is done.
                if (wire.Rank == 0 || letter.Peer == 0)
                {
                    inbox.Shut(Invariant($"MPI rank {letter.Peer} left without this fit. Every rank must make it."));
                }
                break;
            default:
                lastLetter = Stopwatch.GetTimestamp();
                inbox.Add(letter);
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
                    $"If it is only slow, raise {Post.PatienceVariable}.");
            }
        }
    }

    private void TellNeighbours(Subject subject) =>
        Array.ForEach(neighbours, rank => wire.Send(Letter.Of(rank, subject)));
}
