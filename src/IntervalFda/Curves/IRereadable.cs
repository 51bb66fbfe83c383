namespace IntervalFda.Curves;

/// <summary>
/// The table that some variables were read from. Its grids, its calendar and its choice of curves come from all of its
/// rows, so a step forward in time has it read again without the later ones.
/// </summary>
internal interface IRereadable
{
    /// <summary>The <see cref="Chronology.Moments"/> of all its curves, even of those that it left out.</summary>
    IReadOnlyList<int> Moments { get; }

    /// <summary>Whether every variable is the table's own, unchanged.</summary>
    bool Gave(IntervalData data);

    /// <summary>The rows before the step as training data, and the step's rows read as those were.</summary>
    Round Reread(IntervalData data, TimeStep step);
}

/// <summary>A stretch of <see cref="Chronology.Moments"/>, which ends just before <paramref name="Until"/>.</summary>
internal readonly record struct TimeStep(int From, int Until)
{
    public bool Holds(int moment) => moment >= From && moment < Until;
}
