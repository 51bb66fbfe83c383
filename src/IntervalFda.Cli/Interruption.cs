using System.Runtime.InteropServices;

namespace IntervalFda.Cli;

/// <summary>Stops the process's work after a signal, or when nobody is left to read its results.</summary>
internal static class Interruption
{
    /// <summary>As a shell reports an end by SIGINT, and by SIGPIPE.</summary>
    public const int SignalStatus = 130, UnreadStatus = 141;

    private static readonly CancellationTokenSource Signalled = new(), Stopped = new();

    /// <summary>A registration that is collected is undone.</summary>
    private static readonly List<PosixSignalRegistration> Registrations = [];

    /// <summary>How long the work has to stop before the process is ended for it.</summary>
    private static TimeSpan grace = TimeSpan.FromSeconds(2);

    /// <summary>Set by a signal.</summary>
    public static CancellationToken Signal => Signalled.Token;

    /// <summary>Set by a signal, or by the last reader's leaving.</summary>
    public static CancellationToken Token => Stopped.Token;

    public static bool IsUnread => Stopped.IsCancellationRequested && !Signalled.IsCancellationRequested;

    /// <summary>Gives a stopped fit the time to write a large checkpoint.</summary>
    public static void AllowForSaving() => grace = TimeSpan.FromMinutes(1);

    public static void ListenForSignals() => Registrations.AddRange(
        PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel),
        PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel),
        // These go on to end the process at once.
        PosixSignalRegistration.Create(PosixSignal.SIGHUP, _ => AtomicFile.DiscardAll()),
        PosixSignalRegistration.Create(PosixSignal.SIGQUIT, _ => AtomicFile.DiscardAll()));

    /// <summary>
    /// Takes the appearance of the file in IFDA_STOP_FILE for a signal. On Windows a program has no other sure way to
    /// ask its child to stop.
    /// </summary>
    public static void WatchStopFile()
    {
        if (Environment.GetEnvironmentVariable("IFDA_STOP_FILE") is not [_, ..] path)
        {
            return;
        }
        InBackground(() =>
        {
            while (!File.Exists(path))
            {
                Thread.Sleep(100);
            }
            Interrupt();
        });
    }

    /// <summary>Stops the work once every one of these pipes has lost its reader.</summary>
    public static void WatchReaders(int[] pipes) => InBackground(() =>
    {
        if (Array.TrueForAll(pipes, Descriptor.WaitForReaderToLeave))
        {
            Stop(UnreadStatus);
        }
    });

    private static void Cancel(PosixSignalContext context)
    {
        context.Cancel = true;
        Interrupt();
    }

    private static void Interrupt()
    {
        Signalled.Cancel();
        Stop(SignalStatus);
    }

    private static void Stop(int status)
    {
        Stopped.Cancel();
        // Waiting on a terminal or a pipe never looks at the token.
        InBackground(() =>
        {
            Thread.Sleep(grace);
            Environment.Exit(status);
        });
    }

    private static void InBackground(ThreadStart work) => new Thread(work) { IsBackground = true }.Start();
}
