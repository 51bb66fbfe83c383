using System.Globalization;
using IntervalFda.Gpu;

namespace IntervalFda.Benchmarks;

/// <summary>The back ends of this machine, by name. A device's name ends in its number, as in "opencl-0".</summary>
internal static class Backends
{
    public static IEnumerable<string> Present => ["cpu", "mathnet", .. Devices.Select(Name)];

    private static IEnumerable<FoundDevice> Devices => DeviceList.All().Where(device => device.IsUsable);

    public static Backend Open(string name) => name switch
    {
        "cpu" => Backend.Cpu(),
        "mathnet" => Backend.MathNet(),
        _ => Devices.First(device => Name(device) == name).Open(),
    };

    /// <summary>
    /// Whether a job should take under ten seconds, or under IFDA_BENCHMARK_SECONDS. The speeds are only orders of
    /// magnitude: their purpose is to leave out the hours that a million large resamples take on mathnet.
    /// </summary>
    public static bool IsQuick(string name, Workload workload)
    {
        double speed = name switch
        {
            "cpu" => 2e10 * Environment.ProcessorCount,
            "mathnet" => 4e8,
            DeviceList.Simulator => 1e7,
            _ => Devices.First(device => Name(device) == name).IsGpu ? 1e11 : 2e9 * Environment.ProcessorCount,
        };
        string seconds = Environment.GetEnvironmentVariable("IFDA_BENCHMARK_SECONDS") ?? "10";
        return workload.MultiplyAdds / speed < double.Parse(seconds, CultureInfo.InvariantCulture);
    }

    private static string Name(FoundDevice device) =>
        device.Backend == DeviceList.Simulator ? device.Backend : $"{device.Backend}-{device.Index}";
}
