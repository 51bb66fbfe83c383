using System.Runtime.InteropServices;

namespace IntervalFda.Gpu;

/// <summary>The drivers' libraries, found without loading ILGPU. A handle is 0 if one is not installed.</summary>
internal static class Drivers
{
    private static readonly Lazy<nint> CudaLibrary = new(() => OperatingSystem.IsWindows()
        ? Load("nvcuda.dll")
        : Load("libcuda.so.1", "libcuda.so", "/usr/lib/wsl/lib/libcuda.so.1"));

    private static readonly Lazy<nint> OpenCLLibrary = new(() => OperatingSystem.IsWindows()
        ? Load("OpenCL.dll")
        : Load("libOpenCL.so.1", "libOpenCL.so"));

    public static nint Cuda => CudaLibrary.Value;

    public static nint OpenCL => OpenCLLibrary.Value;

    public static TFunction CudaFunction<TFunction>(string name)
        where TFunction : Delegate =>
        Marshal.GetDelegateForFunctionPointer<TFunction>(NativeLibrary.GetExport(Cuda, name));

    private static nint Load(params string[] names)
    {
        foreach (string name in names)
        {
            if (Environment.Is64BitProcess && NativeLibrary.TryLoad(name, out nint handle))
            {
                return handle;
            }
        }
        return 0;
    }
}
