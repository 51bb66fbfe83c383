using ILGPU.Backends.OpenCL;
using ILGPU.Backends.PTX;
using ILGPU.IR;
using ILGPU.IR.Intrinsics;
using ILGPU.IR.Values;

namespace IntervalFda.Kernels;

/// <summary>
/// PTX instructions that ILGPU never writes by itself. Its inline assembly will not do: it passes results through local
/// memory, and keeps a kernel from compiling for OpenCL.
/// </summary>
internal static class Intrinsics
{
    /// <summary>The whole product. NVIDIA's assembler takes twice the instructions for one of 64-bit numbers.</summary>
    [IntrinsicImplementation]
    public static ulong WideProduct(uint left, uint right) => PortableWideProduct(left, right);

    /// <summary>1 / √value, for CUDA only: within two units of the last place, and saves 20 instructions.</summary>
    [IntrinsicImplementation]
    public static float InverseRoot(float value) => 1 / MathF.Sqrt(value);

    public static void Register(Context.Builder compiler)
    {
        var (generate, redirect) = (IntrinsicImplementationMode.GenerateCode, IntrinsicImplementationMode.Redirect);
        Type type = typeof(Intrinsics);
        void Add(string name, IntrinsicImplementation implementation) =>
            compiler.GetIntrinsicManager().RegisterMethod(type.GetMethod(name)!, implementation);

        Add(nameof(WideProduct), new PTXIntrinsic(type, nameof(WritePtx), generate));
        Add(nameof(InverseRoot), new PTXIntrinsic(type, nameof(WritePtx), generate));
        Add(nameof(WideProduct), new CLIntrinsic(type, nameof(PortableWideProduct), redirect));
    }

    /// <summary>Unchecked, it would reach OpenCL as signed C, where overflow is undefined.</summary>
    public static ulong PortableWideProduct(uint left, uint right) => checked((ulong)left * right);

    public static void WritePtx(PTXBackend backend, PTXCodeGenerator generator, Value call)
    {
        bool isProduct = ((MethodCall)call).Target.Source!.Name == nameof(WideProduct);
        using var command = generator.BeginCommand(isProduct ? "mul.wide.u32" : "rsqrt.approx.ftz.f32");
        command.AppendArgument(generator.AllocateHardware(call));
        foreach (Value argument in call)
        {
            command.AppendArgument(generator.LoadPrimitive(argument));
        }
    }
}
