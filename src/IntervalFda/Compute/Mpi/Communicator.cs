using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Compute.Mpi;

/// <summary>
/// A rank's link to the others. One thread of its own starts MPI, carries the messages and ends MPI, and every wait for
/// it has a time limit. Messages go between rank 0 and the rest, or down a binary tree from rank 0.
/// </summary>
internal sealed class Communicator : IDisposable
{
    public const string PatienceVariable = "IFDA_MPI_SECONDS";

    /// <summary>Starting many ranks takes this many times as long as a silence may.</summary>
    private const int StartUpPatience = 5;

    private readonly TaskCompletionSource<IWire> connected = new();
    private readonly TaskCompletionSource delivered = new();
    private readonly TimeSpan patience;
    private readonly Thread thread;
    private readonly IWire wire;
    private MessagePump? pump;
    private volatile bool isCutOff;
    private bool isSpent;

    /// <exception cref="IntervalFdaException">MPI cannot start.</exception>
    public Communicator(Func<IWire> connect, TimeSpan patience)
    {
        this.patience = patience;
        thread = new(() => Work(connect)) { IsBackground = true };
        thread.Start();
        TimeSpan limit = StartUpPatience * patience;
        wire = ((IAsyncResult)connected.Task).AsyncWaitHandle.WaitOne(limit)
            ? connected.Task.GetAwaiter().GetResult()
            : throw new IntervalFdaException(Invariant($"MPI did not start within {limit.TotalSeconds:0.#} s. ") +
                $"Give every rank the same command, or if they are only slow, raise {PatienceVariable}.");
    }

    public int Rank => wire.Rank;

    public int Size => wire.Size;

    public string Node => wire.Node;

    /// <summary>This rank, as errors and warnings name it.</summary>
    public string Name => Invariant($"MPI rank {Rank} (on {Node})");

    /// <summary>All but rank 0.</summary>
    public IEnumerable<int> Others => Enumerable.Range(1, Size - 1);

    public Inbox Inbox { get; } = new();

    /// <summary>Whether messages no longer get through.</summary>
    public bool IsCutOff => isCutOff;

    /// <summary>Takes over the message.</summary>
    public void Send(Message message)
    {
        if (!isSpent)
        {
            pump!.Send(message);
        }
    }

    /// <summary>Passes numbers down the tree, so that rank 0 sends them twice however many ranks there are.</summary>
    public void Spread(Subject subject, ReadOnlySpan<double> numbers)
    {
        foreach (int child in ChildrenIn(wire))
        {
            Send(new(child, subject, Packet.Of(numbers)));
        }
    }

    /// <summary>On rank 0: a text from each of the others, in the order of their ranks.</summary>
    public string[] Gather(Subject subject, CancellationToken cancellation)
    {
        var texts = new string[Size - 1];
        for (int left = texts.Length; left > 0; left--)
        {
            using var message = Inbox.Take([subject], cancellation);
            texts[message.Peer - 1] = message.Text;
        }
        return texts;
    }

    /// <summary>Stops the work of all ranks for good. They hear of the first failure, which may be another's.</summary>
    public void Fail(string reason)
    {
        Inbox.Shut($"{Name} failed: {reason}");
        foreach (int rank in Rank == 0 ? Others : [0])
        {
            Send(Message.Of(rank, Subject.Failure, Inbox.Trouble!));
        }
        isSpent = true;
    }

    /// <summary>Waits for the others to leave too, and ends MPI.</summary>
    public void Dispose()
    {
        isSpent = true;
        Inbox.Shut("The cluster has been disposed.");
        pump!.Leave();
        delivered.Task.Wait();
        thread.Join(patience);
    }

    private static int[] ChildrenIn(IWire wire) =>
        Array.FindAll([2 * wire.Rank + 1, 2 * wire.Rank + 2], child => child < wire.Size);

    private static int[] NeighboursIn(IWire wire) => wire.Rank == 0
        ? [.. Enumerable.Range(1, wire.Size - 1)]
        : [.. ChildrenIn(wire).Union([0, (wire.Rank - 1) / 2])];

    private void Work(Func<IWire> connect)
    {
        IWire own;
        try
        {
            own = connect();
        }
        catch (Exception error)
        {
            connected.SetException(error);
            return;
        }
        pump = new(own, NeighboursIn(own), Inbox, patience);
        connected.SetResult(own);
        try
        {
            pump.Run();
            delivered.SetResult();
            own.Close();
        }
        catch (Exception error)
        {
            // MPI cannot end without every rank. Aborting waits for the exit, which lets the caller save and report.
            AppDomain.CurrentDomain.ProcessExit += (_, _) => own.Abort();
            isCutOff = true;
            Inbox.Shut(error.Tagged());
            delivered.TrySetResult();
        }
    }
}
