using System.ComponentModel;
using System.Globalization;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Running;
using IntervalFda.Benchmarks;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
switch (args)
{
    case ["targets", .. var rest]:
        return Compare(rest.FirstOrDefault(), [.. rest.Skip(1)]);
    case ["additive", var data]:
        AdditiveTimes.Print(data, null);
        return 0;
    case ["additive", var data, var python, var folder]:
        using (var peer = Contestant.Peers(python, "additive_peer.py", folder))
        {
            AdditiveTimes.Print(data, peer);
        }
        return 0;
    case ["ranks", .. var names]:
        LongRunTargets.Print(names);
        return 0;
    case ["rank-0"]:
        RankZeroLoad.Print();
        return 0;
    case ["serve"]:
        Contestant.Serve();
        return 0;
    default:
        // BenchmarkDotNet rebuilds every project, which on two cores can outlast its default of two minutes.
        var config = ManualConfig.Create(DefaultConfig.Instance).WithBuildTimeout(TimeSpan.FromMinutes(10));
        BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(args, config);
        return 0;
}

static int Compare(string? python, string[] shapes)
{
    try
    {
        Targets.Print(python ?? "python3", shapes);
        return 0;
    }
    catch (Exception error) when (error is IOException or Win32Exception)
    {
        Console.Error.WriteLine(error.Message);
        Console.Error.WriteLine("After the command, name a Python that has numpy, scipy, numba and threadpoolctl.");
        return 1;
    }
}
