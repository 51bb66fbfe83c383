using System.Runtime.InteropServices;

namespace IntervalFda.Cli;

/// <summary>Turns Ctrl-C and SIGTERM into cancellation, so that temporary files are removed.</summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration interrupt, terminate;

    public Interruption()
    {
        interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Cancel);
        terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Cancel);
    }

    public CancellationToken Token => source.Token;

    public void Dispose()
    {
        interrupt.Dispose();
        terminate.Dispose();
        source.Dispose();
    }

    private void Cancel(PosixSignalContext context)
    {
        context.Cancel = true;
        source.Cancel();
        // A read from a terminal or a pipe never looks at the token.
        new Thread(() =>
        {
            Thread.Sleep(TimeSpan.FromSeconds(2));
            Environment.Exit(130);
        })
        { IsBackground = true }.Start();
    }
}
