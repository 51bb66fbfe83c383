using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace IntervalFda.Gpu.Tests;

/// <summary>Assembles the kernels with NVIDIA's ptxas, from IFDA_PTXAS or the PATH. Nothing here is executed.</summary>
public partial class PtxTests
{
    /// <summary>At this many, a multiprocessor's 65,536 registers hold 768 threads.</summary>
    private const int MostRegisters = 80;

    private static readonly Context Compiler = KernelCompiler.NewContext();

    /// <summary>All that a GPU runs.</summary>
    internal static Type[] Kernels { get; } =
        [.. typeof(IKernel).Assembly.GetTypes()
            .Where(type => type.IsValueType && type.IsAssignableTo(typeof(IKernel)) && type != typeof(StagedDraws))];

    [Theory]
    [InlineData(7, 5)]
    [InlineData(8, 0)]
    [InlineData(8, 9)]
    [InlineData(9, 0)]
    [InlineData(12, 0)]
    public void Every_kernel_assembles_with_no_spills_and_no_local_memory(int major, int minor)
    {
        string ptxas = Ptxas();
        using var scratch = new Scratch();
        using var backend = new PTXBackend(
            Compiler, new CudaArchitecture(major, minor), CudaInstructionSet.ISA_88, null!);
        Assert.NotEmpty(Kernels);
        foreach (Type kernel in Kernels)
        {
            var compiled = (PTXCompiledKernel)backend.Compile(KernelCompiler.Entry(kernel), KernelSpecialization.Empty);
            string source = scratch.Write($"{kernel.Name}.ptx", compiled.PTXAssembly);
            string report = Run(ptxas, "-v", $"-arch=sm_{major}{minor}", source, "-o", scratch["kernel.cubin"]);

            int registers = int.Parse(Registers().Match(report).Groups[1].Value, CultureInfo.InvariantCulture);
            TestContext.Current.TestOutputHelper!.WriteLine($"sm_{major}{minor} {kernel.Name}: {registers} registers");
            Assert.True(
                report.Contains(" 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads"),
                $"{kernel.Name}: {report}");
            Assert.True(registers <= MostRegisters, $"{kernel.Name} takes {registers} registers.");
        }
    }

    [GeneratedRegex(@"Used (\d+) registers")]
    private static partial Regex Registers();

    private static string Ptxas()
    {
        string? path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "ptxas.exe" : "ptxas"))
            .Prepend(Environment.GetEnvironmentVariable("IFDA_PTXAS")).FirstOrDefault(File.Exists);
        Need("ptxas", path is null ? "neither IFDA_PTXAS nor the PATH leads to it" : null);
        return path!;
    }

    private static string Run(string program, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true })!;
        string report = process.StandardError.ReadToEnd();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, report);
        return report;
    }
}
