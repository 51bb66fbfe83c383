namespace IntervalFda;

/// <summary>What a dynamic model was fitted to.</summary>
/// <param name="From">The time of the first value.</param>
/// <param name="To">That of the last.</param>
/// <param name="Values">How many there were, in all series.</param>
/// <param name="MeanAbsoluteError">That of their limits, each from the end of the period before. It flatters.</param>
public sealed record DynamicTraining(DateTime From, DateTime To, long Values, double MeanAbsoluteError);

/// <summary>How far a dynamic model has followed one series.</summary>
/// <param name="Key">The series; empty if there is only one.</param>
/// <param name="Last">The time of its last value.</param>
/// <param name="Values">How many values it has had.</param>
public sealed record SeriesProgress(string Key, DateTime Last, long Values);

/// <summary>What varies along a <see cref="UsualCurve"/>.</summary>
public enum UsualKind
{
    /// <summary>The hour of the day, on weekdays or at weekends.</summary>
    Day,

    /// <summary>The day of the week, with 1 for Monday.</summary>
    Week,

    /// <summary>The month, with 1 for January.</summary>
    Year,

    /// <summary>A predictor's value, when it has lasted for some time.</summary>
    Number,

    /// <summary>The level of a factor, or the value of a flag.</summary>
    Levels,
}

/// <summary>The usual limits of a series as one thing varies, with all else as it commonly is.</summary>
/// <param name="Kind">What varies.</param>
/// <param name="Name">The predictor, or "weekdays", "weekends", "week" or "year".</param>
/// <param name="Points">In ascending order.</param>
public sealed record UsualCurve(UsualKind Kind, string Name, IReadOnlyList<UsualPoint> Points);

/// <summary>A point of a <see cref="UsualCurve"/>.</summary>
/// <param name="At">What varies, as a number.</param>
/// <param name="Label">The same in words, such as "07:30" or "Monday".</param>
/// <param name="Lower">The usual lower limit, in the response's units.</param>
/// <param name="Upper">The usual upper limit.</param>
public readonly record struct UsualPoint(double At, string Label, double Lower, double Upper);
