using IntervalFda.Tables.Layout;
using Parquet;
using Parquet.Schema;
using Stored = Parquet.Meta.Type;

namespace IntervalFda.Tables.Sources;

/// <summary>Reads the plain columns of a Parquet file through Parquet.Net. Nested ones are passed over.</summary>
internal sealed class ParquetFile
{
    private const string Damaged = "is damaged or cut short. Fetch or write it again.";

    private readonly InputFile file;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly Dictionary<Parquet.Meta.SchemaElement, ParquetType> types = [];

    private ParquetFile(InputFile file)
    {
        this.file = file;
        reader = Wait(() => ParquetReader.CreateAsync(file.Content, leaveStreamOpen: true));
        var arrow = new ArrowSchema(reader.CustomMetadata);
        foreach (var column in reader.Metadata!.Schema.Where(element => element.Type is not null))
        {
            types[column] = new(column, arrow);
            bool isText = column.Type == Stored.BYTE_ARRAY &&
                column.ConvertedType != Parquet.Meta.ConvertedType.DECIMAL;
            (column.LogicalType, column.ConvertedType) = (null, isText ? Parquet.Meta.ConvertedType.UTF8 : null);
        }
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        var groups = reader.Metadata.RowGroups;
        CheckSize(groups.Sum(group => (double)group.NumRows), groups.Sum(group => (double)group.TotalByteSize));
        Names = Array.ConvertAll(fields, field => field.Name);
        GroupRows = [.. groups.Select(group => checked((int)(uint)group.NumRows))];
    }

    public string[] Names { get; }

    /// <summary>The number of rows in each group.</summary>
    public int[] GroupRows { get; }

    public static ParquetFile Open(InputFile file)
    {
        try
        {
            return new(file);
        }
        catch (Exception error) when (error is not IntervalFdaException)
        {
            throw new IntervalFdaException($"Cannot read {file.Name}: it is a Parquet file that {Damaged}", error);
        }
    }

    /// <summary>A column that cannot be read says why, which matters only if it is used.</summary>
    public ParquetColumn Read(int group, int column)
    {
        // The values are held as stored and as cells.
        Capacity.Require(5.0 * GroupRows[group], $"A group of rows of {file.Name}", "Write smaller row groups.");
        try
        {
            using var rows = reader.OpenRowGroupReader(group);
            return Read(rows, fields[column]);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // A damaged column fails in a page or a codec, each with exceptions of its own.
            return ParquetColumn.Unreadable($"the column {Phrases.Quote(Names[column])} of {file.Name} " + error switch
            {
                IntervalFdaException => $"is too large: {error.Message}",
                OutOfMemoryException => "is too large for the memory. Write smaller row groups.",
                NotSupportedException => $"has a form that is not offered: {error.Message.TrimEnd('.')}. " +
                    "Write it again without that, or as CSV.",
                _ => Damaged,
            });
        }
    }

    /// <summary>The library is asynchronous, and must not wait for a caller's window to answer.</summary>
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    private static TCell[] Values<T, TCell>(ParquetRowGroupReader rows, DataField field, Func<T, TCell> cell, TCell gap)
        where T : struct => Wait(async () =>
    {
        var values = new T[rows.RowCount];
        int[]? levels = field.IsNullable ? new int[rows.RowCount] : null;
        await rows.ReadRawAsync<T>(field, values, levels is null ? null : (Memory<int>?)levels, null);
        var cells = new TCell[rows.RowCount];
        for (int row = 0, next = 0; row < cells.Length; row++)
        {
            cells[row] = levels?[row] == 0 ? gap : cell(values[next++]);
        }
        return cells;
    });

    private static ParquetColumn Numbers<T>(
        ParquetRowGroupReader rows, DataField field, Func<T, double> number, CellKind kind = CellKind.Number,
        byte[]? zone = null)
        where T : struct => ParquetColumn.Of(kind, Values(rows, field, number, double.NaN), zone);

    private static ParquetColumn Cells<T>(ParquetRowGroupReader rows, DataField field, Func<T, Cell> cell)
        where T : struct => ParquetColumn.Of(Values(rows, field, cell, default));

    /// <summary>A dictionary of a few long texts may stand for far more than the file's stated size.</summary>
    private static ParquetColumn Texts(ParquetRowGroupReader rows, DataField field)
    {
        var texts = Values(rows, field, (ReadOnlyMemory<char> text) => text, default);
        double length = texts.Sum(text => (double)text.Length);
        if (length > TableLimits.UnpackedBytes)
        {
            throw new IntervalFdaException($"it is past the limit of {TableLimits.UnpackedBytes >> 30} GB unpacked.");
        }
        Capacity.Require(length / 2, "a group of its rows", "Write smaller row groups.");
        var cells = new Cell[texts.Length];
        for (int row = 0; row < cells.Length; row++)
        {
            // Rows of one id follow each other, and share its bytes.
            bool isRepeated = row > 0 && texts[row].Span.SequenceEqual(texts[row - 1].Span);
            cells[row] = isRepeated ? cells[row - 1] : Cell.Of(texts[row].ToString());
        }
        return ParquetColumn.Of(cells);
    }

    private static ParquetColumn Integers<T>(
        ParquetRowGroupReader rows, DataField field, ParquetType type, Func<T, Int128> integer)
        where T : struct
    {
        if (type.OfIntegers() is var (kind, value))
        {
            return Numbers<T>(rows, field, x => value((long)integer(x)), kind, type.Zone());
        }
        double[] numbers = Values<T, double>(rows, field, x => (double)integer(x), double.NaN);
        // Ids too long for a double would run together, so they keep their digits.
        return Array.Exists(numbers, x => Math.Abs(x) >= 1e15)
            ? Cells<T>(rows, field, x => Cell.Of(FormattableString.Invariant($"{integer(x)}")))
            : ParquetColumn.Of(CellKind.Number, numbers);
    }

    private void CheckSize(double rows, double bytes)
    {
        if (rows >= TableLimits.Rows || fields.Length > TableLimits.Columns || bytes > TableLimits.UnpackedBytes)
        {
            throw new IntervalFdaException($"{file.Name} is past the limits of {TableLimits.Rows} rows, " +
                $"{TableLimits.Columns} columns or {TableLimits.UnpackedBytes >> 30} GB unpacked. Split the file.");
        }
    }

    private ParquetColumn Read(ParquetRowGroupReader rows, DataField field)
    {
        var (chunk, type) = (rows.GetMetadata(field)!.MetaData!, types[field.SchemaElement!]);
        ParquetPages.Check(file.Content, chunk);
        return chunk.Type switch
        {
            Stored.DOUBLE => Numbers<double>(rows, field, x => x),
            Stored.FLOAT => Numbers<float>(rows, field, x => x),
            Stored.INT32 => Integers<int>(rows, field, type, x => type.IsUnsigned ? (uint)x : (long)x),
            Stored.INT64 => Integers<long>(rows, field, type, x => type.IsUnsigned ? (ulong)x : (Int128)x),
            Stored.INT96 => Numbers<DateTime>(rows, field, x => Cell.Of(x).Value, CellKind.Moment, type.Zone()),
            Stored.BOOLEAN when !chunk.Encodings.Contains(Parquet.Meta.Encoding.PLAIN) =>
                throw new NotSupportedException("true and false in runs (data page version 2)"),
            Stored.BOOLEAN => Cells<bool>(rows, field, x => Cell.Of(x.ToString())),
            _ when field.ClrType == typeof(ReadOnlyMemory<char>) => Texts(rows, field),
            _ => Cells<ReadOnlyMemory<byte>>(rows, field, bytes => type.OfBytes(bytes.Span)),
        };
    }
}
