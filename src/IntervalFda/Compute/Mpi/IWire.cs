namespace IntervalFda.Compute.Mpi;

/// <summary>Carries messages, in order between any two ranks. One thread uses it, and only closing may wait.</summary>
internal interface IWire
{
    int Rank { get; }

    int Size { get; }

    /// <summary>The name of this rank's node.</summary>
    string Node { get; }

    /// <summary>Whether a message is on its way in or out, which only <see cref="Poll"/> moves on.</summary>
    bool IsCarrying { get; }

    /// <summary>Takes over the message.</summary>
    void Send(Message message);

    /// <summary>A message that has arrived whole, if there is one.</summary>
    Message? Poll();

    /// <summary>Waits for all ranks to do the same.</summary>
    void Close();

    /// <summary>Ends the processes of all ranks.</summary>
    void Abort();
}
