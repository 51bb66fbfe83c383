using System.Runtime.CompilerServices;
using System.Text;
using IntervalFda.Tables.Layout;
using Sylvan.Data.Csv;

namespace IntervalFda.Tables.Sources;

/// <summary>The rows that Sylvan splits, as trimmed cells of UTF-8, with their lines counted.</summary>
internal class CsvRows(CsvSource source, char separator, char quote = '"') : RowReader(source, isTyped: false)
{
    /// <summary>Sylvan's vector code needs the standard style, which would refuse a stray quote.</summary>
    private readonly bool isPlain = source.IsPlain && quote == '"';
    private CsvDataReader? csv;
    private long consumed;
    private int nextLine = 1, filled;

    public override long Consumed => consumed;

    public override bool BeginsWithQuote => csv!.GetRawRecordSpan() is ['"', ..];

    public override bool Read()
    {
        Line = nextLine;
        if (!Advance())
        {
            return false;
        }
        var record = csv!.GetRawRecordSpan();
        consumed += record.Length;
        bool hasQuotes = !isPlain && record.Contains(quote);
        nextLine += hasQuotes ? LinesOfQuoted(record) : 1;
        if (nextLine > TableLimits.Rows)
        {
            throw Error($"a table may have {TableLimits.Rows} rows. Split the file.");
        }
        buffer = buffer.Length < record.Length ? new byte[2 * record.Length] : buffer;
        (Count, filled) = (0, 0);
        int fields = csv.RowFieldCount;
        if (hasQuotes || separator == CsvSource.NoSeparator)
        {
            for (int field = 0; field < fields; field++)
            {
                Take(Unaltered(csv.GetFieldSpan(field), ref record));
            }
            return true;
        }
        // Without quotes the fields stand in the record as they are, and one copy serves them all.
        Encoding.Latin1.GetBytes(record, buffer);
        for (int field = 0, start = 0; field < fields; field++)
        {
            int end = start + csv.GetFieldSpan(field).Length;
            AddTrimmed(start, end);
            start = end + 1;
        }
        return true;
    }

    protected override void Restart() => (csv, consumed, nextLine) = (null, 0, 1);

    /// <summary>A quote after a space, as in <c>1, "a"</c>, is left on the field.</summary>
    protected virtual void Take(ReadOnlySpan<char> field) =>
        Add(field is [' ', .., '"' or ' '] && field.Trim(' ') is ['"', .. var inner, '"'] ? inner : field);

    protected void Add(ReadOnlySpan<char> cell) =>
        AddTrimmed(filled, filled += Encoding.Latin1.GetBytes(cell, buffer.AsSpan(filled)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddTrimmed(int start, int end)
    {
        if (2 * Count == bounds.Length)
        {
            GrowBounds();
        }
        while (start < end && buffer[start] <= ' ')
        {
            start++;
        }
        while (end > start && buffer[end - 1] <= ' ')
        {
            end--;
        }
        (bounds[2 * Count], bounds[2 * Count + 1]) = (start, end);
        Count++;
    }

    /// <summary>Sylvan drops the quotes of a field that goes on after them, as <c>"Big" town</c> does.</summary>
    /// <param name="field">What it made of the field.</param>
    /// <param name="rest">The record from the field on, and afterwards from the next one on.</param>
    private ReadOnlySpan<char> Unaltered(ReadOnlySpan<char> field, ref ReadOnlySpan<char> rest)
    {
        int quoted = 0;
        while (rest[quoted..] is [var first, .. var after] && first == quote)
        {
            quoted = after.IndexOf(quote) is >= 0 and int closing ? quoted + closing + 2 : rest.Length;
        }
        int end = rest[quoted..].IndexOf(separator) is >= 0 and int next ? quoted + next : rest.Length;
        var written = rest[..end];
        rest = rest[Math.Min(end + 1, rest.Length)..];
        return quoted > 0 && written[quoted..].ContainsAnyExceptInRange('\0', ' ') ? written : field;
    }

    private void GrowBounds() => Array.Resize(ref bounds, Count < TableLimits.Columns
        ? 2 * Math.Clamp(2 * Count, 16, TableLimits.Columns)
        : throw Error($"a row may have {TableLimits.Columns} cells. Check the file's line ends."));

    private CsvDataReader Splitter(TextReader text, CsvStyle style, int bufferSize) => CsvDataReader.Create(text, new()
    {
        HasHeaders = false,
        Delimiter = separator,
        Quote = quote,
        Escape = quote,
        Comment = char.MaxValue,
        CsvStyle = style,
        BufferSize = bufferSize,
        MaxBufferSize = TableLimits.LineBytes,
    });

    private bool Advance()
    {
        try
        {
            csv ??= Splitter(new ByteReader(source), isPlain ? CsvStyle.Standard : CsvStyle.Lax, 1 << 15);
            return csv.Read();
        }
        catch (CsvRecordTooLargeException)
        {
            throw Error(TableLimits.LongLine);
        }
    }

    /// <summary>A stray quote would swallow rows, so a record of several lines must be well formed.</summary>
    private int LinesOfQuoted(ReadOnlySpan<char> record)
    {
        if (!record.TrimEnd("\r\n").ContainsAny('\r', '\n'))
        {
            return 1;
        }
        try
        {
            using var strict = Splitter(new StringReader(new(record)), CsvStyle.Standard, 1 << 10);
            strict.Read();
            return record.Count('\n') + record.Count('\r') - record.Count("\r\n");
        }
        catch (CsvFormatException)
        {
            throw Error("a quote (\") opens a cell and is not closed. Close or remove it.");
        }
    }

    /// <summary>Gives each byte as a character. Separators are ASCII, so UTF-8 splits undecoded.</summary>
    private sealed class ByteReader(CsvSource source) : TextReader
    {
        private readonly byte[] bytes = new byte[1 << 15];
        private long offset;

        public override int Read(char[] buffer, int index, int count)
        {
            int total = 0;
            while (source.Read(offset, bytes.AsSpan(0, Math.Min(count - total, bytes.Length))) is > 0 and int length)
            {
                total += Encoding.Latin1.GetChars(bytes, 0, length, buffer, index + total);
                offset += length;
            }
            return total;
        }
    }
}

/// <summary>Rows whose cells stand between runs of spaces. Each line comes as one field, and is cut here.</summary>
internal sealed class SpacedRows(CsvSource source) : CsvRows(source, CsvSource.NoSeparator, quote: '\u001E')
{
    protected override void Take(ReadOnlySpan<char> field)
    {
        var rest = field.Trim(" \t");
        do
        {
            int closing = rest is not ['"', .. var after] ? 0
                : after.IndexOf("\" ") is >= 0 and int at ? at + 1 : after.Length;
            bool isQuoted = closing > 0 && rest[closing] == '"';
            int end = isQuoted ? closing + 1 : rest.IndexOf(' ') is >= 0 and int space ? space : rest.Length;
            Add(isQuoted ? rest[1..closing].ToString().Replace("\"\"", "\"") : rest[..end]);
            rest = rest[end..].TrimStart(" \t");
        }
        while (!rest.IsEmpty);
    }
}
