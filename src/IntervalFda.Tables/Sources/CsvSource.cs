using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>Text in UTF-8, with a separator between its cells.</summary>
internal sealed class CsvSource(string name, InputFile file, int origin, char separator) : Source(name)
{
    /// <summary>No line has this sign, so each is one cell.</summary>
    public const char NoSeparator = '\u001F';

    public override string Title => file.Name;

    public override long Length => file.Length - origin;

    public override char? Separator => separator;

    public bool IsPlain => file.IsPlainText;

    public static CsvSource Read(InputFile file, ReadJob job)
    {
        string name = TextEncoding.ConvertToUtf8(file, job) is { } guess
            ? $"{file.Name} ({Opt.Encoding.Of(guess)})"
            : file.Name;
        if (file.Head(InputFile.HeadBytes).Contains((byte)0))
        {
            throw new IntervalFdaException($"{file.Name} is no table, since it has zero bytes (NUL). Give CSV text, " +
                ".gz of that, an .xlsx workbook or Parquet. For text in UTF-16 without a byte-order mark, give " +
                $"{Opt.Encoding:utf-16}.");
        }
        int byteOrderMark = file.Head(3) is [0xEF, 0xBB, 0xBF] ? 3 : 0;
        return new CsvSource(name, file, byteOrderMark, ',');
    }

    /// <summary>Commas come late: they also stand in numbers.</summary>
    public override IEnumerable<Source> Splittings()
    {
        byte[] head = file.Head(1 << 16);
        bool IsPresent(char sign) => sign == ',' || head.Contains((byte)sign);
        return Array.ConvertAll(Array.FindAll("\t;|, ".ToCharArray(), IsPresent), SplitBy);
    }

    public Source SplitBy(char sign) => new CsvSource(Name, file, origin, sign);

    public override RowReader Open() => separator == ' ' ? new SpacedRows(this) : new CsvRows(this, separator);

    public int Read(long offset, Span<byte> buffer) => file.Read(origin + offset, buffer);
}
