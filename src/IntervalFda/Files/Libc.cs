using System.Runtime.InteropServices;

namespace IntervalFda.Files;

/// <summary>What .NET cannot do on Linux and macOS. Mono.Unix could, but it needs glibc, which Alpine lacks.</summary>
internal static class Libc
{
    public const int Interrupted = 4, BrokenPipe = 32;

    public static bool IsPresent => OperatingSystem.IsLinux() || OperatingSystem.IsMacOS();

    public static int Error => Marshal.GetLastPInvokeError();

    /// <summary>Reads struct stat on macOS and struct statx on Linux. Null if the system cannot say.</summary>
    public static FileStatus? Status(string path, int? descriptor)
    {
        const int WorkingFolder = -100, EmptyPath = 0x1000, TypeAndInode = 0x101, LockedOrMounted = 0x2030;
        static FileKind KindOf(ulong word) => (FileKind)(word >> 32 & 0xF000);
        var words = new ulong[32];
        byte[] name = Terminated(descriptor is null ? path : "");
        if (OperatingSystem.IsMacOS())
        {
            bool isIntel = RuntimeInformation.ProcessArchitecture == Architecture.X64;
            int result = descriptor is { } number ? (isIntel ? IntelFstat(number, words) : fstat(number, words))
                : isIntel ? IntelStat(name, words) : stat(name, words);
            return result == 0 ? new(KindOf(words[0]), Device: (uint)words[0], Inode: words[1], IsPinned: false) : null;
        }
        bool hasStatx = IsPresent && NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "statx", out _);
        return hasStatx && statx(descriptor ?? WorkingFolder, name, EmptyPath, TypeAndInode, words) == 0
            ? new(KindOf(words[3]), Device: words[17], Inode: words[4], IsPinned: (words[1] & LockedOrMounted) != 0)
            : null;
    }

    /// <summary>Writes at the position that the shell shares, whereas a FileStream keeps one of its own.</summary>
    public static void Write(int descriptor, ReadOnlySpan<byte> bytes)
    {
        int wouldBlock = OperatingSystem.IsLinux() ? 11 : 35;
        do
        {
            int written = (int)write(descriptor, in MemoryMarshal.GetReference(bytes), bytes.Length);
            if (written < 0)
            {
                Thread.Sleep(Error == Interrupted || Error == wouldBlock ? 1 : throw Failure());
            }
            bytes = bytes[Math.Max(0, written)..];
        }
        while (!bytes.IsEmpty);
    }

    /// <summary>Waits until the disk has the file, where it offers that. .NET's flush ignores a failure.</summary>
    public static void Sync(SafeHandle file, string consequence = "")
    {
        int[] notOffered = OperatingSystem.IsLinux() ? [22, 38, 95] : [22, 45, 78];
        if (IsPresent && !file.IsInvalid && fsync(file) != 0 && !notOffered.Contains(Error))
        {
            throw Failure(consequence);
        }
    }

    /// <summary>The handle is invalid on Windows, and for a folder that may not be read.</summary>
    public static SafeHandle OpenFolder(string path) =>
        new Microsoft.Win32.SafeHandles.SafeFileHandle(IsPresent ? open(Terminated(path), 0) : -1, ownsHandle: true);

    private static byte[] Terminated(string path) => System.Text.Encoding.UTF8.GetBytes(path + '\0');

    private static IOException Failure(string lead = "") => new(lead + Marshal.GetLastPInvokeErrorMessage(), Error);

    [DllImport("libc", SetLastError = true)] private static extern nint write(int file, in byte first, nint count);
    [DllImport("libc", SetLastError = true)] private static extern int fsync(SafeHandle file);
    [DllImport("libc")] private static extern int open(byte[] path, int flags);
    [DllImport("libc")] private static extern int statx(int at, byte[] path, int flags, int mask, [Out] ulong[] to);
    [DllImport("libc")] private static extern int stat(byte[] path, [Out] ulong[] to);
    [DllImport("libc")] private static extern int fstat(int file, [Out] ulong[] to);
    [DllImport("libc", EntryPoint = "stat$INODE64")] private static extern int IntelStat(byte[] path, [Out] ulong[] to);
    [DllImport("libc", EntryPoint = "fstat$INODE64")] private static extern int IntelFstat(int file, [Out] ulong[] to);
}
