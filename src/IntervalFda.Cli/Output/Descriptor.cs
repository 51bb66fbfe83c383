using System.Runtime.InteropServices;

namespace IntervalFda.Cli;

/// <summary>Asks Linux or macOS about the files that the shell gave this process.</summary>
internal static class Descriptor
{
    public const int Input = 0, Output = 1, Error = 2;

    /// <summary>A number that the shell did not open may be the runtime's, whose files are closed on exec.</summary>
    public static bool IsGivenToWrite(int descriptor)
    {
        const int GetDescriptorFlags = 1, GetStatusFlags = 3, AccessMode = 3, ReadOnly = 0;
        bool isInherited = fcntl(descriptor, GetDescriptorFlags) == 0;
        return isInherited && (fcntl(descriptor, GetStatusFlags) & AccessMode) != ReadOnly;
    }

    /// <summary>Waits until nobody can read this pipe or socket any more. False if the system cannot say.</summary>
    public static bool WaitForReaderToLeave(int descriptor)
    {
        const short ErrorOrHangUp = 0x18;
        var request = new PollRequest(descriptor, Wanted: 0, Happened: 0);
        while (poll(ref request, 1, Timeout.Infinite) < 0 && Libc.Error == Libc.Interrupted)
        {
        }
        return (request.Happened & ErrorOrHangUp) != 0;
    }

    [DllImport("libc")]
    private static extern int fcntl(int descriptor, int command);

    [DllImport("libc", SetLastError = true)]
    private static extern int poll(ref PollRequest request, nuint count, int milliseconds);

    private record struct PollRequest(int Descriptor, short Wanted, short Happened);
}
