using System.CommandLine;
using IntervalFda.Tables.Assembly;

namespace IntervalFda.Cli;

/// <summary>--compare: a user's own predictions.</summary>
internal sealed class CompareFlag(Command command)
{
    private readonly Func<ParseResult, string[]> given = command.Repeated("--compare [NAME=]FILE",
        "Scores your own predictions beside the methods, on the same rows. The table has the id and time columns, " +
        "and the limits as NAME_min and NAME_max, or named as in DATA or by predict. Repeat it for each.");

    public IEnumerable<string> Paths(ParseResult parsed) => given(parsed).Select(text => Split(text).Path);

    public OwnPredictions[] Read(ParseResult parsed, Terminal terminal, Func<PredictionReading, OwnPredictions> read) =>
        Array.ConvertAll(given(parsed), text =>
        {
            var (name, path) = Split(text);
            InvalidOptionException.ThrowIf(path == "", $"'{text}' names no file. Write {Opt.Compare:NAME=FILE}.");
            string stem = Path.GetFileName(Path.TrimEndingDirectorySeparator(path)).Split('.')[0];
            var own = read(new(ReadingOptions.Source(path, terminal), name ?? (stem is "" or "-" ? "own" : stem),
                namesColumns: name is not null, terminal.Cancellation));
            terminal.Warn(own.Warnings);
            return own;
        });

    /// <summary>A file whose own name has an equals sign is taken whole.</summary>
    private static (string? Name, string Path) Split(string text) =>
        !Path.Exists(text) && text.Split('=', 2) is [var name, var path] ? (name.Trim(), path) : (null, text);
}
