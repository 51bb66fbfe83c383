using System.IO.Compression;
using System.Text;

namespace IntervalFda.Tables;

/// <summary>
/// An input as plain 8-bit text that can be read more than once. Pipes, .gz files, UTF-16 and workbooks are first
/// turned into that, so that one reader serves them all and can look ahead to settle what is ambiguous.
/// </summary>
internal sealed class Source : IDisposable
{
    private readonly List<Stream> owned = [];
    private Stream text = Stream.Null;
    private long origin;

    private Source(string name) => Name = name;

    public string Name { get; private set; }

    public long Length => text.Length - origin;

    public bool IsWorkbook { get; private set; }

    public static Source Open(string path, ReadJob job) => Create(path, job, source => source.Own(
        new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0)));

    /// <summary>Reads from the stream's position on, and leaves it open.</summary>
    public static Source Open(Stream stream, string name, ReadJob job) => Create(name, job, _ => stream);

    public int Read(long offset, Span<byte> buffer)
    {
        text.Position = origin + offset;
        return text.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
    }

    public void Dispose() => owned.ForEach(stream => stream.Dispose());

    private static Source Create(string name, ReadJob job, Func<Source, Stream> open)
    {
        var source = new Source(name);
        try
        {
            source.Prepare(open(source), job);
            return source;
        }
        catch (Exception error)
        {
            source.Dispose();
            string? reason = error switch
            {
                FileNotFoundException or DirectoryNotFoundException or ArgumentException =>
                    "there is no such file. Check the path",
                UnauthorizedAccessException when Directory.Exists(name) => "it is a folder. Name a file in it",
                UnauthorizedAccessException => "permission was denied. Check who may read it",
                InvalidDataException => "it is damaged or cut short. Fetch or pack it again",
                IOException => error.Message.TrimEnd('.'),
                _ => null,
            };
            if (reason is null)
            {
                throw;
            }
            throw new IntervalFdaException($"Cannot read {name}: {reason}.", error);
        }
    }

    private void Prepare(Stream input, ReadJob job)
    {
        text = input.CanSeek && input.Position == 0 ? input : Copy(input, job);
        if (Head() is [0x1F, 0x8B, ..])
        {
            Unpack(job);
        }
        byte[] head = Head();
        if (head is [0x50, 0x4B, 3, 4] or [0xD0, 0xCF, 0x11, 0xE0])
        {
            var spool = NewSpool(job);
            Name = Workbook.WriteSheet(text, Name, isZip: head[0] == 0x50, job, spool);
            (text, IsWorkbook) = (spool.Content, true);
        }
        else if (WideEncoding(head) is { } encoding)
        {
            using var narrow = Encoding.CreateTranscodingStream(text, encoding, Encoding.UTF8, leaveOpen: true);
            text = Copy(narrow, job);
        }
        // Test data get the training data's options, and need not be a workbook too.
        InvalidOptionException.ThrowIf(job is { Layout.Sheet: not null, Training: null } && !IsWorkbook,
            $"{Name} is no workbook, so it has no sheets. Drop --sheet.");
        origin = Head() is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
    }

    private static Encoding? WideEncoding(byte[] head) => head switch
    {
        [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
        _ => null,
    };

    /// <summary>
    /// GZipStream takes a file that was cut short for a whole one. But it goes on to a further packed part only from
    /// the end of a whole one, so one is appended, and must come out last.
    /// </summary>
    private void Unpack(ReadJob job)
    {
        var seal = "the end of the file"u8;
        var packed = Copy(text, job);
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(seal);
        }
        packed.Position = 0;
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress);
        text = Copy(unpacked, job);
        Span<byte> last = stackalloc byte[seal.Length];
        Read(Math.Max(0, text.Length - seal.Length), last);
        text.SetLength(last.SequenceEqual(seal) ? text.Length - seal.Length : throw new InvalidDataException());
    }

    private byte[] Head()
    {
        byte[] head = new byte[4];
        int length = Read(0, head);
        text.Position = 0;
        return head[..length];
    }

    private Stream Copy(Stream input, ReadJob job)
    {
        var spool = NewSpool(job);
        byte[] buffer = new byte[1 << 16];
        for (int length; (length = input.Read(buffer)) > 0;)
        {
            spool.Write(buffer.AsSpan(0, length));
        }
        return spool.Content;
    }

    private Spool NewSpool(ReadJob job) => new(Name, Own, job.Cancellation);

    private Stream Own(Stream stream)
    {
        owned.Add(stream);
        return stream;
    }
}
