using System.Runtime.InteropServices;

namespace IntervalFda.Files;

/// <summary>
/// What .NET's files do not offer on Linux and macOS: a file's type and identity, writing to a descriptor, and the
/// errors of fsync. A call that fails returns −1 and sets <see cref="Error"/>.
/// </summary>
internal static partial class Libc
{
    public const int NotPermitted = 1, NoSuchFile = 2, Interrupted = 4, NotAFolder = 20, Invalid = 22, BrokenPipe = 32;

    /// <summary>AT_FDCWD on Linux.</summary>
    public const int WorkingFolder = -100;

    private const string Library = "libc";

    public static bool IsPresent => OperatingSystem.IsLinux() || OperatingSystem.IsMacOS();

    public static int WouldBlock => OperatingSystem.IsLinux() ? 11 : 35;

    public static int NotImplemented => OperatingSystem.IsLinux() ? 38 : 78;

    public static int NotSupported => OperatingSystem.IsLinux() ? 95 : 45;

    /// <summary>The errno of the last call.</summary>
    public static int Error => Marshal.GetLastPInvokeError();

    public static IOException Failure(int error) => new(Marshal.GetPInvokeErrorMessage(error), error);

    [LibraryImport(Library, EntryPoint = "access", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Access(string path, int mode);

    [LibraryImport(Library, EntryPoint = "geteuid")]
    public static partial uint EffectiveUser();

    /// <summary>Only for commands without a third argument, which macOS on Arm would pass differently.</summary>
    [LibraryImport(Library, EntryPoint = "fcntl", SetLastError = true)]
    public static partial int Control(int descriptor, int command);

    [LibraryImport(Library, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int descriptor, ReadOnlySpan<byte> bytes, nuint count);

    [LibraryImport(Library, EntryPoint = "poll", SetLastError = true)]
    public static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport(Library, EntryPoint = "fsync", SetLastError = true)]
    public static partial int Sync(int descriptor);

    /// <summary>Returns 0 if it fails.</summary>
    [LibraryImport(Library, EntryPoint = "opendir", StringMarshalling = StringMarshalling.Utf8)]
    public static partial nint OpenFolder(string path);

    [LibraryImport(Library, EntryPoint = "dirfd")]
    public static partial int FolderDescriptor(nint folder);

    [LibraryImport(Library, EntryPoint = "closedir")]
    public static partial int CloseFolder(nint folder);

    [LibraryImport(Library, EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int OpenOnLinux(string path, int flags, int mode);

    [LibraryImport(Library, EntryPoint = "linkat", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int Link(int fromFolder, string from, int toFolder, string to, int flags);

    /// <summary>Unlike stat, it has one layout on every processor.</summary>
    [LibraryImport(Library, EntryPoint = "statx", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int StatusOnLinux(int folder, string path, int flags, uint fields, out LinuxStatus status);

    public static int StatusOnMac(string path, out MacStatus status) =>
        IsIntel ? IntelStat(path, out status) : ArmStat(path, out status);

    public static int StatusOnMac(int descriptor, out MacStatus status) =>
        IsIntel ? IntelFstat(descriptor, out status) : ArmFstat(descriptor, out status);

    private static bool IsIntel => RuntimeInformation.ProcessArchitecture == Architecture.X64;

    [LibraryImport(
        Library, EntryPoint = "stat$INODE64", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int IntelStat(string path, out MacStatus status);

    [LibraryImport(Library, EntryPoint = "fstat$INODE64", SetLastError = true)]
    private static partial int IntelFstat(int descriptor, out MacStatus status);

    [LibraryImport(Library, EntryPoint = "stat", SetLastError = true, StringMarshalling = StringMarshalling.Utf8)]
    private static partial int ArmStat(string path, out MacStatus status);

    [LibraryImport(Library, EntryPoint = "fstat", SetLastError = true)]
    private static partial int ArmFstat(int descriptor, out MacStatus status);

    /// <summary>struct pollfd.</summary>
    [StructLayout(LayoutKind.Sequential)]
    internal struct PollRequest
    {
        public int Descriptor;
        public short Wanted;
        public short Happened;
    }

    /// <summary>struct statx.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 256)]
    internal struct LinuxStatus
    {
        [FieldOffset(8)] public ulong Attributes;
        [FieldOffset(20)] public uint Owner;
        [FieldOffset(28)] public ushort Mode;
        [FieldOffset(32)] public ulong Inode;
        [FieldOffset(136)] public ulong Device;
    }

    /// <summary>struct stat, with 64-bit inodes.</summary>
    [StructLayout(LayoutKind.Explicit, Size = 144)]
    internal struct MacStatus
    {
        [FieldOffset(0)] public uint Device;
        [FieldOffset(4)] public ushort Mode;
        [FieldOffset(8)] public ulong Inode;
        [FieldOffset(16)] public uint Owner;
    }
}
