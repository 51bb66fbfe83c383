using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>A Parquet file, with its names as row 1. A column is unpacked when a cell of it is asked for.</summary>
/// <remarks>Only <see cref="ParquetFile"/> touches the library, so that other formats never load it.</remarks>
internal sealed class ParquetSource : Source
{
    /// <summary>The first rows are asked for in every column, and again by every reader.</summary>
    private const int HeadRows = 512, CellBytes = 8;

    private readonly ParquetFile file;
    private readonly ParquetColumn?[] heads;

    private ParquetSource(string name, ParquetFile file)
        : base(name) => (this.file, heads, Format) = (file, new ParquetColumn[file.Names.Length], "Parquet");

    public override long Length => CellBytes * file.Names.Length * (1 + file.GroupRows.Sum(rows => (long)rows));

    public static bool Recognises(byte[] head) =>
        head.AsSpan().StartsWith("PAR1"u8) && head is [_, _, _, _, < 0x20, ..];

    public static Source Read(InputFile file, ReadJob job) =>
        new ParquetSource(file.Name, ParquetFile.Open(file, job.Log));

    public override RowReader Open() => new Reader(this);

    private ParquetColumn Head(int column) => heads[column] ??= file.Read(0, column).First(HeadRows);

    private sealed class Reader(ParquetSource source) : RowReader(source, isTyped: true)
    {
        private readonly ParquetFile file = source.file;
        private readonly ParquetColumn?[] columns = new ParquetColumn[source.file.Names.Length];
        private int group, row = -1;

        public override long Consumed => (long)CellBytes * columns.Length * Line;

        public override bool Read()
        {
            Count = columns.Length;
            if (Line > 0)
            {
                row++;
                while (group < file.GroupRows.Length && row >= file.GroupRows[group])
                {
                    (group, row) = (group + 1, 0);
                    Array.Clear(columns);
                }
                if (group == file.GroupRows.Length)
                {
                    return false;
                }
            }
            Line++;
            return true;
        }

        protected override void Restart()
        {
            (group, row) = (0, -1);
            Array.Clear(columns);
        }

        protected override Cell At(int cell)
        {
            if (row < 0)
            {
                return Cell.Of(file.Names[cell]);
            }
            var column = group == 0 && row < HeadRows ? source.Head(cell) : columns[cell] ??= file.Read(group, cell);
            return column[row];
        }
    }
}

/// <summary>The cells of one column in one group of rows: numbers with NaN for a gap, or else text.</summary>
internal sealed record ParquetColumn(CellKind Kind, double[] Numbers, byte[]?[] Texts)
{
    public Cell this[int row] => Kind == CellKind.Text ? new(Kind, 0, Texts[row])
        : double.IsNaN(Numbers[row]) ? default
        : new(Kind, Numbers[row]);

    public ParquetColumn First(int count) => new(Kind, [.. Numbers.Take(count)], [.. Texts.Take(count)]);
}
