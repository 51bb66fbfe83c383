using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>Splits text into rows of trimmed, unquoted cells, without decoding it or allocating.</summary>
/// <remarks>
/// A quote is special only at the start of a cell, so that 5" stays text. A space as the separator stands for any run
/// of spaces. Sep does neither, needs one encoding for a whole file, and took half as long again to split and parse
/// the benchmark's long table.
/// </remarks>
internal sealed class CsvRows : RowReader
{
    private const byte Quote = (byte)'"', Space = (byte)' ', Tab = (byte)'\t', Return = (byte)'\r', Feed = (byte)'\n';

    private readonly CsvSource source;
    private readonly byte separator;
    private long offset;
    private int position, filled, nextLine = 1;
    private bool ended, hasDoubledQuotes;

    public CsvRows(CsvSource source, char separator)
        : base(source, isTyped: false)
    {
        (this.source, this.separator) = (source, (byte)separator);
        (buffer, bounds) = (new byte[1 << 16], new int[256]);
    }

    public override long Consumed => offset - filled + position;

    public override bool Read()
    {
        Line = nextLine;
        if (separator != Space && TrySplitPlain())
        {
            return true;
        }
        while (position == filled || !TrySplit())
        {
            if (ended)
            {
                return false;
            }
            Refill();
        }
        if (hasDoubledQuotes)
        {
            UndoubleQuotes();
        }
        return true;
    }

    protected override void Restart() => (offset, position, filled, nextLine, ended) = (0, 0, 0, 1, false);

    /// <summary>Splits a row without quotes or blanks, sixteen bytes at a time. False for any other.</summary>
    private bool TrySplitPlain()
    {
        int start = position, count = 0;
        for (int at = position; at + Vector128<byte>.Count < filled; at += Vector128<byte>.Count)
        {
            var bytes = Vector128.Create(buffer, at);
            uint splits = Vector128.Equals(bytes, Vector128.Create(separator)).ExtractMostSignificantBits();
            var blanks = Vector128.LessThanOrEqual(bytes, Vector128.Create(Space));
            uint stops = (blanks | Vector128.Equals(bytes, Vector128.Create(Quote))).ExtractMostSignificantBits();
            stops &= ~splits;
            if (2 * (count + Vector128<byte>.Count) > bounds.Length)
            {
                return false;
            }
            // The first stop ends a cell too, and what follows it belongs to the next row.
            uint upToFirstStop = stops ^ (stops - 1);
            for (uint ends = (splits | stops) & upToFirstStop; ends != 0; ends &= ends - 1)
            {
                int end = at + BitOperations.TrailingZeroCount(ends);
                (bounds[2 * count], bounds[2 * count + 1]) = (start, end);
                (start, count) = (end + 1, count + 1);
            }
            if (stops != 0)
            {
                return buffer[start - 1] is Feed or Return && EndRow(start - 1, count, lines: 1);
            }
        }
        return false;
    }

    /// <summary>False if the row may go on past the bytes at hand.</summary>
    private bool TrySplit()
    {
        ReadOnlySpan<byte> text = buffer.AsSpan(0, filled);
        int at = position, count = 0, lines = 1;
        byte split = separator;
        hasDoubledQuotes = false;
        while (true)
        {
            at = SkipBlanks(text, at);
            int start = at, end;
            if (at < text.Length && text[at] == Quote && ClosingQuote(text, at, ref lines) is >= 0 and int closing)
            {
                (start, end) = (SkipBlanks(text, at + 1), closing);
                at = split == Space ? closing + 1 : SkipBlanks(text, closing + 1);
            }
            else
            {
                while ((uint)at < (uint)text.Length && text[at] is var next && next != split &&
                    (next > Return || next is not (Feed or Return)))
                {
                    at++;
                }
                end = at;
            }
            while (end > start && text[end - 1] <= Space)
            {
                end--;
            }
            if (2 * count == bounds.Length)
            {
                GrowBounds();
            }
            (bounds[2 * count], bounds[2 * count + 1]) = (start, end);
            count++;
            if (at >= text.Length || text[at] != split)
            {
                break;
            }
            at++;
        }
        if (!ended && at + 1 >= text.Length)
        {
            return false;
        }
        return EndRow(at, count, lines);
    }

    private bool EndRow(int end, int count, int lines)
    {
        bool isPair = end + 1 < filled && buffer[end] == Return && buffer[end + 1] == Feed;
        position = Math.Min(filled, end + (isPair ? 2 : 1));
        (Count, nextLine) = (count, Line + lines);
        return nextLine <= TableLimits.Rows
            ? true
            : throw Error($"a table may have {TableLimits.Rows} rows. Split the file.");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int SkipBlanks(ReadOnlySpan<byte> text, int at)
    {
        while ((uint)at < (uint)text.Length && text[at] <= Space &&
            (text[at] == Space || (text[at] == Tab && separator != Tab)))
        {
            at++;
        }
        return at;
    }

    /// <summary>
    /// Where the quoted cell ends; the end of the text if that is not yet at hand; −1 if the quotes enclose only the
    /// cell's first words.
    /// </summary>
    private int ClosingQuote(ReadOnlySpan<byte> text, int opening, ref int lines)
    {
        int breaks = 0;
        for (int at = opening + 1; at < text.Length; at++)
        {
            if (text[at] != Quote)
            {
                breaks += text[at] == Feed || (text[at] == Return && text[at..] is not [_, Feed, ..]) ? 1 : 0;
            }
            else if (text[at..] is [_, Quote, ..])
            {
                hasDoubledQuotes = true;
                at++;
            }
            else
            {
                int after = separator == Space ? at + 1 : SkipBlanks(text, at + 1);
                if (after == text.Length || text[after] == separator || text[after] is Feed or Return)
                {
                    lines += breaks;
                    return at;
                }
                return breaks == 0 ? -1 : throw Unclosed();
            }
        }
        return ended ? throw Unclosed() : text.Length;
    }

    private IntervalFdaException Unclosed() =>
        Error("a quote (\") opens a cell and is not closed. Close or remove it.");

    private void UndoubleQuotes()
    {
        for (int c = 0; c < Count; c++)
        {
            int to = bounds[2 * c], end = bounds[2 * c + 1];
            for (int from = to; from < end; from++)
            {
                buffer[to++] = buffer[from];
                from += buffer[from] == Quote && from + 1 < end && buffer[from + 1] == Quote ? 1 : 0;
            }
            bounds[2 * c + 1] = to;
        }
    }

    private void GrowBounds()
    {
        if (bounds.Length >= 2 * TableLimits.Columns)
        {
            throw Error($"a row may have {TableLimits.Columns} cells. Check the file's line ends.");
        }
        Array.Resize(ref bounds, Math.Min(2 * bounds.Length, 2 * TableLimits.Columns));
    }

    private void Refill()
    {
        if (position == 0 && filled == buffer.Length)
        {
            Array.Resize(ref buffer, filled < TableLimits.LineBytes ? 2 * filled : throw Error(TableLimits.LongLine));
        }
        buffer.AsSpan(position, filled - position).CopyTo(buffer);
        (filled, position) = (filled - position, 0);
        int length = source.Read(offset, buffer.AsSpan(filled));
        (offset, filled) = (offset + length, filled + length);
        ended = filled < buffer.Length;
    }
}
