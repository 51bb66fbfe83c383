namespace IntervalFda.Benchmarks;

/// <summary>Each section has a process of its own, so that a driver which crashes or hangs loses no other.</summary>
internal static class Report
{
    /// <summary>The first usable GPU, with CUDA's before OpenCL's, or else a CPU that runs OpenCL.</summary>
    public static FoundDevice? FirstDevice() => DeviceList.All()
        .Where(device => device.IsUsable && device.Backend != DeviceList.Simulator)
        .OrderBy(device => !device.IsGpu).FirstOrDefault();

    /// <summary>Tells whether nothing failed. The arguments are passed on to the sections.</summary>
    public static bool Write(TextWriter writer, bool isQuick, string[] arguments)
    {
        writer.WriteLine("# IntervalFda on a GPU");
        writer.WriteLine($"\n{DateTime.UtcNow:yyyy-MM-dd HH:mm} UTC, on {Machine.Description}.");
        if (isQuick)
        {
            writer.WriteLine("\n**This is the quick mode: its times mean nothing.**");
        }
        writer.Header("back end", "device", "name", "GB", "double precision", "problem");
        foreach (var each in DeviceList.All())
        {
            string doubles = !each.IsUsable ? "" : each.HasDoubles ? "yes" : "no";
            writer.Row(
                each.Backend, $"{each.Index}", each.Name ?? "", $"{each.Memory / 1e9:F1}", doubles, each.Problem ?? "");
        }
        if (FirstDevice() is not { } found)
        {
            writer.WriteLine("\n**No device is usable.**");
            return false;
        }
        writer.WriteLine($"\nThe rest is of the {found}.");

        int?[] statuses =
        [
            .. from section in Section.All
               where !section.NeedsCuda || found.Backend == DeviceList.Cuda
               select Write(writer, section, arguments),
        ];
        bool hasPassed = statuses.All(status => status is 0 or null);
        writer.WriteLine($"\n## Result\n\n{(hasPassed ? "Nothing failed." : "**Something FAILED: see above.**")}");
        if (statuses.Contains(null))
        {
            writer.WriteLine("\n**Some sections were stopped unfinished, and prove nothing of what they left out.**");
        }
        return hasPassed;
    }

    /// <summary>Gives the status of the section's process.</summary>
    private static int? Write(TextWriter writer, Section section, string[] arguments)
    {
        Console.Error.WriteLine($"{section.Title}…");
        writer.WriteLine($"\n## {section.Title}");
        Outside run = null!;
        double taken = Measured.Seconds(() => run = Outside.Run(
            Environment.ProcessPath!, [.. arguments, "--section", section.Name],
            TimeSpan.FromSeconds(section.Seconds))!);
        writer.Write(run.Output);
        writer.WriteLine(run.Status switch
        {
            0 => $"\nThis took {taken:F0} s.",
            null => $"\n**This was stopped unfinished, at its limit of {section.Seconds} s.**",
            _ when run.Errors.Length == 0 => $"\n**FAILED** with status {run.Status}.",
            _ => $"\n**FAILED** with status {run.Status}:\n\n{(run with { Output = "" }).Quoted(lines: 40)}",
        });
        return run.Status;
    }
}
