namespace IntervalFda.Tests;

internal static class Fixtures
{
    public static string Path(string name) =>
        System.IO.Path.Combine(DataFiles.Root, "tests", "IntervalFda.Tests", "Fixtures", name);
}
