namespace IntervalFda.Files;

/// <summary>Writes a file so that a crash, a full disk or an interruption leaves the old one whole.</summary>
internal static class AtomicFile
{
    public static void Write(string path, Action<Stream> write)
    {
        try
        {
            var target = new FileInfo(path);
            if (IsDevice(path))
            {
                using var stream = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
                write(stream);
            }
            else
            {
                var linked = target.LinkTarget is null ? target : target.ResolveLinkTarget(returnFinalTarget: true)!;
                Replace(linked.FullName, write);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || IsTooLarge(error))
        {
            string reason = error switch
            {
                DirectoryNotFoundException => "its folder does not exist",
                UnauthorizedAccessException => "permission was denied",
                ArgumentException => "it is larger than this system allows",
                _ => error.Message.Split(" : '")[0].TrimEnd('.'),
            };
            throw Failure(path, reason, error);
        }
    }

    /// <summary>Finds the usual slips in a path, so that they cost no work.</summary>
    public static void CheckPlace(string path)
    {
        if (Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))))
        {
            throw Failure(path, Directory.Exists(path) ? "it is a folder" : "its folder does not exist", null);
        }
    }

    /// <summary>Renaming over /dev/null or /dev/stdout would replace the device itself.</summary>
    public static bool IsDevice(string path) => Path.GetFullPath(path) is var full &&
        full.StartsWith("/dev/", StringComparison.Ordinal) && !full.StartsWith("/dev/shm/", StringComparison.Ordinal);

    /// <summary>This is how .NET reports EFBIG, as from a limit on file sizes or a FAT disk.</summary>
    private static bool IsTooLarge(Exception error) => error is ArgumentOutOfRangeException { ParamName: "value" };

    private static IntervalFdaException Failure(string path, string reason, Exception? cause) =>
        new($"Cannot write {path}: {reason}. Choose another path.", cause);

    private static void Replace(string path, Action<Stream> write)
    {
        string temporary = Path.Join(Path.GetDirectoryName(path), $".{Path.GetRandomFileName()}.tmp");
        var stream = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, 1 << 16);
        try
        {
            using (stream)
            {
                if (!OperatingSystem.IsWindows() && File.Exists(path))
                {
                    File.SetUnixFileMode(temporary, File.GetUnixFileMode(path));
                }
                write(stream);
                stream.Flush(flushToDisk: true);
            }
            File.Move(temporary, path, overwrite: true);
        }
        finally
        {
            File.Delete(temporary);
        }
    }
}
