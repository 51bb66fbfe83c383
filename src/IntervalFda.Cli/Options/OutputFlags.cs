using System.CommandLine;

namespace IntervalFda.Cli;

/// <summary>Where results go.</summary>
internal static class OutputFlags
{
    public static Func<ParseResult, string?> Output(this Command command) =>
        command.Text("--output -o FILE", "Where to write; standard output by default.");

    public static Func<ParseResult, string?> Report(this Command command) =>
        command.Text("--report FILE.html", "Also writes a self-contained page of figures.");

    /// <summary>--json, and --csv with this help.</summary>
    public static Func<ParseResult, OutputFormat> Formats(this Command command, string csvHelp)
    {
        var json = command.Switch("--json", "Writes one JSON object, not a table.");
        var csv = command.Switch("--csv", csvHelp);
        return parsed =>
        {
            InvalidOptionException.ThrowIf(json(parsed) && csv(parsed), $"Give --json or --csv, not both.");
            if (json(parsed))
            {
                return OutputFormat.Json;
            }
            return csv(parsed) ? OutputFormat.Csv : OutputFormat.Text;
        };
    }

    /// <summary>
    /// Refuses, before any long work, a path that cannot be written or whose writing would lose a file.
    /// </summary>
    public static void Check(IEnumerable<string?> inputs, params string?[] outputs)
    {
        var comparer = OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase;
        var taken = new HashSet<string>(
            inputs.Where(path => path is not (null or "-" or "")).Select(Resolved!), comparer);
        foreach (string path in outputs.OfType<string>().Where(path => path != "-"))
        {
            InvalidOptionException.ThrowIf(path.Trim() == "", $"An output path (-o, --report) is empty. Name a file.");
            InvalidOptionException.ThrowIf(!AtomicFile.IsDevice(path) && !taken.Add(Resolved(path)),
                $"Writing {path} would overwrite another file of this command. Choose another path (-o, --report).");
            AtomicFile.CheckPlace(path);
        }
    }

    private static string Resolved(string path) => Resolved(new FileInfo(path));

    /// <summary>Follows links in the file and in every folder above it.</summary>
    private static string Resolved(FileSystemInfo entry) =>
        entry.LinkTarget is not null && !AtomicFile.IsDevice(entry.FullName) ? Resolved(entry.ResolveLinkTarget(true)!)
        : Path.GetDirectoryName(entry.FullName) is { } folder
            ? Path.Join(Resolved(new DirectoryInfo(folder)), entry.Name)
        : entry.FullName;
}

internal enum OutputFormat
{
    Text,
    Json,
    Csv,
}
