namespace IntervalFda.Files;

/// <summary>
/// A file that this process holds open on Linux or macOS. A FileStream would keep a position of its own, and so write
/// over what others have written through the same descriptor.
/// </summary>
internal sealed record Descriptor(int Number)
{
    public static readonly Descriptor Input = new(0), Output = new(1), Error = new(2);

    private const int GetDescriptorFlags = 1, GetStatusFlags = 3, CloseOnExec = 1, AccessMode = 3, ReadOnly = 0;

    public bool IsOpen => Libc.Control(Number, GetDescriptorFlags) >= 0;

    public bool IsWritable => IsOpen && (Libc.Control(Number, GetStatusFlags) & AccessMode) != ReadOnly;

    /// <summary>Whether it came from the parent process. All that the runtime opens is closed on exec.</summary>
    public bool IsInherited => IsOpen && (Libc.Control(Number, GetDescriptorFlags) & CloseOnExec) == 0;

    /// <exception cref="IOException">Its HResult is the errno.</exception>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        const short RoomToWrite = 4;
        while (!bytes.IsEmpty)
        {
            int written = (int)Libc.Write(Number, bytes, (nuint)bytes.Length), error = Libc.Error;
            if (written >= 0)
            {
                bytes = bytes[written..];
            }
            else if (error == Libc.WouldBlock)
            {
                WaitFor(RoomToWrite);
            }
            else if (error != Libc.Interrupted)
            {
                throw Libc.Failure(error);
            }
        }
    }

    /// <summary>Waits until nobody can read this pipe or socket any more. False if the system cannot say.</summary>
    public bool WaitForReaderToLeave()
    {
        const short ErrorOrHangUp = 0x18;
        return (WaitFor(events: 0) & ErrorOrHangUp) != 0;
    }

    /// <summary>Waits until the disk has it. .NET's flush would pass over a failure.</summary>
    public void Sync()
    {
        int error;
        do
        {
            error = Libc.Sync(Number) == 0 ? 0 : Libc.Error;
        }
        while (error == Libc.Interrupted);
        bool isNotOffered = error == Libc.Invalid || error == Libc.NotSupported || error == Libc.NotImplemented;
        if (error != 0 && !isNotOffered)
        {
            throw Libc.Failure(error);
        }
    }

    private short WaitFor(short events)
    {
        var request = new Libc.PollRequest { Descriptor = Number, Wanted = events };
        bool isInterrupted;
        do
        {
            isInterrupted = Libc.Poll(ref request, count: 1, Timeout.Infinite) < 0 && Libc.Error == Libc.Interrupted;
        }
        while (isInterrupted);
        return request.Happened;
    }
}
