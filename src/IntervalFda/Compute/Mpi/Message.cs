namespace IntervalFda.Compute.Mpi;

/// <summary>What a message is about, which is its MPI tag.</summary>
internal enum Subject
{
    /// <summary>The sender is alive.</summary>
    Beat,

    /// <summary>Why the job cannot go on.</summary>
    Failure,

    /// <summary>The sender's last message.</summary>
    Goodbye,

    /// <summary>Where a rank runs, and in reply its share of that node.</summary>
    Seat,

    /// <summary>The fingerprint of a rank's fit.</summary>
    Problem,

    /// <summary>The stage that a rank has come to.</summary>
    Ready,

    /// <summary>What a rank is to make next.</summary>
    Portion,

    /// <summary>What it made of that.</summary>
    Made,

    /// <summary>The result of a stage.</summary>
    Outcome,

    /// <summary>A warning of a rank's back end.</summary>
    Warning,

    /// <summary>All ranks have finished the fit.</summary>
    Done,
}

/// <summary>What one rank sends to another.</summary>
/// <param name="Peer">Whom it goes to, or came from.</param>
/// <param name="Subject">What it is about.</param>
/// <param name="Body">Whoever holds the message last disposes it.</param>
internal sealed record Message(int Peer, Subject Subject, Packet Body) : IDisposable
{
    /// <summary>Texts are few and short, so they travel as numbers too.</summary>
    public string Text => string.Concat(Body.Numbers.ToArray().Select(number => (char)number));

    public static Message Of(int peer, Subject subject, string text = "") =>
        new(peer, subject, Packet.Of([.. text.Select(character => (double)character)]));

    public void Dispose() => Body.Dispose();
}
