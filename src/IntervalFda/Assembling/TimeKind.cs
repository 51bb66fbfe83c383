namespace IntervalFda.Assembling;

/// <summary>What a table's times are.</summary>
internal enum TimeKind
{
    /// <summary>Numbers, or names of months or weekdays, which count from 1.</summary>
    Number,

    /// <summary>Times of day, which count in hours.</summary>
    Clock,

    /// <summary>Dates, which count in days from 1970-01-01 unless a period cuts them.</summary>
    Date,
}
