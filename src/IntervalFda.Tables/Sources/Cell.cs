using System.Text;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Sources;

internal enum CellKind : byte
{
    /// <summary>Text that is still to be understood, as all of a CSV file is. An empty cell is empty text.</summary>
    Text,

    Number,

    /// <summary>
    /// A date, perhaps with a time of day, in milliseconds from the year 1. If its bytes name a zone, it is in UTC.
    /// </summary>
    Moment,

    /// <summary>A time of day, in milliseconds.</summary>
    Clock,

    /// <summary>A value that cannot be had, such as a formula's that was never saved. Its bytes say why.</summary>
    Unreadable,
}

/// <summary>A cell of a format that has types.</summary>
internal readonly record struct Cell(CellKind Kind, double Value, byte[]? Bytes = null)
{
    /// <summary>The cell as text, for names and messages.</summary>
    public ReadOnlySpan<byte> Spelling => Kind == CellKind.Text ? Bytes : Encoding.ASCII.GetBytes(Spell());

    /// <summary>The zone of a moment, if it has one.</summary>
    public ClockZone? Zone => Bytes is null ? null : Zones.Named(Encoding.UTF8.GetString(Bytes));

    public static Cell Of(string text) => new(CellKind.Text, 0, Encoding.UTF8.GetBytes(text.Trim()));

    /// <summary>NaN is a gap.</summary>
    public static Cell Of(double number) => double.IsNaN(number) ? default : new(CellKind.Number, number);

    public static Cell Of(DateTime date) => new(CellKind.Moment, Milliseconds(date.Ticks));

    public static Cell Of(TimeSpan clock) => new(CellKind.Clock, Milliseconds(clock.Ticks));

    /// <summary>The milliseconds by which a zone is ahead of UTC at this moment.</summary>
    public long OffsetIn(ClockZone zone) =>
        zone.OffsetAt((long)Value * TimeSpan.TicksPerMillisecond) / TimeSpan.TicksPerMillisecond;

    private static long Milliseconds(long ticks) =>
        (ticks + TimeSpan.TicksPerMillisecond / 2) / TimeSpan.TicksPerMillisecond;

    private string Spell() => Kind switch
    {
        CellKind.Moment when Bytes is not null => new Cell(Kind, Value + OffsetIn(Zone!)).Spell(),
        CellKind.Moment => DateText.Format((long)Value, withClock: Value % DateText.Day != 0) ?? "9999-12-31",
        CellKind.Clock => DateText.FormatClock(Value / DateText.Hour),
        CellKind.Unreadable => "",
        _ => Phrases.Number(Value),
    };
}
