using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>Collects bytes in memory, and in a private temporary file once they are many.</summary>
/// <param name="name">The input's name, for messages.</param>
/// <param name="own">Takes charge of closing the file, which deletes it.</param>
internal sealed class Spool(string name, Func<Stream, Stream> own)
{
    private const int InMemory = 16 << 20;
    private long length;

    public Stream Content { get; private set; } = new MemoryStream();

    public void Write(ReadOnlySpan<byte> bytes)
    {
        length += bytes.Length;
        if (length > TableLimits.UnpackedBytes)
        {
            throw new IntervalFdaException($"{name} holds more than {TableLimits.UnpackedBytes >> 30} GB, the limit " +
                "for packed, piped and converted input. Give it as a plain CSV file in UTF-8.");
        }
        if (length > InMemory && Content is MemoryStream memory)
        {
            Content = own(TemporaryFile());
            memory.WriteTo(Content);
        }
        Content.Write(bytes);
    }

    private static FileStream TemporaryFile()
    {
        string path = Path.GetTempFileName();
        var file = new FileStream(
            path, FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, 1 << 16, FileOptions.DeleteOnClose);
        if (!OperatingSystem.IsWindows())
        {
            // An open file needs no name here, and without one not even a killed process leaves it behind.
            File.Delete(path);
        }
        return file;
    }
}
