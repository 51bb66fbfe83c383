using System.Runtime.InteropServices;
using System.Text;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Mpi;

/// <summary>The system's MPI, loaded.</summary>
/// <param name="Name">The name or path by which it was found.</param>
/// <param name="Handle">It is never unloaded.</param>
internal sealed record MpiLibrary(string Name, nint Handle)
{
    public const string Variable = "IFDA_MPI_LIBRARY";

    private static readonly string[] OpenMpiNames = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] MpichNames = ["libmpi.so.12", "libmpich.so.12", "libmpi.12.dylib"];

    /// <exception cref="IntervalFdaException">There is none.</exception>
    public static MpiLibrary Load()
    {
        if (Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } chosen)
        {
            return TryLoad(chosen) ?? throw new IntervalFdaException(
                $"Cannot load the MPI library {chosen} ({Variable}). Give the path of MPICH's or Open MPI's libmpi.");
        }
        string[] names = Launcher.IsOpenMpi ? OpenMpiNames : [.. MpichNames, .. OpenMpiNames];
        var beside = from folder in FoldersBesideMpiexec() from name in names select Path.Combine(folder, name);
        return beside.Concat(names).Select(TryLoad).FirstOrDefault(library => library is not null) ??
            throw new IntervalFdaException(
                $"MPI ({Opt.Mpi}) needs MPICH or Open MPI, and neither was found. Load your cluster's module, or " +
                "install one: `apt install mpich`, `dnf install openmpi` or `conda install -c conda-forge mpich`. " +
                $"If it is installed, set {Variable} to the path of its libmpi.");
    }

    /// <summary>Its address, or 0 if the library has no such symbol.</summary>
    public nint Find(string symbol) => NativeLibrary.TryGetExport(Handle, symbol, out nint address) ? address : 0;

    /// <summary>Open MPI's plug-ins find its symbols only with RTLD_GLOBAL, which .NET leaves out.</summary>
    public static unsafe MpiLibrary? TryLoad(string name)
    {
        if (!NativeLibrary.TryLoad(name, out nint handle))
        {
            return null;
        }
        if (!OperatingSystem.IsWindows())
        {
            int lazy = 1, global = OperatingSystem.IsMacOS() ? 0x8 : 0x100;
            nint open = NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "dlopen");
            fixed (byte* path = Encoding.UTF8.GetBytes($"{name}\0"))
            {
                ((delegate* unmanaged<byte*, int, nint>)open)(path, lazy | global);
            }
        }
        return new(name, handle);
    }

    /// <summary>A library must match its launcher, and conda puts only the launcher on a search path.</summary>
    private static string[] FoldersBesideMpiexec()
    {
        string[] path = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        string? bin = Array.Find(
            path, folder => Path.IsPathRooted(folder) && File.Exists(Path.Combine(folder, "mpiexec")));
        return bin is null ? [] : [Path.GetFullPath("../lib", bin), Path.GetFullPath("../lib64", bin)];
    }
}
