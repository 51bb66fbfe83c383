namespace IntervalFda.Tables;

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

/// <summary>What becomes of a lower limit above its upper one.</summary>
public enum CrossedLimits
{
    /// <summary>The two change places, with a warning.</summary>
    Swap,

    /// <summary>The point is a gap, with a warning.</summary>
    Missing,

    /// <summary>The table is refused.</summary>
    Error,
}

/// <summary>What a variable's columns hold.</summary>
public enum VariableForm
{
    /// <summary>Whatever the table shows: two limits, plain numbers, or a predictor's levels.</summary>
    Auto,

    /// <summary>The levels of a factor, even if they are numbers.</summary>
    Factor,

    /// <summary>One column with a whole interval in each cell, such as [73, 83].</summary>
    Interval,

    /// <summary>The centre, and then the distance between the limits.</summary>
    CentreAndRange,

    /// <summary>The centre, and then its distance from either limit.</summary>
    CentreAndHalfRange,
}

/// <summary>The order of the parts of a date written in numbers alone.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    Dmy,

    /// <summary>Month, day, year.</summary>
    Mdy,

    /// <summary>Year, month, day.</summary>
    Ymd,
}

/// <summary>The sign between a number's whole part and its fraction.</summary>
public enum DecimalMark
{
    /// <summary>1,234.5</summary>
    Point,

    /// <summary>1.234,5</summary>
    Comma,
}
