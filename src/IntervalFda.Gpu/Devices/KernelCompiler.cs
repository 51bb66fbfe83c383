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
    Action<AcceleratorStream, KernelConfig, TKernel, Launch> Start, int GroupSize, Kernel Kernel);

/// <summary>Turns kernels into a device's code.</summary>
internal static class KernelCompiler
{
    /// <summary>
    /// The compiler's settings. Devices are opened from their descriptions, so none is registered. Only the group
    /// kernels need ILGPU.Algorithms' intrinsics.
    /// </summary>
    public static Context NewContext(bool hasGroups) => Context.Create(builder =>
    {
        builder.Inlining(InliningMode.Aggressive);
        Intrinsics.Register(builder);
        if (hasGroups)
        {
            builder.EnableAlgorithms();
        }
    });

    public static string Name(Type kernel) => kernel.Name.Split('`')[0];

    public static EntryPointDescription Entry(Type kernel, bool isSimulator = false)
    {
        string method = IsGroup(kernel) ? nameof(Launch.RunGroup)
            : isSimulator ? nameof(Launch.Simulate)
            : nameof(Launch.Run);
        MethodInfo entry = typeof(Launch).GetMethod(method)!.MakeGenericMethod(kernel);
        return EntryPointDescription.FromExplicitlyGroupedKernel(entry);
    }

    /// <summary>The accelerator releases the kernel.</summary>
    public static LoadedKernel<TKernel> Load<TKernel>(Accelerator accelerator)
        where TKernel : struct, IKernel
    {
        bool isSimulator = accelerator is CPUAccelerator;
        CompiledKernel code = accelerator.CompileKernel(Entry(typeof(TKernel), isSimulator));
        Kernel kernel = accelerator.LoadKernel(code is CLCompiledKernel openCL ? Fused(openCL) : code);
        int groupSize = (IsGroup(typeof(TKernel)), isSimulator) switch
        {
            // Reductions need whole warps, and any card has the registers for this many threads.
            (true, _) => Math.Min(Launch.GroupSize, accelerator.MaxNumThreadsPerGroup),
            (false, true) => 1,
            (false, false) => accelerator.EstimateGroupSize(kernel, 0, Launch.GroupSize, out _),
        };
        var start = kernel.CreateLauncherDelegate<Action<AcceleratorStream, KernelConfig, TKernel, Launch>>();
        return new(start, groupSize, kernel);
    }

    private static bool IsGroup(Type kernel) => kernel.IsAssignableTo(typeof(IGroupKernel));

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
