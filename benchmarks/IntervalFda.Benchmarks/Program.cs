using BenchmarkDotNet.Running;
using IntervalFda.Benchmarks;

switch (args)
{
    case ["targets"]:
        Targets.Print(python: "python3");
        break;
    case ["targets", var python]:
        Targets.Print(python);
        break;
    case ["time", var shape]:
        Console.WriteLine(FormattableString.Invariant($"{Timing.Resample(Shapes.Problem(shape))}"));
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
