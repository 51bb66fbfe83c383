namespace IntervalFda.Compute.Mpi;

/// <summary>The letters that have come, and the first reason why no more can be expected.</summary>
internal sealed class Inbox
{
    private readonly object gate = new();
    private readonly List<Letter> letters = [];
    private volatile string? trouble;

    public string? Trouble => trouble;

    public void Add(Letter letter)
    {
        lock (gate)
        {
            letters.Add(letter);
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

    /// <summary>Waits for the earliest letter on one of these subjects.</summary>
    /// <exception cref="IntervalFdaException">A rank has failed or left.</exception>
    public Letter Take(Subject[] subjects, CancellationToken cancellation)
    {
        while (true)
        {
            if (TryTake(subjects, Timeout.InfiniteTimeSpan, cancellation) is { } letter)
            {
                return letter;
            }
        }
    }

    /// <summary>Null if there is none by the end of the wait, which any other letter may cut short.</summary>
    /// <exception cref="IntervalFdaException">A rank has failed or left.</exception>
    public Letter? TryTake(Subject[] subjects, TimeSpan wait, CancellationToken cancellation)
    {
        using var waking = cancellation.Register(Wake);
        lock (gate)
        {
            int Earliest() => letters.FindIndex(letter => subjects.Contains(letter.Subject));
            if (Earliest() < 0 && trouble is null && !cancellation.IsCancellationRequested)
            {
                Monitor.Wait(gate, wait);
            }
            cancellation.ThrowIfCancellationRequested();
            if (Earliest() is >= 0 and int index)
            {
                Letter letter = letters[index];
                letters.RemoveAt(index);
                return letter;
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
