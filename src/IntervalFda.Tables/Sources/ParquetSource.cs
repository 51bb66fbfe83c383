using System.Text;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Sources;

/// <summary>Parquet files, with their names as row 1. A column is unpacked when a cell of it is asked for.</summary>
/// <remarks>Only <see cref="ParquetFile"/> touches the libraries, so that other formats never load them.</remarks>
internal sealed class ParquetSource : Source
{
    /// <summary>The first rows are asked for in every column, and again by every reader.</summary>
    private const int HeadRows = 512, CellBytes = 8;

    private readonly ReadLog log;
    private readonly string[] names;
    private readonly (Part Part, int Index, int Rows)[] groups;
    private readonly ParquetColumn?[] heads;

    private ParquetSource(string name, Part[] parts, ReadLog log)
        : base(name)
    {
        var known = parts.SelectMany(part => part.File.Names.Concat(part.Keys.Keys));
        names = [.. parts[0].File.Names, .. known.Except(parts[0].File.Names)];
        groups = [.. parts.SelectMany(part => part.File.GroupRows.Select((rows, index) => (part, index, rows)))];
        (this.log, heads, Format) = (log, new ParquetColumn[names.Length], "Parquet");
        Length = CellBytes * names.Length * (1 + groups.Sum(group => (long)group.Rows));
        if (groups is [{ Rows: > 0 }, ..] && names.Length > 0 &&
            Enumerable.Range(0, names.Length).All(column => Head(column).At(0).Kind == CellKind.Unreadable))
        {
            throw new IntervalFdaException($"Cannot read {name}: {Encoding.UTF8.GetString(Head(0).At(0).Bytes!)}");
        }
    }

    public override long Length { get; }

    public static bool Recognises(byte[] head) =>
        head.AsSpan().StartsWith("PAR1"u8) && head is [_, _, _, _, < 0x20, ..];

    public static Source Read(InputFile file, ReadJob job) =>
        new ParquetSource(file.Name, [new(ParquetFile.Open(file), [])], job.Log);

    /// <summary>The files of a partitioned table. Names that begin with _ or a dot are the writer's own.</summary>
    public static string[] FilesIn(string folder) =>
    [
        .. Directory.EnumerateFiles(folder, "*.parquet", SearchOption.AllDirectories)
            .Where(path => !Steps(folder, path).Any(step => step[0] is '_' or '.' && !step.Contains('=')))
            .Order(StringComparer.Ordinal),
    ];

    /// <summary>The files follow each other. A folder such as station=EWR gives its rows a column.</summary>
    public static Source ReadFolder(string folder, IEnumerable<InputFile> files, ReadJob job)
    {
        static Cell Key(string value) =>
            value == "__HIVE_DEFAULT_PARTITION__" ? default : Cell.Of(Uri.UnescapeDataString(value));
        Part PartOf(InputFile file) => new(ParquetFile.Open(file), Steps(folder, file.Name)[..^1]
            .Select(step => step.Split('=', 2)).Where(pair => pair.Length == 2).DistinctBy(pair => pair[0])
            .ToDictionary(pair => Uri.UnescapeDataString(pair[0]), pair => Key(pair[1])));
        return files.Select(PartOf).ToArray() is [_, ..] parts
            ? new ParquetSource(folder, parts, job.Log)
            : throw new IntervalFdaException(
                $"Cannot read {folder}: it is a folder, and holds no .parquet files. Name a file in it.");
    }

    public override RowReader Open() => new Reader(this);

    private static string[] Steps(string folder, string path) =>
        Path.GetRelativePath(folder, path).Split(Path.DirectorySeparatorChar);

    private ParquetColumn Read(int group, int column)
    {
        log.StopIfCancelled();
        var ((file, keys), index, _) = groups[group];
        int own = file == groups[0].Part.File && column < file.Names.Length && file.Names[column] == names[column]
            ? column
            : Array.IndexOf(file.Names, names[column]);
        return own >= 0 ? file.Read(index, own) : ParquetColumn.Constant(keys.GetValueOrDefault(names[column]));
    }

    private ParquetColumn Head(int column) =>
        heads[column] ??= Read(0, column).First(Math.Min(HeadRows, groups[0].Rows));

    private sealed record Part(ParquetFile File, Dictionary<string, Cell> Keys);

    private sealed class Reader(ParquetSource source) : RowReader(source, isTyped: true)
    {
        private readonly ParquetColumn?[] columns = new ParquetColumn[source.names.Length];
        private int group, row = -1;

        public override long Consumed => (long)CellBytes * columns.Length * Line;

        public override bool Read()
        {
            Count = columns.Length;
            if (Line > 0)
            {
                row++;
                while (group < source.groups.Length && row >= source.groups[group].Rows)
                {
                    (group, row) = (group + 1, 0);
                    Array.Clear(columns);
                }
                if (group == source.groups.Length)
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
                return Cell.Of(source.names[cell]);
            }
            var column = group == 0 && row < HeadRows ? source.Head(cell) : columns[cell] ??= source.Read(group, cell);
            return column.At(row);
        }
    }
}

/// <summary>The cells of one column in one group of rows.</summary>
internal sealed record ParquetColumn(Func<int, Cell> At)
{
    /// <summary>NaN is a gap.</summary>
    public static ParquetColumn Of(CellKind kind, double[] numbers, byte[]? zone = null) =>
        new(row => double.IsNaN(numbers[row]) ? default : new(kind, numbers[row], zone));

    public static ParquetColumn Of(Cell[] cells) => new(row => cells[row]);

    public static ParquetColumn Constant(Cell cell) => new(_ => cell);

    public static ParquetColumn Unreadable(string why) =>
        Constant(new(CellKind.Unreadable, 0, Encoding.UTF8.GetBytes(why)));

    public ParquetColumn First(int count) => Of([.. Enumerable.Range(0, count).Select(At)]);
}
