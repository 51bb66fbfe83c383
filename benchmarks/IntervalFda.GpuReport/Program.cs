using IntervalFda;
using IntervalFda.Benchmarks;

const string Usage = """
    usage: gpu-report [--quick] [--output FILE] [--python PROGRAM] [--section NAME]

    Checks and times IntervalFda's kernels on this machine's first GPU, in under 11 minutes.

      --quick            Makes only a few resamples, to try the report itself.
      --output FILE      Where the report goes; gpu-report.md by default.
      --python PROGRAM   A Python with PyTorch, to time beside the kernels; python3 by default.
      --section NAME     Prints one section alone: check, fit, speed, auto, peer, sanitiser or profile.

    The exit status is 1 if anything failed.
    """;

var (isQuick, output, python) = (false, "gpu-report.md", "python3");
Section? section = null;
for (var rest = args; rest.Length > 0;)
{
    switch (rest)
    {
        case [Profilers.Sanitised or Profilers.Profiled]:
            return Profilers.RunWorkload(rest[0]);
        case [Profilers.Counted, var shape, var precision, var resamples]:
            return Profilers.RunCounted(
                shape, Enum.Parse<Precision>(precision, ignoreCase: true), Convert.ToInt32(resamples, null));
        case ["--quick", ..]:
            (isQuick, rest) = (true, rest[1..]);
            break;
        case ["--output", var file, ..]:
            (output, rest) = (file, rest[2..]);
            break;
        case ["--python", var program, ..]:
            (python, rest) = (program, rest[2..]);
            break;
        case ["--section", var name, ..] when Array.Find(Section.All, each => each.Name == name) is { } named:
            (section, rest) = (named, rest[2..]);
            break;
        case ["--help" or "-h"]:
            Console.WriteLine(Usage);
            return 0;
        default:
            Console.Error.WriteLine(Usage);
            return 2;
    }
}
if (section is not null)
{
    return section.Run(isQuick, python);
}

try
{
    using var report = new StreamWriter(output) { AutoFlush = true };
    bool hasPassed = Report.Write(report, isQuick, args);
    Console.WriteLine($"{(hasPassed ? "Nothing failed" : "Something FAILED")}. The report is in {output}.");
    return hasPassed ? 0 : 1;
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    Console.Error.WriteLine($"Cannot write {output}: {error.Message} Give another place (--output).");
    return 1;
}
