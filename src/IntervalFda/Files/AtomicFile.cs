namespace IntervalFda.Files;

/// <summary>A file's new content. Until it is committed, a crash or a full disk leaves the old file whole.</summary>
internal sealed class AtomicFile(string path) : IDisposable
{
    private const int LongestName = 255;

    private readonly TemporaryFile temporary = new(Path.GetDirectoryName(path)!);
    private long length;

    /// <summary>Throws what writing would, as far as that can be known without touching the file.</summary>
    public static void Check(FileEntry file)
    {
        string name = Path.GetFileName(file.FullPath);
        if (name.Length > LongestName || name.AsSpan().ContainsAny(Path.GetInvalidFileNameChars()))
        {
            throw new IOException("its name is too long, or has a character that this system forbids");
        }
        if (!Directory.Exists(file.Folder))
        {
            throw new DirectoryNotFoundException();
        }
        if (file.Status is { IsPinned: true })
        {
            throw new IOException("it is a mount point or is locked, and so cannot be replaced");
        }
        if (file.Status is { } status && FileStatus.Of(file.Folder) is { IsSticky: true } folder)
        {
            uint user = Libc.EffectiveUser();
            if (user != 0 && user != status.Owner && user != folder.Owner)
            {
                throw new IOException("it is another user's, in a shared folder");
            }
        }
        // Permissions do not tell the whole story, as on a read-only disk or a network share.
        new TemporaryFile(file.Folder).Dispose();
    }

    public void Write(ReadOnlySpan<byte> bytes)
    {
        // Before the first byte, so that a private file's content is never readable by others.
        if (length == 0 && !OperatingSystem.IsWindows() && File.Exists(path))
        {
            File.SetUnixFileMode(temporary.Handle, File.GetUnixFileMode(path));
        }
        RandomAccess.Write(temporary.Handle, bytes, length);
        length += bytes.Length;
    }

    /// <summary>The content reaches the disk, then takes the file's place, and then that reaches the disk.</summary>
    public void Commit(CancellationToken cancellation)
    {
        if (Libc.IsPresent)
        {
            temporary.Descriptor.Sync();
        }
        if (!OperatingSystem.IsLinux())
        {
            // On macOS, only this empties the drive's own cache.
            RandomAccess.FlushToDisk(temporary.Handle);
        }
        cancellation.ThrowIfCancellationRequested();
        temporary.MoveTo(path);
        SyncFolder();
    }

    public void Dispose() => temporary.Dispose();

    /// <summary>Windows offers no way to, and neither does a folder that may be written but not read.</summary>
    private void SyncFolder()
    {
        nint folder = Libc.IsPresent ? Libc.OpenFolder(Path.GetDirectoryName(path)!) : 0;
        if (folder == 0)
        {
            return;
        }
        try
        {
            new Descriptor(Libc.FolderDescriptor(folder)).Sync();
        }
        catch (IOException error)
        {
            throw new IntervalFdaException(
                $"{path} was written, but a crash could undo that, since its folder did not reach the disk: " +
                $"{error.Message}. Check the disk, or choose another path.", error);
        }
        finally
        {
            _ = Libc.CloseFolder(folder);
        }
    }
}
