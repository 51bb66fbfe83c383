namespace IntervalFda.Tables;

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
