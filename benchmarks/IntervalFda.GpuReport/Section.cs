namespace IntervalFda.Benchmarks;

/// <summary>What a section is given.</summary>
/// <param name="Writer">Takes its Markdown.</param>
/// <param name="Found">The device.</param>
/// <param name="IsQuick">Whether only a few resamples are to be made.</param>
/// <param name="Python">One that may have PyTorch.</param>
internal sealed record Setting(TextWriter Writer, FoundDevice Found, bool IsQuick, string Python);

/// <summary>A part of the report.</summary>
/// <param name="Name">By which --section asks for it.</param>
/// <param name="Title">Its heading.</param>
/// <param name="Seconds">Its time limit.</param>
/// <param name="Write">Tells whether nothing failed.</param>
/// <param name="NeedsCuda">Whether it is left out on other devices.</param>
internal sealed record Section(
    string Name, string Title, int Seconds, Func<Setting, bool> Write, bool NeedsCuda = false)
{
    /// <summary>The limits add up to 630 s.</summary>
    public static Section[] All { get; } =
    [
        new("check", "Every kernel against MathNet", 120, Check),
        new("fit", "A whole fit and its bands against the CPU", 130, WholeFits.Compare),
        new("speed", "Speed", 130, Timings.Write),
        new("auto", "The `auto` back end", 60, WholeFits.UnderAuto),
        new("peer", "PyTorch", 50, Timings.WritePeer),
        new("sanitiser", "compute-sanitizer", 100, Profilers.Sanitise, NeedsCuda: true),
        new("profile", "Nsight Compute", 40, Profilers.Profile, NeedsCuda: true),
    ];

    /// <summary>Writes it to the standard output, and gives the exit status.</summary>
    public int Run(bool isQuick, string python)
    {
        try
        {
            FoundDevice found = Report.FirstDevice() ?? throw new DeviceException("no device is usable");
            return Write(new(Console.Out, found, isQuick, python)) ? 0 : 1;
        }
        catch (Exception failure) when (failure is DeviceException or IntervalFdaException)
        {
            Console.Error.WriteLine(failure.Message);
            return 1;
        }
    }

    private static bool Check(Setting setting)
    {
        CheckResult[] results = SelfTest.Run(setting.Found, null, default);
        setting.Writer.Header("check", "difference", "result");
        foreach (var (name, difference, problem) in results)
        {
            setting.Writer.Row(name, $"{difference:0.0e0}", problem is null ? "passed" : $"FAILED: {problem}");
        }
        return results.All(result => result.Problem is null);
    }
}
