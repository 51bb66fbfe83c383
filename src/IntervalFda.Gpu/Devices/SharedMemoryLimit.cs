using ILGPU.Runtime;
using ILGPU.Runtime.Cuda;

namespace IntervalFda.Gpu;

/// <summary>A CUDA group gets 48 kB of shared memory, and more only by a call that ILGPU does not make.</summary>
internal static class SharedMemoryLimit
{
    private const int Usual = 48 << 10;

    /// <summary>CU_DEVICE_ATTRIBUTE_MAX_SHARED_MEMORY_PER_BLOCK_OPTIN.</summary>
    private const int MostOfDevice = 97;

    /// <summary>CU_FUNC_ATTRIBUTE_MAX_DYNAMIC_SHARED_SIZE_BYTES.</summary>
    private const int MostOfKernel = 8;

    private delegate CudaError GetDeviceAttribute(out int value, int attribute, int device);

    private delegate CudaError SetKernelAttribute(nint kernel, int attribute, int value);

    /// <summary>The bytes that the driver is willing to grant.</summary>
    public static int Of(Accelerator accelerator) =>
        accelerator is CudaAccelerator cuda &&
        Drivers.CudaFunction<GetDeviceAttribute>("cuDeviceGetAttribute")(out int most, MostOfDevice, cuda.DeviceId) ==
        CudaError.CUDA_SUCCESS
            ? Math.Max(most, Usual)
            : Usual;

    /// <summary>Asks for what the next launch needs, if that is more than usual.</summary>
    public static void Raise(Kernel kernel, int bytes)
    {
        if (bytes > Usual && kernel is CudaKernel cuda)
        {
            using var binding = cuda.Accelerator!.BindScoped();
            var set = Drivers.CudaFunction<SetKernelAttribute>("cuFuncSetAttribute");
            CudaException.ThrowIfFailed(set(cuda.FunctionPtr, MostOfKernel, bytes));
        }
    }
}
