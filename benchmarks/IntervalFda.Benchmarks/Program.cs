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
    case ["serve"]:
        Contestant.Serve();
        break;
    default:
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args);
        break;
}
