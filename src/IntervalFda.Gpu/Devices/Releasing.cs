using System.Runtime.CompilerServices;
using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;
using ILGPU.Util;

namespace IntervalFda.Gpu;

/// <summary>A lost device refuses even to free memory, which must not hide the failure or stop the fallback.</summary>
internal static class Releasing
{
    public static void Quietly(IDisposable? resource)
    {
        try
        {
            resource?.Dispose();
        }
        catch (AcceleratorException)
        {
        }
    }

    /// <summary>
    /// ILGPU gives up at the first buffer or kernel that a lost device will not free. That leaves the context, with all
    /// of its memory, and finalizers that throw when they bind it, which ends the process.
    /// </summary>
    public static void Close(Accelerator? accelerator)
    {
        try
        {
            accelerator?.Dispose();
        }
        catch (AcceleratorException)
        {
            // The finalizers of a disposed accelerator's objects do nothing.
            MarkDisposed(accelerator!);
            bool stoppedBeforeContext = accelerator!.NumberChildObjects > 0;
            if (accelerator is CudaAccelerator && stoppedBeforeContext)
            {
                _ = CudaAPI.CurrentAPI.DestroyContext(accelerator.NativePtr);
            }
        }
    }

    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "MarkDisposed_Unsafe")]
    private static extern bool MarkDisposed(DisposeBase resource);
}
