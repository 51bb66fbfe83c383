namespace IntervalFda.Gpu;

/// <summary>How long a job takes, in seconds, closely enough to choose where it runs.</summary>
internal static class Estimates
{
    /// <summary>Opening a device and compiling the kernels.</summary>
    public const double StartUp = 3;

    /// <summary>Sending a job to an open device and checking its results.</summary>
    public const double SetUp = 0.1;

    /// <summary>From the SIMD engine's measured speed with 512-bit vectors, scaled by width and threads.</summary>
    public static double OnCpu(Workload workload, int threads)
    {
        double seconds = 0.3e-9 * workload.Draws + 0.03e-9 * workload.MultiplyAdds;
        double speed = threads * Math.Max(CpuEngine.WidestBits, 32) / 512.0 * (workload.IsSingle ? 1.3 : 1);
        return seconds / speed;
    }

    /// <summary>
    /// A guess, as no GPU has been measured: half of its peak. A draw takes three operations in double precision. In
    /// single precision Philox's twenty count too, since they no longer hide behind slower units.
    /// </summary>
    public static double OnGpu(Workload workload, FoundDevice gpu) => workload.IsSingle
        ? (23 * workload.Draws + workload.MultiplyAdds) / (gpu.SinglePeak / 2)
        : (3 * workload.Draws + workload.MultiplyAdds) / (gpu.Peak / 2);
}
