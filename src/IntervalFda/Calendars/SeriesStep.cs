using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>What the step of a series counts.</summary>
public enum TimeUnit
{
    /// <summary>Milliseconds.</summary>
    Millisecond,

    /// <summary>Seconds.</summary>
    Second,

    /// <summary>Minutes.</summary>
    Minute,

    /// <summary>Hours on the clock.</summary>
    Hour,

    /// <summary>Days.</summary>
    Day,

    /// <summary>Weeks.</summary>
    Week,

    /// <summary>Months of the calendar.</summary>
    Month,

    /// <summary>Quarters of the calendar.</summary>
    Quarter,

    /// <summary>Years of the calendar.</summary>
    Year,
}

/// <summary>The distance from one time of a series to the next, such as 15 minutes or 1 quarter.</summary>
/// <param name="Count">How many units.</param>
/// <param name="Unit">The unit.</param>
public readonly record struct SeriesStep(int Count, TimeUnit Unit)
{
    /// <summary>The length, which for months is their mean.</summary>
    public TimeSpan Length => TimeSpan.FromSeconds(UnitSeconds[(int)Unit]) * Count;

    /// <summary>The months in the step; 0 for a step of fixed length.</summary>
    internal int Months =>
        Count * Unit switch { TimeUnit.Month => 1, TimeUnit.Quarter => 3, TimeUnit.Year => 12, _ => 0 };

    private static ReadOnlySpan<double> UnitSeconds =>
        [0.001, 1, 60, 3600, 86_400, 604_800, 2_629_746, 7_889_238, 31_556_952];

    /// <summary>The step in words, such as "15 minutes".</summary>
    public override string ToString() => Phrases.Count(Count, Phrases.Word(Unit));

    /// <summary>A fixed length, in the largest unit that divides it.</summary>
    internal static SeriesStep OfTicks(long ticks)
    {
        var unit = TimeUnit.Week;
        long TicksOfUnit() => new SeriesStep(1, unit).Length.Ticks;
        while (unit > TimeUnit.Millisecond && ticks % TicksOfUnit() != 0)
        {
            unit--;
        }
        return new((int)(ticks / TicksOfUnit()), unit);
    }
}
