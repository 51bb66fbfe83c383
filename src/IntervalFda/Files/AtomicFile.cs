using System.Collections.Concurrent;

namespace IntervalFda.Files;

/// <summary>A file's new content, kept beside it under a hidden name until it is whole and on the disk.</summary>
internal sealed class AtomicFile : IDisposable
{
    private static readonly ConcurrentDictionary<AtomicFile, bool> Unfinished = [];
    private readonly FileEntry target;

    static AtomicFile() => AppDomain.CurrentDomain.ProcessExit += (_, _) => DiscardAll();

    public AtomicFile(FileEntry target)
    {
        string path = Path.Join(target.Folder, $".{Path.GetRandomFileName()}.tmp");
        (this.target, Content) = (target, new(path, FileMode.CreateNew, FileAccess.Write, FileShare.Delete, 0));
        Unfinished[this] = true;
    }

    public FileStream Content { get; }

    /// <summary>For a process that is about to end while files are being written.</summary>
    public static void DiscardAll() => Array.ForEach([.. Unfinished.Keys], file => File.Delete(file.Content.Name));

    public void Replace(Action<Action<ReadOnlySpan<byte>>> write)
    {
        if (!OperatingSystem.IsWindows() && File.Exists(target.FullPath))
        {
            File.SetUnixFileMode(Content.SafeFileHandle, File.GetUnixFileMode(target.FullPath));
        }
        write(Content.Write);
        Libc.Sync(Content.SafeFileHandle);
        Content.Flush(flushToDisk: !OperatingSystem.IsLinux());
        Content.Dispose();
        File.Move(Content.Name, target.FullPath, overwrite: true);
        using var folder = Libc.OpenFolder(target.Folder);
        Libc.Sync(folder, "a crash could undo it, since its folder did not reach the disk: ");
    }

    public void Dispose()
    {
        Content.Dispose();
        File.Delete(Content.Name);
        Unfinished.TryRemove(this, out _);
    }
}
