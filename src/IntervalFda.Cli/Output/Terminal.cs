using System.Text;
using System.Text.Json.Nodes;
using IntervalFda.Compute.Mpi;

namespace IntervalFda.Cli;

/// <summary>A command's link to its user: results go to Out, and progress and warnings to Error.</summary>
/// <param name="OpenInput">Opens standard input.</param>
/// <param name="Out">Standard output.</param>
/// <param name="Error">Standard error.</param>
/// <param name="ShowsProgress">Whether standard error is a screen.</param>
/// <param name="Cancellation">Set by Ctrl-C, or when nobody is left to read the results.</param>
internal sealed record Terminal(
    Func<Stream> OpenInput, TextWriter Out, TextWriter Error, bool ShowsProgress, CancellationToken Cancellation)
{
    private static readonly UTF8Encoding Utf8 = new(encoderShouldEmitUTF8Identifier: false);

    /// <summary>Present if this process is one of several that share the command.</summary>
    public MpiCluster? Cluster { get; init; }

    /// <summary>Whether each message is a line of JSON, for a program to read.</summary>
    public bool IsJson { get; init; }

    /// <summary>Whether the streams are the process's own, of which the system can say more.</summary>
    private bool IsOfProcess { get; init; }

    public static Terminal OfProcess()
    {
        if (OperatingSystem.IsWindows() && !(Console.IsOutputRedirected && Console.IsErrorRedirected))
        {
            Console.OutputEncoding = Utf8;
        }
        // Open MPI makes standard output a terminal, to which the console's stream would send a control sequence.
        Stream messages = Launcher.IsOpenMpi && Libc.IsPresent
            ? new SinkStream(bytes => Libc.Write(Descriptor.Error, bytes), CancellationToken.None)
            : Console.OpenStandardError();
        var error = new StreamWriter(messages, Utf8) { AutoFlush = true };
        // The console's stream would hide that a pipe's reader has left.
        Action<ReadOnlySpan<byte>> sink = Libc.IsPresent
            ? bytes => Libc.Write(Descriptor.Output, bytes)
            : Console.OpenStandardOutput().Write;
        var output = Writer(new SinkStream(sink, Interruption.Signal));
        bool showsProgress = !Console.IsErrorRedirected;
        return new(Console.OpenStandardInput, output, error, showsProgress, Interruption.Token)
        {
            IsOfProcess = true,
            IsJson = Environment.GetEnvironmentVariable("IFDA_MESSAGES") == "json",
        };
    }

    public static StreamWriter Writer(Stream stream) => new(stream, Utf8, 1 << 16) { NewLine = "\n" };

    /// <summary>What is behind one of the standard streams.</summary>
    public FileEntry Describe(int stream)
    {
        var entry = FileEntry.Of(stream);
        return IsOfProcess ? entry : entry with { Status = null };
    }

    /// <summary>If these are all open pipes, cancels the work once nobody reads any of them.</summary>
    public void StopWhenUnread(params FileEntry[] outputs)
    {
        static bool IsOpenPipe(FileEntry entry) =>
            entry is { Descriptor: not null, Status.Kind: FileKind.Pipe or FileKind.Socket };
        if (IsOfProcess && outputs.All(IsOpenPipe))
        {
            Interruption.WatchReaders(Array.ConvertAll(outputs, output => output.Descriptor!.Value));
        }
    }

    public void Warn(IEnumerable<string> taggedWarnings)
    {
        foreach (var warning in Diagnostic.OfWarnings(taggedWarnings))
        {
            Say("warning", "warning: ", warning);
        }
    }

    public void Say(string kind, string label, Diagnostic message) => WriteLine(IsJson
        ? ToolSpelling.ToJson(kind, message).ToJsonString()
        : $"ifda: {label}{ToolSpelling.Text(message.Tagged)}");

    public void SayProgress(string text) => WriteLine(IsJson
        ? new JsonObject { ["kind"] = "progress", ["text"] = text }.ToJsonString()
        : $"ifda: progress: {text}");

    /// <summary>A message that cannot be shown, as on a full disk, must not cost the result.</summary>
    private void WriteLine(string line)
    {
        try
        {
            Error.WriteLine(line);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // There is nowhere left to report it.
        }
    }

    /// <summary>Writes to standard output, for as long as it is read.</summary>
    public void Print(Action<TextWriter> write)
    {
        try
        {
            write(Out);
            Out.Flush();
        }
        catch (IOException error) when (error.HResult == Libc.BrokenPipe)
        {
            // Its reader, such as head, has all that it wants. Files that were asked for are still due.
        }
    }

    /// <summary>Runs work that reports the share done, from 0 to 1, behind a progress bar.</summary>
    public T WithProgress<T>(string label, Func<IProgress<double>?, T> work)
    {
        if (ProgressLines.AreWanted)
        {
            using var lines = new ProgressLines(label, this);
            return work(lines);
        }
        using var bar = ShowsProgress ? new ProgressBar(label, Error) : null;
        return work(bar);
    }
}
