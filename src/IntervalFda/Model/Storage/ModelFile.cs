using System.Buffers.Binary;
using IntervalFda.Files;

namespace IntervalFda.Model.Storage;

/// <summary>
/// A model file's envelope: signature, version, contents, length and checksum. See docs/model-file.md.
/// </summary>
internal static class ModelFile
{
    private const int Version = 1, HeaderSize = 12, TrailerSize = 12;

    /// <summary>As in PNG, the last four bytes reveal a transfer in text mode.</summary>
    private static ReadOnlySpan<byte> Signature => "IFDA\r\n\x1a\n"u8;

    public static void Write(ModelState model, Stream stream, CancellationToken cancellation)
    {
        var writer = new FieldWriter(stream);
        writer.Bytes(Signature);
        writer.Int(Version);
        ModelWriter.Write(model, writer, cancellation);
        writer.Long((ulong)(writer.Length + TrailerSize));
        writer.Int((int)writer.Checksum);
        cancellation.ThrowIfCancellationRequested();
    }

    public static ModelState Load(string path)
    {
        try
        {
            using var stream = new FileStream(
                path, FileMode.Open, FileAccess.Read, FileShare.Read | FileShare.Delete, 1 << 16);
            return Read(stream, path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException
            || (error is ArgumentException && path is ""))
        {
            bool isAbsent = error is FileNotFoundException or DirectoryNotFoundException or ArgumentException;
            string reason = isAbsent ? "there is no such file"
                : Directory.Exists(path) ? "it is a folder"
                : error.Message.TrimEnd('.');
            throw new IntervalFdaException(
                $"Cannot read the model {path}: {reason}. Give a file that `ifda fit -o` wrote.", error);
        }
    }

    /// <summary>Nothing is allocated for the contents until the whole file has passed its checksum.</summary>
    public static ModelState Read(Stream stream, string name)
    {
        Span<byte> header = stackalloc byte[HeaderSize], trailer = stackalloc byte[TrailerSize];
        int read = stream.ReadAtLeast(header, HeaderSize, throwOnEndOfStream: false);
        if (read == 0 || !header[..read].StartsWith(Signature[..Math.Min(read, 4)]))
        {
            throw new IntervalFdaException(
                $"{name} is not an IntervalFda model{(read == 0 ? ": it is empty" : "")}. " +
                "Give a file that `ifda fit -o` wrote.");
        }
        IntervalFdaException Damaged(string how) =>
            new($"{name} is damaged: {how}. Restore it from a copy, or fit the model again.");
        uint version = BinaryPrimitives.ReadUInt32LittleEndian(header[Signature.Length..]);
        if (read == HeaderSize && header.StartsWith(Signature) && version > Version)
        {
            throw new IntervalFdaException(
                $"{name} has format version {version}, which is newer than this program's {Version}. " +
                "Update IntervalFda.");
        }
        if (!stream.CanSeek)
        {
            var copy = new MemoryStream();
            stream.CopyTo(copy);
            (stream, copy.Position) = (copy, 0);
        }

        long start = stream.Position, contents = stream.Length - start - TrailerSize;
        if (contents >= 0)
        {
            stream.Position = start + contents;
            stream.ReadExactly(trailer);
        }
        if (contents < 0 || BinaryPrimitives.ReadInt64LittleEndian(trailer) != HeaderSize + contents + TrailerSize)
        {
            throw Damaged("it is truncated, or its length was altered");
        }
        stream.Position = start;
        uint checksum = Crc32C.Append(Crc32C.Append(Crc32C.Append(0, header), stream, contents), trailer[..8]);
        if (checksum != BinaryPrimitives.ReadUInt32LittleEndian(trailer[8..]) || version != Version
            || !header.StartsWith(Signature))
        {
            throw Damaged("it was altered, and its checksum does not match");
        }
        stream.Position = start;
        var reader = new FieldReader(stream, contents, Damaged);
        var model = ModelReader.Read(reader);
        reader.Require(reader.Remaining == 0, "its end");
        return model;
    }
}
