namespace IntervalFda.Files;

internal enum FileKind
{
    Regular,
    Folder,
    Pipe,
    Socket,
    Device,
}

/// <summary>What the system says that a file is. Windows is not asked.</summary>
/// <param name="Device">With the inode, what tells it from every other file.</param>
/// <param name="Inode">0 on a file system that has none.</param>
/// <param name="Mode">Its type and permissions.</param>
/// <param name="Owner">The owner's user id.</param>
/// <param name="IsPinned">Whether it is a mount point, immutable or append-only, and so cannot be replaced.</param>
internal sealed record FileStatus(ulong Device, ulong Inode, int Mode, uint Owner, bool IsPinned = false)
{
    public FileKind Kind => (Mode & 0xF000) switch
    {
        0x8000 => FileKind.Regular,
        0x4000 => FileKind.Folder,
        0x1000 => FileKind.Pipe,
        0xC000 => FileKind.Socket,
        _ => FileKind.Device,
    };

    /// <summary>In a sticky folder, such as /tmp, users may replace only their own files.</summary>
    public bool IsSticky => ((UnixFileMode)Mode).HasFlag(UnixFileMode.StickyBit);

    /// <summary>Follows links. Null if there is no such file, or if the system cannot say.</summary>
    /// <exception cref="IOException">There can be no such file: its name is too long, for example.</exception>
    public static FileStatus? Of(string path)
    {
        if (OperatingSystem.IsMacOS())
        {
            return Libc.StatusOnMac(path, out var status) == 0 ? Of(status) : NoneOrThrow(Libc.Error);
        }
        return OperatingSystem.IsLinux() ? OnLinux(Libc.WorkingFolder, path, flags: 0) : null;
    }

    /// <summary>Null if it is not open, or if the system cannot say.</summary>
    public static FileStatus? Of(Descriptor descriptor)
    {
        const int OfDescriptorItself = 0x1000;
        if (!Libc.IsPresent || !descriptor.IsOpen)
        {
            return null;
        }
        if (OperatingSystem.IsMacOS())
        {
            return Libc.StatusOnMac(descriptor.Number, out var status) == 0 ? Of(status) : null;
        }
        return OnLinux(descriptor.Number, "", OfDescriptorItself);
    }

    private static FileStatus Of(Libc.MacStatus status) => new(status.Device, status.Inode, status.Mode, status.Owner);

    private static FileStatus? OnLinux(int folder, string path, int flags)
    {
        const uint TypeModeOwnerAndInode = 0x10B;
        const ulong Immutable = 0x10, AppendOnly = 0x20, MountPoint = 0x2000;
        try
        {
            if (Libc.StatusOnLinux(folder, path, flags, TypeModeOwnerAndInode, out var status) != 0)
            {
                return NoneOrThrow(Libc.Error);
            }
            bool isPinned = (status.Attributes & (Immutable | AppendOnly | MountPoint)) != 0;
            return new(status.Device, status.Inode, status.Mode, status.Owner, isPinned);
        }
        catch (EntryPointNotFoundException)
        {
            // It came with glibc 2.28 and musl 1.2.5.
            return null;
        }
    }

    private static FileStatus? NoneOrThrow(int error)
    {
        bool isAbsent = error is Libc.NoSuchFile or Libc.NotAFolder;
        bool isBarredBySandbox = error == Libc.NotPermitted || error == Libc.NotImplemented;
        return isAbsent || isBarredBySandbox ? null : throw Libc.Failure(error);
    }
}
