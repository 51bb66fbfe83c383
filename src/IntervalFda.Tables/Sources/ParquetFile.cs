using System.Text;
using IntervalFda.Tables.Layout;
using Parquet;
using Parquet.Schema;

namespace IntervalFda.Tables.Sources;

/// <summary>Reads the plain columns of a Parquet file through Parquet.Net. Nested ones are passed over.</summary>
internal sealed class ParquetFile
{
    private readonly string name;
    private readonly ReadLog log;
    private readonly ParquetReader reader;
    private readonly DataField[] fields;
    private readonly ArrowTypes types;

    private ParquetFile(InputFile file, ReadLog log)
    {
        (name, this.log) = (file.Name, log);
        reader = Wait(() => ParquetReader.CreateAsync(file.Content, leaveStreamOpen: true));
        fields = [.. reader.Schema.Fields.OfType<DataField>().Where(field => !field.IsArray)];
        types = new(reader.CustomMetadata);
        var groups = reader.Metadata!.RowGroups;
        CheckSize(groups.Sum(group => (double)group.NumRows), groups.Sum(group => (double)group.TotalByteSize));
        Names = Array.ConvertAll(fields, field => field.Name);
        GroupRows = [.. groups.Select(group => checked((int)(uint)group.NumRows))];
    }

    public string[] Names { get; }

    /// <summary>The number of rows in each group.</summary>
    public int[] GroupRows { get; }

    public static ParquetFile Open(InputFile file, ReadLog log) => Guard(file.Name, () => new ParquetFile(file, log));

    public ParquetColumn Read(int group, int column)
    {
        log.StopIfCancelled();
        // The values are held as stored and as cells.
        Capacity.Require(5.0 * GroupRows[group], $"A group of rows of {name}", "Write it with smaller row groups.");
        return Guard(name, () =>
        {
            using var rows = reader.OpenRowGroupReader(group);
            return Read(rows, fields[column]);
        });
    }

    /// <summary>The library is asynchronous, and must not wait for a caller's window to answer.</summary>
    private static T Wait<T>(Func<Task<T>> work) => Task.Run(work).GetAwaiter().GetResult();

    private static T Guard<T>(string name, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (NotSupportedException error)
        {
            throw new IntervalFdaException($"Cannot read {name}: it has a type or an encoding that is not offered, " +
                "such as 16-bit numbers. Write it again without that, or as CSV.", error);
        }
        catch (Exception error) when (error is not (IntervalFdaException or OperationCanceledException))
        {
            // A damaged file fails in the footer, a page or a codec, each with exceptions of its own.
            throw new IntervalFdaException($"Cannot read {name}: it is a Parquet file that is damaged or cut short. " +
                "Fetch or write it again.", error);
        }
    }

    private static T?[] Values<T>(ParquetRowGroupReader rows, DataField field)
        where T : struct => Wait(async () =>
    {
        var values = new T?[rows.RowCount];
        if (field.IsNullable)
        {
            await rows.ReadAsync<T>(field, values);
            return values;
        }
        var required = new T[rows.RowCount];
        await rows.ReadAsync<T>(field, required);
        return Array.ConvertAll(required, value => (T?)value);
    });

    private static ParquetColumn Numbers<T>(
        ParquetRowGroupReader rows, DataField field, Func<T, double> number, CellKind kind = CellKind.Number)
        where T : struct =>
        new(kind, Array.ConvertAll(Values<T>(rows, field), x => x is null ? double.NaN : number(x.Value)), []);

    /// <summary>Rows of one id follow each other, and share its bytes.</summary>
    private static ParquetColumn Texts(string?[] texts)
    {
        byte[]?[] cells = new byte[texts.Length][];
        for (int row = 0; row < cells.Length; row++)
        {
            bool isRepeated = row > 0 && texts[row] == texts[row - 1];
            cells[row] = isRepeated ? cells[row - 1] : texts[row] is { } text ? Cell.Of(text).Bytes : null;
        }
        return new(CellKind.Text, [], cells);
    }

    private static string?[] Strings(ParquetRowGroupReader rows, DataField field) => Wait(async () =>
    {
        if (field.ClrType == typeof(ReadOnlyMemory<byte>))
        {
            byte[]?[] bytes = new byte[rows.RowCount][];
            await rows.ReadAsync(field, bytes);
            return Array.ConvertAll(bytes, cell => cell is null ? null : Encoding.UTF8.GetString(cell));
        }
        string?[] texts = new string[rows.RowCount];
        await rows.ReadAsync(field, texts);
        return texts;
    });

    private void CheckSize(double rows, double bytes)
    {
        if (rows >= TableLimits.Rows || fields.Length > TableLimits.Columns || bytes > TableLimits.UnpackedBytes)
        {
            throw new IntervalFdaException($"{name} is past the limits of {TableLimits.Rows} rows, " +
                $"{TableLimits.Columns} columns or {TableLimits.UnpackedBytes >> 30} GB unpacked. Split the file.");
        }
    }

    private ParquetColumn Read(ParquetRowGroupReader rows, DataField field)
    {
        var type = field.ClrType;
        if (TicksOfUnit(field) is { } ticks)
        {
            double Clock(long count) => Math.Round(count * ticks / TimeSpan.TicksPerMillisecond);
            return type == typeof(int)
                ? Numbers<int>(rows, field, count => Clock(count), CellKind.Clock)
                : Numbers<long>(rows, field, Clock, CellKind.Clock);
        }
        return Type.GetTypeCode(type) switch
        {
            TypeCode.Double => Numbers<double>(rows, field, x => x),
            TypeCode.Single => Numbers<float>(rows, field, x => x),
            TypeCode.Decimal => Numbers<decimal>(rows, field, x => (double)x),
            TypeCode.SByte => Numbers<sbyte>(rows, field, x => x),
            TypeCode.Byte => Numbers<byte>(rows, field, x => x),
            TypeCode.Int16 => Numbers<short>(rows, field, x => x),
            TypeCode.UInt16 => Numbers<ushort>(rows, field, x => x),
            TypeCode.Int32 => Numbers<int>(rows, field, x => x),
            TypeCode.UInt32 => Numbers<uint>(rows, field, x => x),
            TypeCode.Int64 => Wholes(Values<long>(rows, field), x => x),
            TypeCode.UInt64 => Wholes(Values<ulong>(rows, field), x => x),
            TypeCode.Boolean => Texts(Array.ConvertAll(Values<bool>(rows, field), x => x?.ToString())),
            TypeCode.DateTime => Dates(rows, field),
            _ when type == typeof(Guid) => Texts(Array.ConvertAll(Values<Guid>(rows, field), x => x?.ToString())),
            _ when type == typeof(ReadOnlyMemory<char>) || type == typeof(ReadOnlyMemory<byte>) =>
                Texts(Strings(rows, field)),
            _ => Texts([.. Enumerable.Repeat($"<{type.Name}>", (int)rows.RowCount)]),
        };
    }

    /// <summary>Ids too long for a double would run together, so they keep their digits.</summary>
    private static ParquetColumn Wholes<T>(T?[] values, Func<T, double> number)
        where T : struct
    {
        double[] numbers = Array.ConvertAll(values, x => x is null ? double.NaN : number(x.Value));
        return Array.Exists(numbers, x => Math.Abs(x) >= 1e15)
            ? Texts(Array.ConvertAll(values, x => x is null ? null : FormattableString.Invariant($"{x}")))
            : new(CellKind.Number, numbers, []);
    }

    /// <summary>For a time of day or a duration, the length of its unit.</summary>
    private double? TicksOfUnit(DataField field) => (field as TimeDataField)?.Precision switch
    {
        TimeUnitPrecision.Millis => TimeSpan.TicksPerMillisecond,
        TimeUnitPrecision.Micros => TimeSpan.TicksPerMicrosecond,
        TimeUnitPrecision.Nanos => 0.01,
        _ => field.ClrType == typeof(long) ? types.TicksOfDuration(field.Name) : null,
    };

    /// <summary>A moment with a zone is stored in UTC, and is read on its own clock, as from text.</summary>
    private ParquetColumn Dates(ParquetRowGroupReader rows, DataField field)
    {
        bool hasZone = field is DateTimeDataField { IsAdjustedToUTC: true, DateTimeFormat: not DateTimeFormat.Date };
        var zone = hasZone ? types.Zone(field.Name, name, log) : null;
        DateTime OnClock(DateTime date) => zone is null
            ? date
            : TimeZoneInfo.ConvertTimeFromUtc(DateTime.SpecifyKind(date, DateTimeKind.Utc), zone);
        return Numbers<DateTime>(rows, field, date => Cell.Of(OnClock(date)).Value, CellKind.Moment);
    }
}
