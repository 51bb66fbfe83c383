using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Files;

namespace IntervalFda.Estimators;

/// <summary>One method: it makes a fit from a design, or from a file.</summary>
internal interface IEstimator
{
    MethodTraits Traits { get; }

    /// <summary>The work that it will give the back end, as far as that is known before the bases are.</summary>
    Workload Workload(IntervalData data, FitOptions options);

    /// <summary>Whether an evaluation of this many rounds tries it without being asked to.</summary>
    bool IsAffordable(Design design, FitOptions options, int rounds) => true;

    /// <summary>Settles whatever the options leave open, and fits.</summary>
    MethodFit Fit(Design design, FitOptions options, Job job);

    /// <summary>Reads what <see cref="MethodFit.Write"/> wrote.</summary>
    MethodFit Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int curves);
}

/// <summary>What the rest of the code may know of a method.</summary>
internal sealed record MethodTraits(Method Method, string Name, Abilities Abilities)
{
    /// <summary>Or groups, where there are any.</summary>
    public int FewestCurves { get; init; } = 2;

    public bool Takes(Abilities wanted) => Abilities.HasFlag(wanted);
}

/// <summary>What a method takes, beyond scalar intervals and the options that all methods share.</summary>
[Flags]
internal enum Abilities
{
    None = 0,
    Curves = 1,
    Penalty = 2,

    /// <summary>PCR, PLS and robust fits.</summary>
    Solvers = 4,

    /// <summary>It resamples, and takes the options for that.</summary>
    Tolerance = 8,

    /// <summary>Curves as they were observed, with no basis and no filling, and a choice among kinds of term.</summary>
    Terms = 16,

    /// <summary>It smooths curves with the bases that the options give.</summary>
    Bases = 64,

    /// <summary>Its confidence intervals hold the true β.</summary>
    Intervals = 128,
}
