using System.Text;

namespace IntervalFda.Cli;

/// <summary>A command's link to its user: results go to Out, and progress and warnings to Error.</summary>
/// <param name="OpenInput">Opens standard input.</param>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="ShowsProgress">Whether standard error is a screen.</param>
/// <param name="Cancellation">Set by Ctrl-C.</param>
internal sealed record Terminal(
    Func<Stream> OpenInput, TextWriter Out, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    public static Terminal OfProcess(CancellationToken cancellation)
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Utf8;
        }
        var error = new StreamWriter(Console.OpenStandardError(), Utf8) { AutoFlush = true };
        var output = Writer(Console.OpenStandardOutput());
        return new(Console.OpenStandardInput, output, error, !Console.IsErrorRedirected, cancellation);
    }

    public void Warn(IEnumerable<string> warnings)
    {
        foreach (string warning in warnings)
        {
            Say($"warning: {warning}");
        }
    }

    /// <summary>A message that cannot be shown, as on a full disk, must not cost the result.</summary>
    public void Say(string message)
    {
        try
        {
            Error.WriteLine($"ifda: {message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to report it.
        }
    }

    /// <summary>Writes a result to the file, whole or not at all, or to standard output if there is none.</summary>
    public void Write(string? path, Action<TextWriter> write)
    {
        if (path is null or "-")
        {
            write(Out);
            return;
        }
        AtomicFile.Write(path, stream =>
        {
            var writer = Writer(stream);
            write(writer);
            writer.Flush();
            Cancellation.ThrowIfCancellationRequested();
        });
    }

    /// <summary>Runs work that reports the share done, from 0 to 1, behind a progress bar.</summary>
    public T WithProgress<T>(string label, Func<IProgress<double>?, T> work)
    {
        using var bar = ShowsProgress ? new ProgressBar(label, Error) : null;
        return work(bar);
    }

    private static StreamWriter Writer(Stream stream) => new(stream, Utf8, 1 << 16) { NewLine = "\n" };
}
