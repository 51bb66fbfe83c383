using IntervalFda.Tables.Text;
using Parquet;
using Parquet.Schema;

namespace IntervalFda.Tables.Writing;

/// <summary>Collects a table, and writes it as Parquet once the type of each column is known.</summary>
internal sealed class ParquetTable : TableWriter
{
    private const int GroupRows = 1 << 20;

    private readonly List<Column> columns = [];
    private int rows = -1, next;

    /// <summary>A column of whole and other numbers holds numbers, and one with any text holds text.</summary>
    private enum Kind
    {
        Empty,
        Truth,
        Whole,
        Number,
        Clock,
        Date,
        Moment,
        Text,
    }

    /// <summary>Writes whatever <paramref name="fill"/> gives. The stream is left open.</summary>
    public static void Write(Stream stream, Action<TableWriter> fill)
    {
        var table = new ParquetTable();
        fill(table);
        Task.Run(() => table.WriteAsync(stream)).GetAwaiter().GetResult();
    }

    public override void Cell(double number) => Add(Kind.Number, number);

    public override void Cell(long whole) => Add(Kind.Whole, whole);

    public override void Cell(bool truth) => Add(Kind.Truth, truth ? 1 : 0);

    public override void Cell(string text)
    {
        if (rows < 0)
        {
            // A file with two columns of one name could not be read back.
            columns.Add(new(columns.Exists(column => column.Name == text) ? $"{text}_{columns.Count + 1}" : text));
        }
        else
        {
            Add(Kind.Text, text == "" ? double.NaN : columns[next].Take(text));
        }
    }

    /// <summary>Parquet has no type for a time with its offset, which is therefore text.</summary>
    public override void Cell(Stamp time) => Add(time switch
    {
        { Offset: not null } => Kind.Text,
        { Kind: TimeKind.Date } => time.WithClock ? Kind.Moment : Kind.Date,
        { Kind: TimeKind.Clock } => Kind.Clock,
        _ => Kind.Number,
    }, time.Offset is null ? time.Value : columns[next].Take(time.ToString()));

    public override void EndRow()
    {
        (rows, next) = (rows + 1, 0);
        if (rows % GroupRows == 0)
        {
            Capacity.Require((double)rows * columns.Count, "The table for Parquet", "Write it as CSV.");
        }
    }

    private void Add(Kind kind, double value) => columns[next++].Add(kind, value);

    private async Task WriteAsync(Stream stream)
    {
        var writers = columns.ConvertAll(column => column.Writer());
        var schema = new ParquetSchema(writers.Select(writer => (Parquet.Schema.Field)writer.Field));
        await using var file = await ParquetWriter.CreateAsync(schema, stream);
        for (int first = 0; first < rows; first += GroupRows)
        {
            using var group = file.CreateRowGroup();
            foreach (var writer in writers)
            {
                await writer.Write(group, first, Math.Min(GroupRows, rows - first));
            }
        }
    }

    private sealed record ColumnWriter(DataField Field, Func<ParquetRowGroupWriter, int, int, Task> Write);

    private sealed class Column(string name)
    {
        /// <summary>Numbers, or the indices of texts; NaN for a gap.</summary>
        private readonly Chunks<double> values = new();
        private readonly OrderedDictionary<string, int> texts = [];
        private Kind kind;

        public string Name => name;

        public int Take(string text) => texts.TryAdd(text, texts.Count) ? texts.Count - 1 : texts[text];

        public void Add(Kind cell, double value)
        {
            if (!double.IsNaN(value) && cell != kind)
            {
                for (int row = 0; cell == Kind.Text && row < values.Count; row++)
                {
                    values[row] = double.IsNaN(values[row]) ? double.NaN : Take(Phrases.Number(values[row]));
                }
                value = kind == Kind.Text ? Take(Phrases.Number(value)) : value;
                kind = cell > kind ? cell : kind;
            }
            values.Add(value);
        }

        public ColumnWriter Writer() => kind switch
        {
            Kind.Text => Texts(new DataField<string>(name)),
            Kind.Truth => Values(new DataField<bool?>(name), x => x != 0),
            Kind.Whole => Values(new DataField<long?>(name), x => (long)x),
            Kind.Date => Values(new DateTimeDataField(name, DateTimeFormat.Date, isNullable: true), ToDate),
            Kind.Moment => Values(new DateTimeDataField(name, DateTimeFormat.Timestamp, isAdjustedToUTC: false,
                DateTimeTimeUnit.Millis, isNullable: true), ToDate),
            // Parquet's times of day end before 24:00, so later ones stay hours.
            Kind.Clock when Enumerable.Range(0, values.Count).All(row => values[row] is >= 0 and < 24) =>
                Values(new TimeDataField(name, TimeUnitPrecision.Millis, isNullable: true), ToMilliseconds),
            _ => Values(new DataField<double?>(name), x => x),
        };

        private static DateTime ToDate(double moment) =>
            DateTime.SpecifyKind(DateText.ToDate((long)moment), DateTimeKind.Utc);

        private static int ToMilliseconds(double hours) => (int)Math.Round(hours * DateText.Hour);

        private T[] Slice<T>(int first, int count, Func<double, T> convert) =>
            [.. Enumerable.Range(first, count).Select(row => convert(values[row]))];

        private ColumnWriter Texts(DataField field) => new(field, (group, first, count) =>
            group.WriteAsync(field, Slice(first, count, x => double.IsNaN(x) ? null : texts.GetAt((int)x).Key)));

        private ColumnWriter Values<T>(DataField field, Func<double, T> convert)
            where T : struct => new(field, (group, first, count) =>
            group.WriteAsync<T>(field, Slice<T?>(first, count, x => double.IsNaN(x) ? null : convert(x))));
    }
}
