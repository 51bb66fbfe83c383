using System.Buffers.Binary;
using System.Numerics;

namespace IntervalFda.Files;

/// <summary>The Castagnoli checksum, continued from that of the bytes before; 0 is that of no bytes.</summary>
internal static class Crc32C
{
    public static uint Append(uint checksum, ReadOnlySpan<byte> bytes)
    {
        uint state = ~checksum;
        for (; bytes.Length >= 8; bytes = bytes[8..])
        {
            state = BitOperations.Crc32C(state, BinaryPrimitives.ReadUInt64LittleEndian(bytes));
        }
        foreach (byte last in bytes)
        {
            state = BitOperations.Crc32C(state, last);
        }
        return ~state;
    }

    public static uint Append(uint checksum, Stream stream, long length)
    {
        var buffer = new byte[1 << 16];
        for (; length > 0; length -= buffer.Length)
        {
            var part = buffer.AsSpan(0, (int)Math.Min(length, buffer.Length));
            stream.ReadExactly(part);
            checksum = Append(checksum, part);
        }
        return checksum;
    }
}
