using System.Globalization;
using System.Numerics;
using IntervalFda.Tables.Text;
using Parquet.Meta;

namespace IntervalFda.Tables.Sources;

/// <summary>
/// What the stored integers or bytes of a column mean. Parquet.Net's own conversions fail on delta encoding, long
/// decimals and 16-bit numbers, so it is asked only for the stored values.
/// </summary>
internal sealed class ParquetType(SchemaElement column, ArrowSchema arrow)
{
    private readonly LogicalType? logical = column.LogicalType;
    private readonly ConvertedType? converted = column.ConvertedType;

    public bool IsUnsigned => logical?.INTEGER is { IsSigned: false } ||
        converted is ConvertedType.UINT_32 or ConvertedType.UINT_64;

    private int? Scale => logical?.DECIMAL?.Scale ?? (converted == ConvertedType.DECIMAL ? column.Scale ?? 0 : null);

    /// <summary>Null for plain integers.</summary>
    public (CellKind Kind, Func<long, double> Value)? OfIntegers()
    {
        if (Scale is { } scale)
        {
            double unit = Math.Pow(10, scale);
            return scale == 0 ? null : (CellKind.Number, x => Math.Abs((double)x) < 1e15 ? x / unit : Decimal(x));
        }
        if (logical?.DATE is not null || converted == ConvertedType.DATE)
        {
            return (CellKind.Moment, days => Cell.Of(DateTime.UnixEpoch.AddDays(days)).Value);
        }
        long? stamp = Units(logical?.TIMESTAMP?.Unit, ConvertedType.TIMESTAMP_MILLIS, ConvertedType.TIMESTAMP_MICROS);
        if (stamp is { } units)
        {
            return (CellKind.Moment, x => Cell.Of(DateTime.UnixEpoch.AddMilliseconds(Milliseconds(x, units))).Value);
        }
        long? clock = Units(logical?.TIME?.Unit, ConvertedType.TIME_MILLIS, ConvertedType.TIME_MICROS);
        if ((clock ?? arrow.UnitsOfDuration(column.Name)) is { } perSecond)
        {
            return (CellKind.Clock, x => Milliseconds(x, perSecond));
        }
        if (arrow.Frequency(column.Name) is not { } frequency)
        {
            return null;
        }
        var start = PandasPeriods.Starts(frequency) ?? throw new NotSupportedException($"periods of '{frequency}'");
        return (CellKind.Moment, x => Cell.Of(start(x)).Value);
    }

    /// <summary>A cell that is stored as bytes.</summary>
    public Cell OfBytes(ReadOnlySpan<byte> bytes) => (Scale, logical) switch
    {
        (0, _) => Cell.Of(new BigInteger(bytes, isBigEndian: true).ToString(CultureInfo.InvariantCulture)),
        (not null, _) => Cell.Of(Decimal(new BigInteger(bytes, isBigEndian: true))),
        (_, { UUID: not null }) => Cell.Of(new Guid(bytes, bigEndian: true).ToString()),
        // The library does not know the name of this type, and leaves it empty.
        (_, { STRING: null }) when column.TypeLength == 2 => Cell.Of((double)BitConverter.ToHalf(bytes)),
        _ => Cell.Of(System.Text.Encoding.UTF8.GetString(bytes)),
    };

    /// <summary>The name of the zone of moments that are stored in UTC; null if they have none.</summary>
    public byte[]? Zone() => arrow.Zone(column.Name) is not [_, ..] name ? null
        : Zones.Named(name) is null ? throw new NotSupportedException($"the unknown zone '{name}'")
        : System.Text.Encoding.UTF8.GetBytes(name);

    private static double Milliseconds(long count, long perSecond) => Math.Round(count * (1000.0 / perSecond));

    private double Decimal(BigInteger digits) =>
        double.Parse(FormattableString.Invariant($"{digits}e{-Scale}"), CultureInfo.InvariantCulture);

    /// <summary>How many of a time's units make a second, by its type's newer or older name.</summary>
    private long? Units(Parquet.Meta.TimeUnit? unit, ConvertedType millis, ConvertedType micros) =>
        unit?.MILLIS is not null || converted == millis ? 1000
        : unit?.MICROS is not null || converted == micros ? 1_000_000
        : unit is null ? null : 1_000_000_000;
}
