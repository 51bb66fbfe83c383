using System.Buffers;

namespace IntervalFda.Compute;

/// <summary>
/// What a worker made of a portion, as plain numbers, so that it can cross to another thread or process. Its memory is
/// pooled, since a core fills tens of megabytes a second.
/// </summary>
internal sealed class Packet : IDisposable
{
    private double[] buffer = [];
    private int length;

    public Span<double> Numbers => buffer.AsSpan(0, length);

    public static Packet Of(ReadOnlySpan<double> numbers)
    {
        var packet = new Packet();
        packet.Append(numbers);
        return packet;
    }

    public void Append(ReadOnlySpan<double> numbers) => numbers.CopyTo(Extend(numbers.Length));

    /// <summary>Room at the end, for the caller to fill.</summary>
    public Span<double> Extend(int count)
    {
        if (checked(length + count) > buffer.Length)
        {
            double[] larger = ArrayPool<double>.Shared.Rent(length + count);
            Numbers.CopyTo(larger);
            ArrayPool<double>.Shared.Return(buffer);
            buffer = larger;
        }
        length += count;
        return Numbers[^count..];
    }

    /// <summary>Keeps the numbers where they are, for native code.</summary>
    public MemoryHandle Pin() => buffer.AsMemory().Pin();

    public void Dispose()
    {
        ArrayPool<double>.Shared.Return(buffer);
        (buffer, length) = ([], 0);
    }
}
