namespace IntervalFda.Files;

/// <summary>
/// Somewhere to write, under the user's name for it. A regular file is replaced, whole or not at all. What is open
/// already, as /dev/stdout is, is written on from where it stands. A pipe or a device is written in place.
/// </summary>
internal sealed record Destination(string Name, FileEntry Entry)
{
    public bool IsReplaced => Entry is { Kind: FileKind.Regular, IsHeldOpen: false };

    /// <summary>Refuses whatever can be known to stop the writing, so that it costs no work.</summary>
    public static Destination Checked(string path) => Explained(path, () =>
    {
        ArgumentNullException.ThrowIfNull(path);
        InvalidOptionException.ThrowIf(path == "", $"The path to write is empty. Name a file.");
        var destination = new Destination(path, FileEntry.Of(path));
        string name = Path.GetFileName(destination.Entry.FullPath);
        string? fault = destination.Entry switch
        {
            { Kind: FileKind.Folder } => "it is a folder",
            { Kind: FileKind.Socket, Descriptor: null } => "it is a socket",
            { Status: null, Folder: "/dev" } when !File.Exists(path) => "there is no such device",
            { Status.IsPinned: true } when destination.IsReplaced => "it is a mount point or is locked",
            _ when Path.EndsInDirectorySeparator(path) => "its folder does not exist",
            _ when name.Length > 255 || name.AsSpan().ContainsAny(Path.GetInvalidFileNameChars()) =>
                "its name is too long, or has a character that this system forbids",
            _ => null,
        };
        // Permissions do not tell the whole story, as on a read-only disk or a network share.
        using var trial = fault is null && destination.IsReplaced ? new AtomicFile(destination.Entry) : null;
        return fault is null ? destination : throw Failure(path, fault);
    });

    public void Write(Action<Stream> write, CancellationToken cancellation) => Explained(Name, () =>
    {
        void WriteTo(Action<ReadOnlySpan<byte>> sink)
        {
            // It is not disposed, which after a failure would write what it still holds.
            var buffered = new BufferedStream(new SinkStream(sink, cancellation), 1 << 16);
            write(buffered);
            buffered.Flush();
        }

        if (IsReplaced)
        {
            using var file = new AtomicFile(Entry);
            file.Replace(WriteTo);
        }
        else if (Entry.Descriptor is { } descriptor)
        {
            WriteTo(bytes => Libc.Write(descriptor, bytes));
        }
        else
        {
            var mode = Entry.Kind == FileKind.Regular ? FileMode.Append : FileMode.Open;
            using var stream = new FileStream(Entry.FullPath, mode, FileAccess.Write, FileShare.ReadWrite, 0);
            WriteTo(stream.Write);
        }
        return this;
    });

    public static IntervalFdaException Failure(string name, string reason, Exception? cause = null) =>
        new($"Cannot write {name}: {reason}. Choose another path.", cause);

    private static Destination Explained(string name, Func<Destination> work)
    {
        try
        {
            return work();
        }
        catch (Exception error) when (Reason(error, name) is { } reason)
        {
            throw Failure(name, reason, error);
        }
    }

    private static string? Reason(Exception error, string name) => error switch
    {
        DirectoryNotFoundException when new FileInfo(name).LinkTarget is { } target =>
            $"it links to {target}, whose folder does not exist",
        DirectoryNotFoundException => "its folder does not exist",
        FileNotFoundException => "no file can be made in its folder",
        UnauthorizedAccessException => "permission was denied",
        ArgumentOutOfRangeException { ParamName: "value" } => "it is larger than this system allows",
        IOException { HResult: Libc.BrokenPipe } => "its reader has left",
        IOException => error.Message.Split(" : '")[0].TrimEnd('.'),
        _ => null,
    };
}
