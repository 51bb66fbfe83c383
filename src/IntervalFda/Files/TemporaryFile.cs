using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace IntervalFda.Files;

/// <summary>
/// A new file in a folder, which is gone unless it is moved. Where Linux allows, it has no name until then, so that
/// not even a killed process leaves it behind. Elsewhere it has a hidden one.
/// </summary>
internal sealed class TemporaryFile : IDisposable
{
    private static readonly HashSet<string> PathsInUse = [];

    private readonly string path;
    private readonly bool isNameless;

    static TemporaryFile() => AppDomain.CurrentDomain.ProcessExit += (_, _) => DeleteAll();

    public TemporaryFile(string folder)
    {
        path = Path.Join(folder, $".{Path.GetRandomFileName()}.tmp");
        var nameless = OpenNameless(folder);
        isNameless = nameless is not null;
        lock (PathsInUse)
        {
            Handle = nameless ?? File.OpenHandle(path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete);
            PathsInUse.Add(path);
        }
    }

    public SafeFileHandle Handle { get; }

    public Descriptor Descriptor => new((int)Handle.DangerousGetHandle());

    /// <summary>For a process that is about to end while files are being written.</summary>
    public static void DeleteAll()
    {
        lock (PathsInUse)
        {
            foreach (string path in PathsInUse)
            {
                Delete(path);
            }
        }
    }

    public void MoveTo(string destination)
    {
        if (isNameless)
        {
            GiveName();
        }
        Handle.Dispose();
        File.Move(path, destination, overwrite: true);
    }

    public void Dispose()
    {
        Handle.Dispose();
        lock (PathsInUse)
        {
            Delete(path);
            PathsInUse.Remove(path);
        }
    }

    /// <summary>A link cannot replace a file, so the hidden name is needed after all, for an instant.</summary>
    private void GiveName()
    {
        const int FollowLink = 0x400, Anywhere = Libc.WorkingFolder;
        if (Libc.Link(Anywhere, $"/proc/self/fd/{Descriptor.Number}", Anywhere, path, FollowLink) != 0)
        {
            throw Libc.Failure(Libc.Error);
        }
        // Otherwise the disk could still take it for a deleted file.
        Descriptor.Sync();
    }

    /// <summary>Null if the system or the folder's file system has no O_TMPFILE.</summary>
    private static SafeFileHandle? OpenNameless(string folder)
    {
        const int WriteOnly = 1, CloseOnExec = 0x80000, Temporary = 0x400000, ReadAndWriteForAll = 0b110_110_110;
        int? inFolder = RuntimeInformation.ProcessArchitecture switch
        {
            Architecture.X64 => 0x10000,
            Architecture.Arm64 => 0x4000,
            _ => null,
        };
        if (!OperatingSystem.IsLinux() || inFolder is null || !Directory.Exists("/proc/self/fd"))
        {
            return null;
        }
        int number = Libc.OpenOnLinux(folder, WriteOnly | CloseOnExec | Temporary | inFolder.Value, ReadAndWriteForAll);
        return number < 0 ? null : new(number, ownsHandle: true);
    }

    private static void Delete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The failure that led here says more than this one.
        }
    }
}
