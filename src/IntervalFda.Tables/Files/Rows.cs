namespace IntervalFda.Tables;

/// <summary>Splits text into rows of trimmed, unquoted cells, without decoding it or allocating.</summary>
/// <remarks>
/// A quote is special only at the start of a cell, so that 5" stays text. A space as the separator stands for any run
/// of spaces. Sep does neither, needs one encoding for a whole file, and took half as long again to split and parse
/// the benchmark's long table.
/// </remarks>
internal sealed class Rows(Source source, byte separator)
{
    private const byte Quote = (byte)'"', Space = (byte)' ', Tab = (byte)'\t', Return = (byte)'\r', Feed = (byte)'\n';

    private byte[] buffer = new byte[1 << 16];
    private int[] bounds = new int[64];
    private long offset;
    private int position, filled, nextLine = 1;
    private bool ended, hasDoubledQuotes;

    public Source Source => source;

    public byte Separator => separator;

    /// <summary>The line on which the row begins, from 1.</summary>
    public int Line { get; private set; }

    /// <summary>The number of cells in the row.</summary>
    public int Count { get; private set; }

    /// <summary>The bytes up to the end of the row.</summary>
    public long Consumed => offset - filled + position;

    /// <summary>A cell of the row; empty beyond the last.</summary>
    public ReadOnlySpan<byte> this[int cell] =>
        cell < Count ? buffer.AsSpan(bounds[2 * cell], bounds[2 * cell + 1] - bounds[2 * cell]) : default;

    public bool Read()
    {
        Line = nextLine;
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

    /// <summary>Goes back or on, so that the next row is the one after that of this line.</summary>
    public void MoveTo(int line)
    {
        (offset, position, filled, nextLine, Line, ended) = (0, 0, 0, 1, 0, false);
        while (Line < line && Read())
        {
        }
    }

    /// <summary>The row as text, without the empty cells at its end.</summary>
    public string[] Texts()
    {
        string[] texts = new string[Filled()];
        for (int c = 0; c < texts.Length; c++)
        {
            texts[c] = Text.Decode(this[c]);
        }
        return texts;
    }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled()
    {
        int count = Count;
        while (count > 0 && this[count - 1].IsEmpty)
        {
            count--;
        }
        return count;
    }

    public IntervalFdaException Error(string problem) => new($"{source.Name}, row {Line}: {problem}");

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
        position = Math.Min(text.Length, at + (text[at..] is [Return, Feed, ..] ? 2 : 1));
        (Count, nextLine) = (count, Line + lines);
        return nextLine <= TableLimits.Rows
            ? true
            : throw Error($"a table may have {TableLimits.Rows} rows. Split the file.");
    }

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

    private void GrowBounds() => Array.Resize(ref bounds, bounds.Length < 2 * TableLimits.Columns
        ? Math.Min(2 * bounds.Length, 2 * TableLimits.Columns)
        : throw Error($"a row may have {TableLimits.Columns} cells. Check the file's line ends."));

    private void Refill()
    {
        if (position == 0 && filled == buffer.Length)
        {
            Array.Resize(ref buffer, filled < TableLimits.LineBytes
                ? 2 * filled
                : throw Error($"a row may be {TableLimits.LineBytes >> 20} MB long. Look for a quote (\") that is " +
                    "not closed, and check that the file is a table."));
        }
        buffer.AsSpan(position, filled - position).CopyTo(buffer);
        (filled, position) = (filled - position, 0);
        int length = source.Read(offset, buffer.AsSpan(filled));
        (offset, filled) = (offset + length, filled + length);
        ended = filled < buffer.Length;
    }
}
