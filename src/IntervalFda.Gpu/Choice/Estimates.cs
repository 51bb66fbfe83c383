namespace IntervalFda.Gpu;

/// <summary>How long a job takes, in seconds, closely enough to choose where it runs.</summary>
internal static class Estimates
{
    /// <summary>Opening a device and compiling the kernels.</summary>
    public const double StartUp = 3;

    /// <summary>Sending a job to an open device and checking its results.</summary>
    public const double SetUp = 0.1;

    /// <summary>From the SIMD engine's measured speed with 512-bit vectors, scaled by width and threads.</summary>
    public static double OnCpu(Workload workload, int threads) =>
        (0.3e-9 * workload.Draws + 0.03e-9 * workload.MultiplyAdds) * 512 /
        Math.Max(CpuEngine.WidestBits, 32) / threads;

    /// <summary>A guess, as no GPU has been measured: half of its peak, with three operations to make a draw.</summary>
    public static double OnGpu(Workload workload, double peak) =>
        (3 * workload.Draws + workload.MultiplyAdds) / (peak / 2);
}
