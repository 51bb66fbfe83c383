using System.Globalization;

namespace IntervalFda.Files;

/// <summary>Where a path leads, and what is there.</summary>
/// <param name="FullPath">With its links followed.</param>
/// <param name="Status">Null if nothing is there, or if the system cannot say.</param>
/// <param name="Descriptor">For a name of what this process holds open, such as /dev/stdout.</param>
internal sealed record FileEntry(string FullPath, FileStatus? Status, Descriptor? Descriptor = null)
{
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>What is there, or else what writing would make.</summary>
    public FileKind Kind => Status?.Kind ?? KindByName();

    public string Folder => Path.GetDirectoryName(FullPath) ?? FullPath;

    /// <summary>Whether it names an open file of this or another process, rather than an entry of a folder.</summary>
    public bool IsHeldOpen => Descriptor is not null || HolderOf(Folder) is not null;

    /// <exception cref="IOException">There can be no such file: its links form a loop, for example.</exception>
    public static FileEntry Of(string path)
    {
        string fullPath = FollowLinks(Path.GetFullPath(path));
        if (HolderOf(Path.GetDirectoryName(fullPath) ?? "") is { } holder && IsThisProcess(holder)
            && int.TryParse(Path.GetFileName(fullPath), CultureInfo.InvariantCulture, out int number))
        {
            return Of(new Descriptor(number));
        }
        return new(fullPath, FileStatus.Of(fullPath));
    }

    public static FileEntry Of(Descriptor descriptor) =>
        new($"/dev/fd/{descriptor.Number}", FileStatus.Of(descriptor), descriptor);

    public bool IsSameFile(FileEntry other)
    {
        if (Status is { Inode: not 0 } own && other.Status is { } others)
        {
            return (own.Device, own.Inode) == (others.Device, others.Inode);
        }
        var comparison = OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        return FullPath.Equals(other.FullPath, comparison);
    }

    /// <summary>Name by name, since the .. in a link is relative to the folder that the link is really in.</summary>
    private static string FollowLinks(string fullPath)
    {
        string reached = "";
        var names = new Stack<string>();
        void Enter(string path)
        {
            string root = Path.GetPathRoot(path) ?? "";
            reached = root == "" ? reached : root;
            string[] parts = path[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
            Array.Reverse(parts);
            Array.ForEach(parts, names.Push);
        }

        Enter(fullPath);
        for (int links = 0; names.TryPop(out string? name);)
        {
            string next = Path.GetFullPath(Path.Join(reached, name));
            if (LinkTarget(next) is not { } target)
            {
                reached = next;
            }
            else if (++links <= MostLinks)
            {
                Enter(target);
            }
            else
            {
                throw new IOException("its links form a loop");
            }
        }
        return reached;
    }

    /// <summary>Null unless it is a link whose text is a path.</summary>
    private static string? LinkTarget(string fullPath)
    {
        // A process's links only describe what it holds, which may be a pipe, deleted or in another container.
        string folder = Path.GetDirectoryName(fullPath) ?? "";
        bool isOfProcess = HolderOf(folder) is not null || folder.Split('/') is ["", "proc", _];
        string? target = isOfProcess || IsWindowsDevice(fullPath) ? null : new FileInfo(fullPath).LinkTarget;
        bool isMountedDisk = OperatingSystem.IsWindows() && target?.Contains("Volume{") == true;
        return isMountedDisk ? null : target;
    }

    /// <summary>The process whose open files a folder lists, if it is such a folder.</summary>
    private static string? HolderOf(string folder) => folder.Split('/') switch
    {
        ["", "dev", "fd"] => "self",
        ["", "proc", var process, "fd"] => process,
        ["", "proc", var process, "task", _, "fd"] => process,
        _ => null,
    };

    private static bool IsThisProcess(string process) =>
        Libc.IsPresent && (process == "self" || process == new FileInfo("/proc/self").LinkTarget);

    /// <summary>Such as NUL, CON and named pipes, once their paths are full.</summary>
    private static bool IsWindowsDevice(string fullPath) => fullPath.StartsWith(@"\\.\", StringComparison.Ordinal);

    private FileKind KindByName()
    {
        if (IsHeldOpen)
        {
            return FileKind.Pipe;
        }
        if (IsWindowsDevice(FullPath))
        {
            return FileKind.Device;
        }
        if (Directory.Exists(FullPath))
        {
            return FileKind.Folder;
        }
        // A slip such as /dev/stdot should be an error, and no new file.
        return Folder == "/dev" ? FileKind.Device : FileKind.Regular;
    }
}
