namespace IntervalFda.Files;

/// <summary>
/// Somewhere to write, judged by what it is. A regular file is replaced, whole or not at all. What is open already, as
/// /dev/stdout is, is written on from where it stands. A pipe or a device is written in place.
/// </summary>
/// <param name="Name">What the user called it.</param>
/// <param name="Entry">What that leads to.</param>
internal sealed record Destination(string Name, FileEntry Entry)
{
    private const int BufferSize = 1 << 16;

    public bool IsReplaced => Entry is { Kind: FileKind.Regular, IsHeldOpen: false };

    /// <summary>Finds whatever can be known to stop the writing, so that it costs no work.</summary>
    /// <exception cref="IntervalFdaException">The path cannot be written.</exception>
    public static Destination Checked(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        InvalidOptionException.ThrowIf(path == "", $"The path to write is empty. Name a file.");
        try
        {
            var destination = new Destination(path, FileEntry.Of(path));
            destination.Check();
            return destination;
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw Failure(path, error);
        }
    }

    /// <exception cref="IntervalFdaException">It cannot be written.</exception>
    public void Write(Action<Stream> write, CancellationToken cancellation)
    {
        void WriteTo(Action<ReadOnlySpan<byte>> sink)
        {
            // It is not disposed, which after a failure would write what it still holds.
            var buffered = new BufferedStream(new SinkStream(sink, cancellation), BufferSize);
            write(buffered);
            buffered.Flush();
        }

        try
        {
            if (Entry.Descriptor is { } descriptor)
            {
                WriteTo(descriptor.Write);
            }
            else if (IsReplaced)
            {
                using var file = new AtomicFile(Entry.FullPath);
                WriteTo(file.Write);
                file.Commit(cancellation);
            }
            else
            {
                using var stream = OpenInPlace();
                WriteTo(stream.Write);
            }
        }
        catch (Exception error) when (IsFileError(error))
        {
            throw Failure(Name, error);
        }
    }

    public static IntervalFdaException Failure(string name, string reason, Exception? cause = null) =>
        new($"Cannot write {name}: {reason}. Choose another path.", cause);

    /// <summary>The last is how .NET reports EFBIG, as from a limit on file sizes or a FAT disk.</summary>
    private static bool IsFileError(Exception error) =>
        error is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    private static IntervalFdaException Failure(string name, Exception error)
    {
        string reason = error switch
        {
            DirectoryNotFoundException when new FileInfo(name).LinkTarget is { } target =>
                $"it links to {target}, whose folder does not exist",
            DirectoryNotFoundException => "its folder does not exist",
            FileNotFoundException => "no file can be made in its folder",
            UnauthorizedAccessException => "permission was denied",
            ArgumentException => "it is larger than this system allows",
            IOException { HResult: Libc.BrokenPipe } => "its reader has left",
            _ => error.Message.Split(" : '")[0].TrimEnd('.'),
        };
        return Failure(name, reason, error);
    }

    private void Check()
    {
        const int MayWrite = 2;
        if (Entry.Kind == FileKind.Folder)
        {
            throw new IOException("it is a folder");
        }
        if (Path.EndsInDirectorySeparator(Name))
        {
            throw new DirectoryNotFoundException();
        }
        if (Entry.Descriptor is { } descriptor)
        {
            if (!descriptor.IsWritable)
            {
                throw new IOException("it is not open for writing");
            }
        }
        else if (IsReplaced)
        {
            AtomicFile.Check(Entry);
        }
        else if (Entry.Kind == FileKind.Socket)
        {
            throw new IOException("it is a socket");
        }
        else if (Libc.IsPresent && Libc.Access(Entry.FullPath, MayWrite) != 0)
        {
            // Opening a pipe to try it would wait for its reader, and closing it would send that reader away.
            throw Libc.Failure(Libc.Error);
        }
    }

    private FileStream OpenInPlace()
    {
        var mode = Entry.Kind == FileKind.Regular ? FileMode.Append : FileMode.Open;
        return new(Entry.FullPath, mode, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
    }
}
