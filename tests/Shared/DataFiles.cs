namespace IntervalFda.Testing;

/// <summary>Finds the data that tests use.</summary>
internal static class DataFiles
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    public static string Nyc(string file) => Path.Combine(Root, "examples", "nyc", file);

    /// <summary>
    /// A file that may not be redistributed, such as "oman/train.csv". Without it the test is skipped.
    /// </summary>
    public static string External(string file)
    {
        string? folder = Environment.GetEnvironmentVariable("IFDA_EXTERNAL_DATA");
        Assert.SkipWhen(string.IsNullOrEmpty(folder), $"IFDA_EXTERNAL_DATA does not name a folder with {file}.");
        return Path.Combine(folder!, file);
    }

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "IntervalFda.Gpu.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
