namespace IntervalFda.Compute;

/// <summary>
/// A system is solved by elimination if all its eigenvalues are proved to exceed both a share of the largest and a
/// fixed amount. The rest need the generalised inverse, in double precision.
/// </summary>
internal readonly record struct RankRule(double Relative, double Absolute)
{
    /// <summary>Stands for the rank of a system that was not solved.</summary>
    public const int Unproven = -1;
}
