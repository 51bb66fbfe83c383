using System.Buffers.Binary;
using IntervalFda.Dynamic.Running;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Model.Storage;

/// <summary>
/// A model file's envelope: signature, version, contents, length and checksum. See docs/model-file.md.
/// </summary>
internal static class ModelFile
{
    private const int Version = 3, HeaderSize = 12, TrailerSize = 12;

    /// <summary>Stray text, read as a length, claims 150 MB or more. A model's own texts are names and ids.</summary>
    private const int LongestPipedText = 64 << 20;

    private const string Altered = "it was altered, and its checksum does not match";

    /// <summary>As in PNG, the last four bytes reveal a transfer in text mode.</summary>
    private static ReadOnlySpan<byte> Signature => "IFDA\r\n\x1a\n"u8;

    public static void Write(ModelState model, Stream stream, CancellationToken cancellation) =>
        Write(Sections.Of(model, cancellation), stream, cancellation);

    public static void Write(DynamicState model, Stream stream, CancellationToken cancellation) =>
        Write([(Sections.Dynamic, model.Write)], stream, cancellation);

    /// <summary>A <see cref="ModelState"/> or a <see cref="DynamicState"/>, or as an object either.</summary>
    public static T Load<T>(string path) => As<T>(Load(path), path);

    public static T Read<T>(Stream stream, string name) => As<T>(Read(stream, name), name);

    private static T As<T>(object model, string name) => model is T wanted ? wanted : throw new IntervalFdaException(
        model is DynamicState
            ? $"{name} is a dynamic model, and not a regression on curves. Open it with DynamicModel.Load."
            : $"{name} is a regression on curves, and not a dynamic model. Open it with IntervalModel.Load.");

    private static void Write(
        List<(string Tag, Action<FieldWriter> Write)> sections, Stream stream, CancellationToken cancellation)
    {
        var writer = new FieldWriter(stream);
        writer.Bytes(Signature);
        writer.Int(Version);
        Sections.Write(sections, writer);
        writer.Long((ulong)(writer.Length + TrailerSize));
        writer.Int((int)writer.Checksum);
        cancellation.ThrowIfCancellationRequested();
    }

    private static object Load(string path)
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
                $"Cannot read the model {path}: {reason}. Give a file that {Opt.ToSave} wrote.", error);
        }
    }

    private static object Read(Stream stream, string name)
    {
        Span<byte> header = stackalloc byte[HeaderSize];
        int read = stream.ReadAtLeast(header, HeaderSize, throwOnEndOfStream: false);
        if (read == 0 || !header[..read].StartsWith(Signature[..Math.Min(read, 4)]))
        {
            throw new IntervalFdaException(
                $"{name} is not an IntervalFda model{(read == 0 ? ": it is empty" : "")}. " +
                $"Give a file that {Opt.ToSave} wrote.");
        }
        uint version = BinaryPrimitives.ReadUInt32LittleEndian(header[Signature.Length..]);
        if (read == HeaderSize && header.StartsWith(Signature) && version > Version)
        {
            throw new IntervalFdaException(
                $"{name} has format version {version}, which is newer than this program's {Version}. " +
                "Update IntervalFda.");
        }
        bool isKnown = read == HeaderSize && header.StartsWith(Signature) && version > 0;
        uint checksum = Crc32C.Append(0, header);
        if (stream.CanSeek)
        {
            long length = VerifiedLength(stream, checksum, name);
            return isKnown
                ? ReadWhole(new(stream, length, how => Damaged(name, how)) { Version = (int)version })
                : throw Damaged(name, Altered);
        }
        return isKnown
            ? ReadPiped((int)version, new BufferedStream(stream, 1 << 16), checksum, name)
            : throw Damaged(name, read < HeaderSize ? "it is truncated" : "its signature was altered");
    }

    /// <summary>The length of the contents, for which nothing is allocated until they pass their checksum.</summary>
    private static long VerifiedLength(Stream stream, uint headerChecksum, string name)
    {
        long start = stream.Position, length = stream.Length - start - TrailerSize;
        if (length < 0)
        {
            throw Damaged(name, "it is truncated");
        }
        stream.Position = start + length;
        var trailer = Trailer.Read(stream, length, name);
        stream.Position = start;
        trailer.Verify(Crc32C.Append(headerChecksum, stream, length), name);
        stream.Position = start;
        return length;
    }

    private static object ReadContents(FieldReader reader) =>
        reader.Version == 1 ? Format1.Read(reader) : Sections.Read(reader);

    private static object ReadWhole(FieldReader reader)
    {
        var model = ReadContents(reader);
        reader.Require(reader.Remaining == 0, "its end");
        return model;
    }

    /// <summary>
    /// A pipe tells its length and checksum last, so its fields are judged as they come, and the first bad one ends
    /// the reading.
    /// </summary>
    private static object ReadPiped(int version, Stream stream, uint headerChecksum, string name)
    {
        IntervalFdaException Refusal(string how) => new(
            $"{name} is damaged, or too large to read from a pipe: {how}. " +
            "Give it as a file, restore it from a copy, or fit the model again.");
        long most = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2;
        var reader = new FieldReader(stream, most, Refusal)
        {
            Version = version,
            Checksum = headerChecksum,
            LongestText = LongestPipedText,
        };
        var model = ReadContents(reader);
        Trailer.Read(stream, most - reader.Remaining, name).Verify(reader.Checksum, name);
        return stream.ReadByte() < 0 ? model : throw Damaged(name, "something follows its end");
    }

    private static IntervalFdaException Damaged(string name, string how) =>
        new($"{name} is damaged: {how}. Restore it from a copy, or fit the model again.");

    /// <summary>The file's length, and the checksum of all up to and with that length.</summary>
    private sealed class Trailer(byte[] bytes)
    {
        public static Trailer Read(Stream stream, long contentsLength, string name)
        {
            var bytes = new byte[TrailerSize];
            bool isWhole = stream.ReadAtLeast(bytes, TrailerSize, throwOnEndOfStream: false) == TrailerSize;
            return isWhole && BinaryPrimitives.ReadInt64LittleEndian(bytes) == HeaderSize + contentsLength + TrailerSize
                ? new(bytes)
                : throw Damaged(name, "it is truncated, or its length was altered");
        }

        public void Verify(uint checksumSoFar, string name)
        {
            uint checksum = Crc32C.Append(checksumSoFar, bytes.AsSpan(..8));
            if (checksum != BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(8)))
            {
                throw Damaged(name, Altered);
            }
        }
    }
}
