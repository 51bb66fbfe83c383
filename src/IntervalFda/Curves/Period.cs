namespace IntervalFda;

/// <summary>The stretch of a dated series that makes one curve.</summary>
public enum Period
{
    /// <summary>Times are days of the year, 1 to 365. 29 February counts only where 28 February has no row.</summary>
    Year,

    /// <summary>Times are days of the month, 1 to 31. The days that a month lacks are gaps.</summary>
    Month,

    /// <summary>Times are days of the week, 1 to 7.</summary>
    Week,

    /// <summary>Times are hours on the clock, from 0 to under 24.</summary>
    Day,
}

/// <summary>Where weeks begin.</summary>
public enum WeekStart
{
    /// <summary>On Monday, as in ISO 8601.</summary>
    Monday,

    /// <summary>On Sunday.</summary>
    Sunday,

    /// <summary>On Saturday.</summary>
    Saturday,

    /// <summary>On 1 January and every seventh day after it. The day or two after week 52 are left out.</summary>
    January,
}
