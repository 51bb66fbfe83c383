namespace IntervalFda.Cli.Tests;

/// <summary>Commands on the example.</summary>
internal static class Nyc
{
    public static string Test => DataFiles.Nyc("test.csv");

    /// <summary>The words are split at spaces; the paths after them are not.</summary>
    public static string[] Command(string name, string words = "", params string[] paths) =>
    [
        name, DataFiles.Nyc("train.csv"),
        .. $"--id week --time hour --response humidity --predictor temperature --predictor dewpoint {words}"
            .Split(' ', StringSplitOptions.RemoveEmptyEntries),
        .. paths,
    ];

    public static string Model(Scratch scratch, string words = "")
    {
        Ifda.Succeed(Command("fit", $"--basis-size 8 {words} -o", scratch["nyc.ifda"]));
        return scratch["nyc.ifda"];
    }
}
