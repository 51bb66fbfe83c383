namespace IntervalFda;

/// <summary>One of the four curves that describe an interval-valued curve.</summary>
public enum IntervalPart
{
    /// <summary>The lower limit.</summary>
    Lower,

    /// <summary>The upper limit.</summary>
    Upper,

    /// <summary>(upper + lower) / 2.</summary>
    Centre,

    /// <summary>(upper − lower) / 2.</summary>
    HalfRange,
}
