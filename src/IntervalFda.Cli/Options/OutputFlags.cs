using System.CommandLine;

namespace IntervalFda.Cli;

/// <summary>Where results go.</summary>
internal static class OutputFlags
{
    public static Func<ParseResult, string?> Output(this Command command) =>
        command.Text("--output -o FILE", "Where to write; standard output by default. A table may go to FILE.parquet.");

    public static Func<ParseResult, string?> Report(this Command command) =>
        command.Text("--report FILE.html", "Also writes a self-contained page of figures.");

    /// <summary>--title and --units.</summary>
    public static Func<ParseResult, Wording> Wording(this Command command)
    {
        var title = command.Text("--title TEXT", "The report's title.");
        var units = command.Text("--units TEXT",
            "What the response is measured in, for reports; by default what its header has in brackets.");
        return parsed =>
        {
            InvalidOptionException.ThrowIf(title(parsed) is not null && parsed.FirstGiven(["--report"]) is null,
                $"A title ({Flags.Named("--title")}) heads a report. Ask for one ({Flags.Named("--report")}).");
            return new(title(parsed), units(parsed));
        };
    }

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
}

internal enum OutputFormat
{
    Text,
    Json,
    Csv,
}
