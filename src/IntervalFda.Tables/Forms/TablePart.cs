using IntervalFda.Tables.Columns;

namespace IntervalFda.Tables.Forms;

/// <summary>The points that one table gave, from <paramref name="First"/> to before <paramref name="End"/>.</summary>
internal sealed record TablePart(Table Table, int First, int End)
{
    /// <summary>Whether any of its stamps is an instant.</summary>
    public bool HasOffsets { get; init; }

    /// <summary>The zone that its format names.</summary>
    public ClockZone? Zone { get; init; }
}
