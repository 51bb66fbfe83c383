using System.CommandLine;

namespace IntervalFda.Cli;

internal static class ExampleCommand
{
    private static readonly string[] Files = ["README.md", "train.csv", "test.csv", "hourly.csv"];

    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create(
            "example", "Writes the New York weather example into a folder.", "ifda example nyc");
        var folder = command.Argument("DIR", "Where to write it; created if it does not exist.");
        command.SetAction(parsed =>
        {
            string Place(string file) => Path.Join(folder(parsed), file);
            InvalidOptionException.ThrowIf(folder(parsed).Trim() == "" || File.Exists(folder(parsed)),
                $"'{folder(parsed)}' is no folder. Name one for the example.");
            bool IsTaken(string file) => File.Exists(Place(file)) && !Holds(Place(file), Content(file));
            if (Files.FirstOrDefault(IsTaken) is { } taken)
            {
                throw new IntervalFdaException(
                    $"{Place(taken)} exists and is not the example's. Choose another folder.");
            }
            Directory.CreateDirectory(folder(parsed));
            var destinations = Array.ConvertAll(Files, file => Destination.Checked(Place(file)));
            foreach (var (file, destination) in Files.Zip(destinations))
            {
                destination.Write(stream => stream.Write(Content(file)), terminal.Cancellation);
            }
            string Quoted(string file) => Place(file).Contains(' ') ? $"\"{Place(file)}\"" : Place(file);
            terminal.Out.WriteLine($"""
                Wrote {string.Join(", ", Files)}. Try:
                  ifda fit {Quoted("train.csv")} --id week --time hour --response humidity --predictor temperature --predictor dewpoint -o nyc.ifda
                  ifda predict nyc.ifda {Quoted("test.csv")} --level 0.95 -o predicted.csv --report predicted.html
                Or forecast a series:
                  ifda fit {Quoted("hourly.csv")} --id airport --time time --response temperature -o hourly.ifda
                  ifda forecast hourly.ifda --level 0.95 -o ahead.csv --report ahead.html
                """);
        });
        return command;
    }

    private static bool Holds(string path, byte[] content) =>
        new FileInfo(path).Length == content.Length && File.ReadAllBytes(path).AsSpan().SequenceEqual(content);

    private static byte[] Content(string file)
    {
        using var stream = typeof(ExampleCommand).Assembly.GetManifestResourceStream($"example/{file}")!;
        var bytes = new byte[stream.Length];
        stream.ReadExactly(bytes);
        return bytes;
    }
}
