using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>Refuses too long a line while text is being copied, so that an endless one is not kept first.</summary>
internal sealed class LineWatch(string name)
{
    private long line = 1, length;

    /// <summary>Looks at the next bytes.</summary>
    public void See(ReadOnlySpan<byte> bytes)
    {
        int lastEnd = bytes.LastIndexOfAny((byte)'\n', (byte)'\r');
        length = lastEnd < 0 ? length + bytes.Length : bytes.Length - lastEnd - 1;
        line += bytes.Count((byte)'\n');
        // A character takes up to four bytes until the text is known to be UTF-8.
        if (length > TableLimits.LineBytes * (bytes.Contains((byte)0) ? 4L : 1))
        {
            throw new IntervalFdaException($"{name}, {Mention.Row(line)}: {TableLimits.LongLine}");
        }
    }
}
