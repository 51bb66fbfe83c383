using System.Reflection;
using ILGPU;
using ILGPU.Backends;
using ILGPU.Backends.EntryPoints;
using ILGPU.Backends.OpenCL;
using ILGPU.Runtime;
using ILGPU.Runtime.CPU;

namespace IntervalFda.Gpu;

/// <summary>A kernel that is ready to start, and the number of threads in its groups.</summary>
internal sealed record LoadedKernel<TKernel>(
    Action<AcceleratorStream, KernelConfig, TKernel, Launch> Start, int GroupSize);

/// <summary>Turns kernels into a device's code.</summary>
internal static class KernelCompiler
{
    /// <summary>Threads in a group, unless the compiled kernel allows fewer.</summary>
    private const int GroupSize = 128;

    /// <summary>The compiler's settings. Devices are opened from their descriptions, so none is registered.</summary>
    public static Context NewContext() => Context.Create(builder => builder.Inlining(InliningMode.Aggressive));

    public static EntryPointDescription Entry(Type kernel, string method = nameof(Launch.Run)) =>
        EntryPointDescription.FromExplicitlyGroupedKernel(typeof(Launch).GetMethod(method)!.MakeGenericMethod(kernel));

    /// <summary>The accelerator releases the kernel.</summary>
    public static LoadedKernel<TKernel> Load<TKernel>(Accelerator accelerator)
        where TKernel : struct, IKernel
    {
        bool isSimulator = accelerator is CPUAccelerator;
        CompiledKernel code = accelerator.CompileKernel(
            Entry(typeof(TKernel), isSimulator ? nameof(Launch.Simulate) : nameof(Launch.Run)));
        Kernel kernel = accelerator.LoadKernel(code is CLCompiledKernel openCL ? Fused(openCL) : code);
        return new(
            kernel.CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, TKernel, Launch>>(),
            isSimulator ? 1 : accelerator.EstimateGroupSize(kernel, 0, GroupSize, out _));
    }

    /// <summary>
    /// ILGPU writes one operation a statement, and OpenCL fuses a multiplication and an addition only within one, which
    /// halves a device's speed. This lifts that rule, as ptxas does unasked. Other compilers than Clang ignore it.
    /// </summary>
    private static CLCompiledKernel Fused(CLCompiledKernel code) =>
        typeof(CompiledKernel).GetProperty("EntryPoint", BindingFlags.Instance | BindingFlags.NonPublic)?.GetValue(code)
            is SeparateViewEntryPoint entry
            ? new(code.Context, entry, code.Info, $"#pragma clang fp contract(fast)\n{code.Source}", code.CVersion)
            : code;
}
