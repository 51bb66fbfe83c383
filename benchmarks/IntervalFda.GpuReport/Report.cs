namespace IntervalFda.Benchmarks;

/// <summary>The report's sections. Each is written at once, since a faulty driver may end the process.</summary>
internal sealed class Report(TextWriter writer, bool isQuick, string python)
{
    private bool hasPassed = true, isComplete = true;

    /// <summary>The first usable GPU, with CUDA's before OpenCL's, or else a CPU that runs OpenCL.</summary>
    public static FoundDevice? FirstDevice() => DeviceList.All()
        .Where(device => device.IsUsable && device.Backend != DeviceList.Simulator)
        .OrderBy(device => !device.IsGpu).FirstOrDefault();

    /// <summary>Tells whether nothing failed. The sections' time limits add up to 460 s.</summary>
    public bool Write()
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

        Section("Every kernel against MathNet", 60, cancellation =>
            OnDevice(found, device => Check(device, cancellation)));
        Section("A whole fit and its bands against the CPU", 130, cancellation =>
            OnDevice(found, device => WholeFits.Compare(writer, device, isQuick ? 100 : 1_000_000, cancellation)));
        Section("Speed", 80, cancellation =>
            OnDevice(found, device => Timings.Write(writer, device, isQuick, cancellation)));
        Section("PyTorch", 50, cancellation => Timings.WritePeer(writer, python, isQuick, cancellation));
        if (found.Backend == DeviceList.Cuda)
        {
            Section("compute-sanitizer", 100, cancellation => Profilers.Sanitise(writer, cancellation));
            Section("Nsight Compute", 40, cancellation => Profilers.Profile(writer, cancellation));
        }
        writer.WriteLine($"\n## Result\n\n{(hasPassed ? "Nothing failed." : "**Something FAILED: see above.**")}");
        if (!isComplete)
        {
            writer.WriteLine("\n**Some sections were stopped unfinished, and prove nothing of what they left out.**");
        }
        return hasPassed;
    }

    /// <summary>Each section opens the device anew, so that one which loses it does not fail the next.</summary>
    private static bool OnDevice(FoundDevice found, Func<ComputeDevice, bool> section)
    {
        using var device = new ComputeDevice(found);
        return section(device);
    }

    private void Section(string title, int seconds, Func<CancellationToken, bool> write)
    {
        Console.Error.WriteLine($"{title}…");
        writer.WriteLine($"\n## {title}");
        using var limit = new CancellationTokenSource(TimeSpan.FromSeconds(seconds));
        try
        {
            double taken = Measured.Seconds(() => hasPassed &= write(limit.Token));
            writer.WriteLine($"\nThis took {taken:F0} s.");
        }
        catch (OperationCanceledException)
        {
            writer.WriteLine($"\n**This was stopped unfinished, at its limit of {seconds} s.**");
            isComplete = false;
        }
        catch (Exception failure) when (failure is DeviceException or IntervalFdaException)
        {
            writer.WriteLine($"\n**FAILED:** {failure.Message}");
            hasPassed = false;
        }
    }

    private bool Check(ComputeDevice device, CancellationToken cancellation)
    {
        CheckResult[] results = new SelfTest(device, cancellation).Run();
        writer.Header("check", "difference", "result");
        foreach (var (name, difference, problem) in results)
        {
            writer.Row(name, $"{difference:0.0e0}", problem is null ? "passed" : $"FAILED: {problem}");
        }
        return results.All(result => result.Problem is null);
    }
}
