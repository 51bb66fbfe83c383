using System.Collections.Concurrent;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using ILGPU;
using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Runtime.OpenCL;

namespace IntervalFda.Gpu.Tests;

/// <summary>Assembles the kernels with NVIDIA's ptxas, and reads them with nvdisasm. None is executed.</summary>
public partial class PtxTests
{
    /// <summary>At these many, a multiprocessor's 65,536 registers hold six groups, four, and three.</summary>
    private const int MostRegisters = 80, MostToDrawFloats = 128, MostToDrawDoubles = 168;

    private static readonly Context Compiler = KernelCompiler.NewContext(hasGroups: true);

    private static readonly ConcurrentDictionary<(Type Kernel, int Major, int Minor), string> Written = [];

    /// <summary>All that a GPU runs, in both precisions.</summary>
    internal static Type[] Kernels { get; } =
    [
        .. from type in typeof(IKernel).Assembly.GetTypes()
           where type.IsValueType && type.IsAssignableTo(typeof(IKernel)) && type != typeof(StagedDraws<>)
           from kernel in type.IsGenericType
               ? new[] { type.MakeGenericType(typeof(double)), type.MakeGenericType(typeof(float)) }
               : [type]
           select kernel,
    ];

    private static IEnumerable<Type> SingleKernels =>
        Kernels.Where(kernel => kernel.GenericTypeArguments.Contains(typeof(float)));

    [Theory]
    [InlineData(7, 5)]
    [InlineData(8, 0)]
    [InlineData(8, 9)]
    [InlineData(9, 0)]
    [InlineData(12, 0)]
    public void Every_kernel_assembles_with_no_spills_and_no_local_memory(int major, int minor)
    {
        using var scratch = new Scratch();
        Assert.NotEmpty(Kernels);
        foreach (Type kernel in Kernels)
        {
            string report = Assemble(kernel, major, minor, scratch);
            string name = $"{KernelCompiler.Name(kernel)} {kernel.GenericTypeArguments.FirstOrDefault()?.Name}".Trim();
            int registers = int.Parse(Registers().Match(report).Groups[1].Value, CultureInfo.InvariantCulture);
            TestContext.Current.TestOutputHelper!.WriteLine($"sm_{major}{minor} {name}: {registers} registers");

            Assert.True(
                report.Contains(" 0 bytes stack frame, 0 bytes spill stores, 0 bytes spill loads"),
                $"{name}: {report}");
            // The draws keep sixteen sums and two Philox blocks in registers. Held to 128, doubles spill.
            bool draws = KernelCompiler.Name(kernel) is nameof(GroupFit<>) or nameof(Draws<>);
            int most = !draws ? MostRegisters : SingleKernels.Contains(kernel) ? MostToDrawFloats : MostToDrawDoubles;
            Assert.True(registers <= most, $"{name} takes {registers} registers.");
        }
    }

    [Theory]
    [InlineData(7, 5, "sm_75")]
    [InlineData(8, 9, "sm_80")]
    [InlineData(9, 0, "sm_80")]
    [InlineData(12, 0, "sm_80")]
    public void Newer_cards_get_the_PTX_of_sm_80(int major, int minor, string target) =>
        Assert.Contains($".target {target}", Ptx(typeof(Scatter), major, minor));

    [Fact]
    public void The_single_precision_kernels_assemble_to_no_double_precision_instruction()
    {
        using var scratch = new Scratch();
        string MachineCode(Type kernel)
        {
            Assemble(kernel, 8, 9, scratch);
            return Run(Tool("nvdisasm"), scratch["kernel.cubin"]);
        }

        Assert.Matches(DoubleInstruction(), MachineCode(typeof(GroupFit<double>)));
        Assert.All(SingleKernels, kernel => Assert.DoesNotMatch(DoubleInstruction(), MachineCode(kernel)));
    }

    [Fact]
    public void The_single_precision_kernels_need_no_doubles_in_OpenCL()
    {
        var withoutDoubles = new CLCapabilityContext(
            float16: false, float64: false, genericAddressSpace: true, int64_Atomics: false, subGroups: false);
        using var backend = new CLBackend(Compiler, withoutDoubles, CLDeviceVendor.Intel, CLBackend.MinimumVersion);
        string Source(Type kernel) =>
            ((CLCompiledKernel)backend.Compile(KernelCompiler.Entry(kernel), KernelSpecialization.Empty)).Source;

        Assert.ThrowsAny<Exception>(() => Source(typeof(Draws<double>)));
        Assert.All(
            SingleKernels.Except([typeof(GroupFit<float>)]).Append(typeof(StagedDraws<float>)),
            kernel => Assert.DoesNotMatch(@"\bdouble\b|fp64", Source(kernel)));
    }

    private static string Ptx(Type kernel, int major, int minor)
    {
        using var backend = new PTXBackend(Compiler, new(major, minor), CudaInstructionSet.ISA_88, null!);
        var compiled = backend.Compile(KernelCompiler.Entry(kernel), KernelSpecialization.Empty);
        return ((PTXCompiledKernel)compiled).PTXAssembly;
    }

    /// <summary>Writes kernel.cubin, and gives the assembler's report. Cards from sm_80 on share their PTX.</summary>
    private static string Assemble(Type kernel, int major, int minor, Scratch scratch)
    {
        string ptxas = Tool("ptxas"), source = scratch.Write("kernel.ptx", Written.GetOrAdd(
            major < 8 ? (kernel, major, minor) : (kernel, 8, 0), key => Ptx(key.Kernel, key.Major, key.Minor)));
        return Run(ptxas, "-v", $"-arch=sm_{major}{minor}", source, "-o", scratch["kernel.cubin"]);
    }

    /// <summary>Arithmetic on doubles, and conversions, which at 64 bits run on the same units.</summary>
    [GeneratedRegex(@"\bD(ADD|MUL|FMA|SETP|MNMX)\b|\b(I2F|F2F|F2I)\S*64|64H\b")]
    private static partial Regex DoubleInstruction();

    [GeneratedRegex(@"Used (\d+) registers")]
    private static partial Regex Registers();

    private static string Tool(string name)
    {
        string?[] folders =
        [
            Path.GetDirectoryName(Environment.GetEnvironmentVariable("IFDA_PTXAS")),
            .. (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator),
        ];
        string file = OperatingSystem.IsWindows() ? $"{name}.exe" : name;
        string? path = folders.OfType<string>().Select(folder => Path.Combine(folder, file))
            .FirstOrDefault(File.Exists);
        Need(name, path is null ? "it is neither beside IFDA_PTXAS nor on the PATH" : null);
        return path!;
    }

    private static string Run(string program, params string[] arguments)
    {
        var start = new ProcessStartInfo(program, arguments);
        start.RedirectStandardError = start.RedirectStandardOutput = true;
        using var process = Process.Start(start)!;
        Task<string> errors = process.StandardError.ReadToEndAsync();
        string report = process.StandardOutput.ReadToEnd() + errors.GetAwaiter().GetResult();
        process.WaitForExit();
        Assert.True(process.ExitCode == 0, report);
        return report;
    }
}
