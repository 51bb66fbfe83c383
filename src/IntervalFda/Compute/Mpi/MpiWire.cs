using System.Buffers;
using static System.FormattableString;

namespace IntervalFda.Compute.Mpi;

/// <summary>Carries messages by MPI. Its blocking calls spin on a core and wait for ever, so none is used.</summary>
internal sealed unsafe class MpiWire : IWire
{
    private readonly MpiCalls mpi;
    private readonly List<Transfer> leaving = [];

    /// <summary>By sender, so that a short message never overtakes a long one.</summary>
    private readonly Dictionary<int, Queue<Transfer>> arriving = [];

    /// <exception cref="IntervalFdaException">There is no MPI, or not the launcher's, or it is in use.</exception>
    public MpiWire()
    {
        var library = MpiLibrary.Load();
        mpi = new(library);
        if (mpi.IsInitialized())
        {
            throw new IntervalFdaException("MPI can be started only once in a process. Keep one cluster for all fits.");
        }
        mpi.Initialize();
        (Rank, Size, Node) = (mpi.Rank(), mpi.Size(), mpi.ProcessorName());
        if (Size == 1 && Launcher.Launch.Size is > 1 and int launched)
        {
            throw new IntervalFdaException(
                Invariant($"{launched} processes were launched, but {library.Name} sees only this one. Use that ") +
                $"library's own mpiexec, give srun the right --mpi, or set {MpiLibrary.Variable} to another.");
        }
    }

    public int Rank { get; }

    public int Size { get; }

    public string Node { get; }

    public bool IsCarrying => leaving.Count + arriving.Count > 0;

    public void Send(Message message)
    {
        MemoryHandle pin = message.Body.Pin();
        nint request = mpi.StartSending(pin.Pointer, message.Body.Numbers.Length, message.Peer, (int)message.Subject);
        leaving.Add(new(message, pin, request));
    }

    public Message? Poll()
    {
        leaving.RemoveAll(HasLeft);
        while (mpi.Probe() is var (source, tag, count))
        {
            var message = new Message(source, (Subject)tag, new());
            message.Body.Extend(count);
            MemoryHandle pin = message.Body.Pin();
            arriving.TryAdd(source, []);
            arriving[source].Enqueue(new(message, pin, mpi.StartReceiving(pin.Pointer, count, source, tag)));
        }
        foreach (var (source, transfers) in arriving)
        {
            if (IsComplete(transfers.Peek()))
            {
                if (transfers.Count == 1)
                {
                    arriving.Remove(source);
                }
                return transfers.Dequeue().Message;
            }
        }
        return null;
    }

    public void Close() => mpi.Finish();

    public void Abort() => mpi.Abort();

    private bool HasLeft(Transfer transfer)
    {
        if (!IsComplete(transfer))
        {
            return false;
        }
        transfer.Message.Dispose();
        return true;
    }

    private bool IsComplete(Transfer transfer)
    {
        if (!mpi.IsComplete(transfer.Request))
        {
            return false;
        }
        transfer.Pin.Dispose();
        return true;
    }

    private sealed record Transfer(Message Message, MemoryHandle Pin, nint Request);
}
