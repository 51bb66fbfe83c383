using Spectre.Console;

namespace IntervalFda.Cli;

/// <summary>
/// Draws progress from its own thread, and only once the work has lasted, so short runs never load Spectre.
/// </summary>
internal sealed class ProgressBar : IProgress<double>, IDisposable
{
    private readonly ManualResetEventSlim finished = new();
    private readonly Thread painter;
    private double done;

    public ProgressBar(string label, TextWriter screen)
    {
        painter = new Thread(() =>
        {
            if (!finished.Wait(TimeSpan.FromMilliseconds(250)))
            {
                Paint(label, screen);
            }
        });
        painter.Start();
    }

    public void Report(double value) => Volatile.Write(ref done, value);

    public void Dispose()
    {
        finished.Set();
        painter.Join();
        finished.Dispose();
    }

    private void Paint(string label, TextWriter screen)
    {
        var console = AnsiConsole.Create(new() { Out = new Screen(screen), Interactive = InteractionSupport.Yes });
        console.Progress().AutoClear(true).AutoRefresh(false)
            .Columns(
                new TaskDescriptionColumn(), new ProgressBarColumn(), new PercentageColumn(), new RemainingTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(Markup.Escape(label), maxValue: 1);
                do
                {
                    task.Value = Volatile.Read(ref done);
                    context.Refresh();
                }
                while (!finished.Wait(TimeSpan.FromMilliseconds(100)));
            });
    }

    /// <summary>Spectre measures standard output, which may be a file while standard error is the screen.</summary>
    private sealed record Screen(TextWriter Writer) : IAnsiConsoleOutput
    {
        public bool IsTerminal => true;

        public int Width => 78;

        public int Height => 24;

        public void SetEncoding(System.Text.Encoding encoding)
        {
        }
    }
}
