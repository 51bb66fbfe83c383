using System.Runtime.InteropServices;
using System.Text;
using IntervalFda.Numerics;

namespace IntervalFda.Files;

/// <summary>Writes the fields of a model file. They are little-endian, like every machine that .NET supports.</summary>
internal sealed class FieldWriter(Stream stream)
{
    /// <summary>A span of bytes ends at 2 GB, so long arrays go in pieces of this many numbers.</summary>
    public const int Piece = 1 << 20;

    public long Length { get; private set; }

    public uint Checksum { get; private set; }

    public void Bytes(ReadOnlySpan<byte> bytes)
    {
        stream.Write(bytes);
        Length += bytes.Length;
        Checksum = Crc32C.Append(Checksum, bytes);
    }

    public void Int(int value) => Bytes(BitConverter.GetBytes(value));

    public void Long(ulong value) => Bytes(BitConverter.GetBytes(value));

    public void Number(double value) => Bytes(BitConverter.GetBytes(value));

    public void Flag(bool value) => Int(value ? 1 : 0);

    public void Text(string value) => Block(Encoding.UTF8.GetBytes(value));

    /// <summary>The member's name, or an empty text for none.</summary>
    public void Option(Enum? choice) => Text(choice is null ? "" : Phrases.Word(choice));

    public void Block(byte[] bytes)
    {
        Int(bytes.Length);
        Bytes(bytes);
    }

    public void List<T>(IReadOnlyCollection<T> items, Action<T> write)
    {
        Int(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    /// <summary>A flag, and then the value if there is one.</summary>
    public void Optional<T>(T? value, Action<T, FieldWriter> write) where T : class
    {
        Flag(value is not null);
        if (value is not null)
        {
            write(value, this);
        }
    }

    public void Numbers(ReadOnlySpan<double> values)
    {
        Int(values.Length);
        for (int at = 0; at < values.Length; at += Math.Min(Piece, values.Length - at))
        {
            Bytes(MemoryMarshal.AsBytes(values.Slice(at, Math.Min(Piece, values.Length - at))));
        }
    }

    public void Matrix(Matrix matrix) => Numbers(matrix.Transpose().Flat());
}

/// <summary>Reads fields, and allocates nothing that the bytes left could not fill.</summary>
internal sealed class FieldReader(Stream stream, long length, Func<string, Exception> damaged)
{
    /// <summary>The bytes left, or on a pipe the most that there may be. It is a bound, and marks no end.</summary>
    public long Remaining { get; private set; } = length;

    /// <summary>Of the bytes read, continued from its first value.</summary>
    public uint Checksum { get; set; }

    /// <summary>That of the model file that is being read.</summary>
    public int Version { get; init; }

    public int LongestText { get; init; } = int.MaxValue;

    public void Require(bool isValid, string what)
    {
        if (!isValid)
        {
            throw Invalid(what);
        }
    }

    public Exception Invalid(string what) => damaged($"{what} is not valid");

    public int Int(int least, int most)
    {
        int value = BitConverter.ToInt32(Bytes(4));
        Require(value >= least && value <= most, "a size");
        return value;
    }

    public ulong Long() => BitConverter.ToUInt64(Bytes(8));

    public double Number() => BitConverter.ToDouble(Bytes(8));

    public bool Flag() => Int(0, 1) == 1;

    public string Text() => Encoding.UTF8.GetString(Block());

    public T? Option<T>()
        where T : struct, Enum
    {
        T[] members = Enum.GetValues<T>();
        int index = Choice(["", .. members.Select(member => Phrases.Word(member))]);
        return index == 0 ? null : members[index - 1];
    }

    public byte[] Block()
    {
        int count = Count(1);
        Require(count <= LongestText, "the length of a text");
        return Bytes(count);
    }

    /// <summary>The index of a name.</summary>
    public int Choice(string[] names)
    {
        int index = Array.IndexOf(names, Text());
        Require(index >= 0, "a name");
        return index;
    }

    public T[] List<T>(Func<T> read)
    {
        var items = new List<T>();
        for (int left = Count(4); left > 0; left--)
        {
            items.Add(read());
        }
        return [.. items];
    }

    /// <summary>Finite numbers, and NaN too if there may be gaps.</summary>
    public double[] Numbers(long? expected = null, bool hasGaps = false)
    {
        int count = Count(8);
        Require(count == (expected ?? count), "an array's length");
        Capacity.Require(count, "An array of the model",
            $"Open it on a machine with more memory, or refit with fewer kept fits ({Opt.Keep}).");
        // A pipe may not bring what it claims, so the whole array waits until its first piece has come.
        var values = new double[Math.Min(FieldWriter.Piece, count)];
        for (int at = 0; at < count; at += Math.Min(FieldWriter.Piece, count - at))
        {
            if (at == values.Length)
            {
                Array.Resize(ref values, count);
            }
            var piece = values.AsSpan(at, Math.Min(FieldWriter.Piece, count - at));
            Fill(MemoryMarshal.AsBytes(piece));
            foreach (double value in piece)
            {
                Require(double.IsFinite(value) || (hasGaps && double.IsNaN(value)), "a number");
            }
        }
        return values;
    }

    public Matrix Matrix(int rows, int columns) => Matrices.FromRowMajor(Numbers((long)rows * columns), rows, columns);

    public double[,] Curves(int count, int points, bool hasGaps = false)
    {
        double[] values = Numbers((long)count * points, hasGaps);
        var curves = new double[count, points];
        values.CopyTo(curves.Flat());
        return curves;
    }

    public void Skip(long bytes)
    {
        for (; bytes > 0; bytes -= FieldWriter.Piece)
        {
            Bytes((int)Math.Min(bytes, FieldWriter.Piece));
        }
    }

    private int Count(int bytesEach) => Int(0, (int)Math.Min(Array.MaxLength, Math.Max(0, Remaining - 4) / bytesEach));

    private byte[] Bytes(int count)
    {
        var bytes = new byte[count];
        Fill(bytes);
        return bytes;
    }

    private void Fill(Span<byte> bytes)
    {
        Require(bytes.Length <= Remaining, "its end");
        if (stream.ReadAtLeast(bytes, bytes.Length, throwOnEndOfStream: false) < bytes.Length)
        {
            throw damaged("it is truncated");
        }
        Checksum = Crc32C.Append(Checksum, bytes);
        Remaining -= bytes.Length;
    }
}
