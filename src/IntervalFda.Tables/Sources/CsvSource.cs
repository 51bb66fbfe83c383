using System.Text;

namespace IntervalFda.Tables.Sources;

/// <summary>Text in 8 bits, with a separator between its cells.</summary>
internal sealed class CsvSource(InputFile file, int origin, char separator) : Source(file.Name)
{
    public override long Length => file.Length - origin;

    public override char? Separator => separator;

    public static CsvSource Read(InputFile file)
    {
        if (WideEncoding(file.Head(4)) is { } encoding)
        {
            using var narrow = Encoding.CreateTranscodingStream(file.Content, encoding, Encoding.UTF8, leaveOpen: true);
            file.ReplaceWith(narrow);
        }
        int byteOrderMark = file.Head(3) is [0xEF, 0xBB, 0xBF] ? 3 : 0;
        return new CsvSource(file, byteOrderMark, ',');
    }

    /// <summary>Commas come late: they also stand in numbers.</summary>
    public override IEnumerable<Source> Splittings()
    {
        byte[] head = file.Head(1 << 16);
        bool IsPresent(char sign) => sign == ',' || head.Contains((byte)sign);
        return Array.ConvertAll(Array.FindAll("\t;|, ".ToCharArray(), IsPresent), SplitBy);
    }

    public Source SplitBy(char sign) => new CsvSource(file, origin, sign);

    public override RowReader Open() => new CsvRows(this, separator);

    public int Read(long offset, Span<byte> buffer) => file.Read(origin + offset, buffer);

    private static Encoding? WideEncoding(byte[] head) => head switch
    {
        [0xFF, 0xFE, 0, 0] => Encoding.UTF32,
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0] => Encoding.BigEndianUnicode,
        _ => null,
    };
}
