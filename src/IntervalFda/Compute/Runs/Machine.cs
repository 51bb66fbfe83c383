using System.Runtime.InteropServices;
using System.Runtime.Intrinsics.X86;
using System.Text;

namespace IntervalFda.Compute.Runs;

/// <summary>What a timing was taken on.</summary>
internal static class Machine
{
    /// <summary>The first of the three CPUID leaves that spell the processor's name.</summary>
    private const int BrandLeaf = unchecked((int)0x80000002);

    public static string Description =>
        $"{Processor()}, {RuntimeInformation.OSDescription}, {RuntimeInformation.FrameworkDescription}";

    private static string Processor()
    {
        if (!X86Base.IsSupported)
        {
            return RuntimeInformation.ProcessArchitecture.ToString();
        }
        int[] words = [.. Enumerable.Range(BrandLeaf, 3).Select(leaf => X86Base.CpuId(leaf, 0))
            .SelectMany(id => new[] { id.Eax, id.Ebx, id.Ecx, id.Edx })];
        return Encoding.ASCII.GetString(MemoryMarshal.AsBytes(words.AsSpan())).Trim('\0', ' ');
    }
}
