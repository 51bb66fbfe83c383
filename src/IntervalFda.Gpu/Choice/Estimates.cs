namespace IntervalFda.Gpu;

/// <summary>Whether a job is long enough to open a GPU for. A GPU's own speed is measured, never estimated.</summary>
internal static class Estimates
{
    /// <summary>The seconds to open a device and compile the kernels.</summary>
    public const double StartUp = 3;

    /// <summary>The seconds to send a job to an open device and check its results.</summary>
    public const double SetUp = 0.1;

    /// <summary>From the SIMD engine's measured speed with 512-bit vectors, scaled by width and threads.</summary>
    public static double OnCpu(Workload workload, int threads)
    {
        double seconds = 0.3e-9 * workload.Draws + 0.03e-9 * workload.MultiplyAdds;
        double speed = threads * Math.Max(CpuEngine.WidestBits, 32) / 512.0 * (workload.IsSingle ? 1.3 : 1);
        return seconds / speed;
    }
}
