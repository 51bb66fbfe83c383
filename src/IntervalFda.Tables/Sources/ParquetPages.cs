using System.Buffers.Binary;
using System.IO.Hashing;
using Parquet.Meta;

namespace IntervalFda.Tables.Sources;

/// <summary>Checks a column's pages for what Parquet.Net would decode to wrong values without a word.</summary>
internal static class ParquetPages
{
    private const int UnpackedSize = 2, PackedSize = 3, Checksum = 4;

    /// <exception cref="InvalidDataException">A page fails its checksum.</exception>
    /// <exception cref="NotSupportedException">The pages are in Hadoop's frames.</exception>
    public static void Check(Stream file, ColumnMetaData column)
    {
        long start = column.DictionaryPageOffset is > 0 and long first && first < column.DataPageOffset
            ? first
            : column.DataPageOffset;
        Capacity.Require(column.TotalCompressedSize / 8.0, "a group of its rows", "Write smaller row groups.");
        byte[] chunk = new byte[Math.Min(column.TotalCompressedSize, file.Length - start)];
        file.Position = start;
        file.ReadExactly(chunk);
        using var pages = new BinaryReader(new MemoryStream(chunk));
        double unpacked = 0;
        while (pages.BaseStream.Position < chunk.Length)
        {
            var header = ReadStruct(pages, depth: 0);
            var page = chunk.AsSpan((int)pages.BaseStream.Position, checked((int)header[PackedSize]));
            if (header.TryGetValue(Checksum, out long checksum) && (uint)checksum != Crc32.HashToUInt32(page))
            {
                throw new InvalidDataException();
            }
            if (column.Codec == CompressionCodec.LZ4 && page.Length > 8 &&
                BinaryPrimitives.ReadUInt32BigEndian(page) <= header[UnpackedSize])
            {
                throw new NotSupportedException("Hadoop's LZ4");
            }
            unpacked += header[UnpackedSize];
            pages.BaseStream.Position += page.Length;
        }
        Capacity.Require(unpacked / 2, "a group of its rows", "Write smaller row groups.");
    }

    /// <summary>The numbers of a page header in Thrift's compact form, which the library keeps to itself.</summary>
    private static Dictionary<long, long> ReadStruct(BinaryReader bytes, int depth)
    {
        long Signed() => bytes.Read7BitEncodedInt64() is var zigzag ? zigzag >>> 1 ^ -(zigzag & 1) : 0;
        var numbers = new Dictionary<long, long>();
        for (long field = 0; bytes.ReadByte() is > 0 and var tag;)
        {
            field = tag >> 4 == 0 ? Signed() : field + (tag >> 4);
            const int True = 1, False = 2, Int16 = 4, Int64 = 6, Binary = 8, Struct = 12;
            numbers[field] = (tag & 15) switch
            {
                True or False => 0,
                >= Int16 and <= Int64 => Signed(),
                Binary => bytes.BaseStream.Seek((uint)bytes.Read7BitEncodedInt(), SeekOrigin.Current),
                Struct when depth < 8 => ReadStruct(bytes, depth + 1).Count,
                _ => throw new InvalidDataException(),
            };
        }
        return numbers;
    }
}
