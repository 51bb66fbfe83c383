using System.IO.Compression;

namespace IntervalFda.Tables.Sources;

/// <summary>The bytes of an input, unpacked, in a stream that can seek. Pipes and .gz files are copied.</summary>
/// <param name="name">What messages call it.</param>
/// <param name="isText">Says from its first bytes whether content has lines.</param>
/// <param name="log">Stops the copying.</param>
internal sealed class InputFile(string name, Predicate<byte[]> isText, ReadLog log) : IDisposable
{
    /// <summary>Enough to tell any format.</summary>
    public const int HeadBytes = 512;

    private readonly List<Stream> owned = [];
    private bool? isPlainText;

    public string Name => name;

    public Stream Content { get; private set; } = Stream.Null;

    public long Length => Content.Length;

    /// <summary>Whether it has no quote, and no line that ends in a carriage return alone.</summary>
    public bool IsPlainText => isPlainText ??= FindPlain();

    /// <summary>Opens the stream, which is read from its position on and left open, or else the named file.</summary>
    public void Open(Stream? stream)
    {
        stream ??= Own(new FileStream(
            name, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0));
        Content = stream.CanSeek && stream.Position == 0 ? stream : Copy(stream);
        if (IsPacked(Head(2)))
        {
            Unpack();
        }
    }

    public int Read(long offset, Span<byte> buffer)
    {
        Content.Position = offset;
        return Content.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
    }

    /// <summary>The first bytes, or all if there are fewer. The content is left at its start.</summary>
    public byte[] Head(int count)
    {
        byte[] head = new byte[count];
        int length = Read(0, head);
        Content.Position = 0;
        return head[..length];
    }

    public void ReplaceWith(Stream converted) => Content = Copy(converted);

    public void Dispose() => owned.ForEach(stream => stream.Dispose());

    private static bool IsPacked(byte[] head) => head is [0x1F, 0x8B, ..];

    private bool FindPlain()
    {
        const int Block = 1 << 16;
        // One byte more shows what follows the last.
        byte[] bytes = new byte[Block + 1];
        for (long offset = 0; Read(offset, bytes) is > 0 and int length; offset += Block)
        {
            log.StopIfCancelled();
            int returns = bytes.AsSpan(0, Math.Min(length, Block)).Count((byte)'\r');
            var text = bytes.AsSpan(0, length);
            if (text.Contains((byte)'"') || (returns > 0 && returns > text.Count("\r\n"u8)))
            {
                return false;
            }
        }
        return true;
    }

    /// <summary>
    /// GZipStream takes a file that was cut short for a whole one. But it goes on to a further packed part only from
    /// the end of a whole one, so one is appended, and must come out last.
    /// </summary>
    private void Unpack()
    {
        var seal = "the end of the file"u8;
        var packed = Copy(Content);
        using (var packer = new GZipStream(packed, CompressionLevel.Fastest, leaveOpen: true))
        {
            packer.Write(seal);
        }
        packed.Position = 0;
        using var unpacked = new GZipStream(packed, CompressionMode.Decompress);
        ReplaceWith(unpacked);
        Span<byte> last = stackalloc byte[seal.Length];
        Read(Math.Max(0, Length - seal.Length), last);
        Content.SetLength(last.SequenceEqual(seal) ? Length - seal.Length : throw new InvalidDataException());
    }

    private Stream Copy(Stream input)
    {
        var spool = new Spool(name, Own);
        byte[] buffer = new byte[1 << 16];
        int length = input.ReadAtLeast(buffer, HeadBytes, throwOnEndOfStream: false);
        var lines = !IsPacked(buffer) && isText(buffer[..length]) ? new LineWatch(name) : null;
        for (; length > 0; length = input.Read(buffer))
        {
            log.StopIfCancelled();
            lines?.See(buffer.AsSpan(0, length));
            spool.Write(buffer.AsSpan(0, length));
        }
        return spool.Content;
    }

    private Stream Own(Stream stream)
    {
        owned.Add(stream);
        return stream;
    }
}
