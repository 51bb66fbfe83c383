using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

/// <summary>Where one run's result, report and model go. They are all checked before any work is done.</summary>
internal sealed class Outputs
{
    private readonly Terminal terminal;
    private readonly Destination result;
    private readonly Destination? report, model, predictions;

    /// <summary>A path of "-" is standard input or output.</summary>
    /// <param name="terminal">The standard streams.</param>
    /// <param name="inputs">What the command reads, and so must not write.</param>
    /// <param name="result">-o; standard output by default.</param>
    /// <param name="report">--report, if one is wanted.</param>
    /// <param name="model">Where fit saves, if it does.</param>
    /// <param name="predictions">--predictions, if they are wanted.</param>
    /// <param name="checkpoint">--checkpoint, which the fit itself writes.</param>
    /// <exception cref="IntervalFdaException">One cannot be written, or writing it would lose a file.</exception>
    public Outputs(
        Terminal terminal, IEnumerable<string?> inputs, string? result = null, string? report = null,
        string? model = null, string? predictions = null, string? checkpoint = null)
    {
        this.terminal = terminal;
        this.result = Checked(result ?? "-");
        this.report = report is null ? null : Checked(report);
        this.model = model is null ? null : Checked(model);
        this.predictions = predictions is null ? null : Checked(predictions);
        bool modelTakesOutput = this.model is { IsReplaced: false } && !CanShare(this.model, this.result);
        if (modelTakesOutput || (predictions == "-" && result is null))
        {
            // The model or the predictions have standard output to themselves, and the summary joins the messages.
            this.result = StandardError;
        }
        Destination[] all = [.. new[] { this.model, this.result, this.report, this.predictions }.OfType<Destination>()];
        Destination[] written = checkpoint is null ? all : [.. all, Checkpoint.Checked(checkpoint)];
        Remedy = $"Choose another path (-o, {Flags.Named("--report")}" +
            (predictions is null ? "" : $", {Flags.Named("--predictions")}") +
            (checkpoint is null ? "" : $", {Opt.Checkpoint}") + ").";
        RefuseToWriteInputs(written, inputs);
        RefuseClashes([.. written, StandardError]);
        terminal.StopWhenUnread(Array.ConvertAll(all, destination => destination.Entry));
    }

    /// <summary>The options that a message points to.</summary>
    private string Remedy { get; }

    private Destination StandardError => new("standard error", terminal.Describe(Descriptor.Error));

    /// <summary>Whether the name of the result asks for a table in Parquet.</summary>
    public bool WantsParquet => IsParquet(result);

    public void WriteResult(Action<TextWriter> write) => WriteText(result, write);

    /// <summary>Writes the result as CSV or Parquet.</summary>
    public void WriteTable(Action<TableWriter> write) => WriteTable(result, write);

    /// <summary>Does nothing unless a report is wanted.</summary>
    public void WriteReport(Action<TextWriter> write)
    {
        if (report is not null)
        {
            WriteText(report, write);
        }
    }

    /// <summary>Does nothing unless the held-out predictions are wanted.</summary>
    public void WritePredictions(Action<TableWriter> write)
    {
        if (predictions is not null)
        {
            WriteTable(predictions, write);
        }
    }

    /// <summary>Does nothing unless the model is to be saved.</summary>
    public void Save(Action<Destination, CancellationToken> save)
    {
        if (model is not null)
        {
            save(model, terminal.Cancellation);
        }
    }

    private static bool IsParquet(Destination destination) =>
        destination.Name.EndsWith(".parquet", StringComparison.OrdinalIgnoreCase);

    private Destination Checked(string path)
    {
        if (path == "-")
        {
            return new("standard output", terminal.Describe(Descriptor.Output));
        }
        InvalidOptionException.ThrowIf(path.Trim() == "",
            $"An output path (-o, {Flags.Named("--report")}) is empty. Name a file.");
        var destination = Destination.Checked(path);
        return destination.Entry.Descriptor is { } descriptor && !Descriptor.IsGivenToWrite(descriptor)
            ? throw Destination.Failure(path, "it is not open for writing")
            : destination;
    }

    private void RefuseToWriteInputs(Destination[] destinations, IEnumerable<string?> inputs)
    {
        // A terminal or a socket may well be both read and written.
        var files = Array.FindAll(destinations, destination => destination.Entry.Kind == FileKind.Regular);
        var paths = inputs.SelectMany(path => Directory.Exists(path) ? ParquetSource.FilesIn(path) : new[] { path });
        foreach (var input in paths.Select(DescribeInput).OfType<FileEntry>())
        {
            if (Array.Find(files, file => file.Entry.IsSameFile(input)) is { } file)
            {
                throw new InvalidOptionException(
                    $"Writing {file.Name} would overwrite an input of this command. {Remedy}");
            }
        }
    }

    /// <summary>Null if it cannot be read, which its reader will say.</summary>
    private FileEntry? DescribeInput(string? path)
    {
        try
        {
            return path switch
            {
                null or "" => null,
                "-" => terminal.Describe(Descriptor.Input),
                _ => FileEntry.Of(path),
            };
        }
        catch (IOException)
        {
            return null;
        }
    }

    private void RefuseClashes(Destination[] destinations)
    {
        foreach (var (index, first) in destinations.Index())
        {
            if (Array.Find(destinations[(index + 1)..], second => !CanShare(first, second)) is { } second)
            {
                throw new InvalidOptionException(
                    $"{first.Name} and {second.Name} are the same file, so one output would overwrite or spoil the " +
                    $"other. {Remedy}");
            }
        }
    }

    /// <summary>Whether both can be written with nothing lost.</summary>
    private bool CanShare(Destination first, Destination second)
    {
        if (!first.Entry.IsSameFile(second.Entry) || first.Entry.Kind == FileKind.Device)
        {
            return true;
        }
        // Texts follow each other in what stays open. A named pipe's reader would leave after the first.
        bool areTexts = !ReferenceEquals(first, model) && !ReferenceEquals(second, model);
        bool staysOpen = first.Entry.IsHeldOpen || second.Entry.IsHeldOpen;
        return areTexts && staysOpen && !first.IsReplaced && !second.IsReplaced;
    }

    private void WriteTable(Destination destination, Action<TableWriter> write)
    {
        if (IsParquet(destination))
        {
            destination.Write(stream => ParquetTable.Write(stream, write), terminal.Cancellation);
        }
        else
        {
            WriteText(destination, writer => write(new CsvWriter(writer)));
        }
    }

    private void WriteText(Destination destination, Action<TextWriter> write)
    {
        if (destination.Entry.Descriptor == Descriptor.Output)
        {
            terminal.Print(write);
        }
        else
        {
            destination.Write(stream =>
            {
                var writer = Terminal.Writer(stream);
                write(writer);
                writer.Flush();
            }, terminal.Cancellation);
        }
    }
}
