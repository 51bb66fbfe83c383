namespace IntervalFda.Files;

/// <summary>The values are POSIX's bits for the type.</summary>
internal enum FileKind { Pipe = 0x1000, Device = 0x2000, Folder = 0x4000, Regular = 0x8000, Socket = 0xC000 }

/// <summary>The device and the inode tell a file from all others. A pinned one is a mount point or locked.</summary>
internal sealed record FileStatus(FileKind Kind, ulong Device, ulong Inode, bool IsPinned);

/// <summary>Where a path leads after its links, what is there, and its descriptor if this process holds it.</summary>
internal sealed record FileEntry(string FullPath, FileStatus? Status, int? Descriptor = null)
{
    /// <summary>What is there, or else what writing would make. A slip such as /dev/stdot makes no file.</summary>
    public FileKind Kind => Status?.Kind ?? (IsHeldOpen ? FileKind.Pipe
        : Folder == "/dev" || IsWindowsDevice(FullPath) ? FileKind.Device
        : Directory.Exists(FullPath) ? FileKind.Folder : FileKind.Regular);

    public string Folder => Path.GetDirectoryName(FullPath) ?? FullPath;

    /// <summary>Whether it names an open file of this or another process, rather than an entry of a folder.</summary>
    public bool IsHeldOpen => Folder.Split('/') is ["", "dev", "fd"] or ["", "proc", .., "fd"];

    public static FileEntry Of(string path)
    {
        var entry = new FileEntry(Resolve(Path.GetFullPath(path), links: 0), null);
        bool isOwn = entry.IsHeldOpen && entry.Folder == Resolve("/dev/fd", links: 0);
        return isOwn && int.TryParse(Path.GetFileName(entry.FullPath), out int descriptor) ? Of(descriptor)
            : entry with { Status = Libc.Status(entry.FullPath, null) };
    }

    public static FileEntry Of(int descriptor) => new($"/dev/fd/{descriptor}", Libc.Status("", descriptor), descriptor);

    public bool IsSameFile(FileEntry other) => Status is { Inode: not 0 } own && other.Status is { } others
        ? (own.Device, own.Inode) == (others.Device, others.Inode)
        : FullPath.Equals(
            other.FullPath, OperatingSystem.IsLinux() ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase);

    /// <summary>Follows the links of folders too, which .NET's ResolveLinkTarget does not.</summary>
    private static string Resolve(string path, int links)
    {
        if (Path.GetDirectoryName(path) is not { } parent || IsWindowsDevice(path))
        {
            return path;
        }
        string folder = Resolve(parent, links), entry = Path.GetFullPath(Path.Join(folder, Path.GetFileName(path)));
        // The links in a process's folder, and Windows' links to volumes, only describe what they lead to.
        string? target = folder.Split('/') is ["", "proc", not "", ..] ? null : new FileInfo(entry).LinkTarget;
        return target is null || target.Contains("Volume{") ? entry
            : links < 40 ? Resolve(Path.Combine(folder, target), links + 1)
            : throw new IOException("its links form a loop");
    }

    private static bool IsWindowsDevice(string fullPath) => fullPath.StartsWith(@"\\.\", StringComparison.Ordinal);
}
