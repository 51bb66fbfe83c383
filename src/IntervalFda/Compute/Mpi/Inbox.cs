namespace IntervalFda.Compute.Mpi;

/// <summary>The messages that have come, and the first reason why no more can be expected.</summary>
internal sealed class Inbox
{
    private readonly object gate = new();
    private readonly List<Message> messages = [];
    private volatile string? trouble;

    public string? Trouble => trouble;

    public void Add(Message message)
    {
        lock (gate)
        {
            messages.Add(message);
            Monitor.PulseAll(gate);
        }
    }

    public void Shut(string reason)
    {
        lock (gate)
        {
            trouble ??= reason;
            Monitor.PulseAll(gate);
        }
    }

    /// <exception cref="IntervalFdaException">A rank has failed or left.</exception>
    public void ThrowIfShut()
    {
        if (trouble is not null)
        {
            throw new IntervalFdaException(trouble);
        }
    }

    /// <summary>Waits for the earliest message on one of these subjects.</summary>
    /// <exception cref="IntervalFdaException">A rank has failed or left.</exception>
    public Message Take(Subject[] subjects, CancellationToken cancellation)
    {
        while (true)
        {
            if (TryTake(subjects, Timeout.InfiniteTimeSpan, cancellation) is { } message)
            {
                return message;
            }
        }
    }

    /// <summary>Null if there is none by the end of the wait, which any other message may cut short.</summary>
    /// <exception cref="IntervalFdaException">A rank has failed or left.</exception>
    public Message? TryTake(Subject[] subjects, TimeSpan wait, CancellationToken cancellation)
    {
        using var waking = cancellation.Register(Wake);
        lock (gate)
        {
            int Earliest() => messages.FindIndex(message => subjects.Contains(message.Subject));
            if (Earliest() < 0 && trouble is null && !cancellation.IsCancellationRequested)
            {
                Monitor.Wait(gate, wait);
            }
            cancellation.ThrowIfCancellationRequested();
            if (Earliest() is >= 0 and int index)
            {
                Message message = messages[index];
                messages.RemoveAt(index);
                return message;
            }
            ThrowIfShut();
            return null;
        }
    }

    private void Wake()
    {
        lock (gate)
        {
            Monitor.PulseAll(gate);
        }
    }
}
