namespace IntervalFda.Cli.Tests;

/// <summary>Commands on two random walks, "a" and "b", from Monday 2001-01-01 to Sunday 2004-12-26.</summary>
internal static class Walk
{
    private const int Days = 7 * 208;

    public static string[] Command(string name, Scratch scratch, string words = "") =>
    [
        name, Write(scratch["walk.csv"]),
        .. $"--id name --time date --period week --lag 1 --response p --predictor p {words}"
            .Split(' ', StringSplitOptions.RemoveEmptyEntries),
    ];

    private static string Write(string path)
    {
        var random = new Random(1);
        List<string> lines = ["name,date,p_min,p_max"];
        foreach (string name in new[] { "a", "b" })
        {
            double price = 100;
            for (int day = 0; day < Days; day++)
            {
                price += random.NextDouble() - 0.5;
                var date = new DateOnly(2001, 1, 1).AddDays(day);
                lines.Add(FormattableString.Invariant($"{name},{date:O},{price:F2},{price + 1:F2}"));
            }
        }
        File.WriteAllLines(path, lines);
        return path;
    }
}
