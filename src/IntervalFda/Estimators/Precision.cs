using System.Diagnostics.CodeAnalysis;

namespace IntervalFda;

/// <summary>The numbers in which MCM's resamples are made.</summary>
[SuppressMessage("Naming", "CA1720:Identifier contains type name", Justification = "These are the precisions' names.")]
public enum Precision
{
    /// <summary>64 bits throughout.</summary>
    Double,

    /// <summary>
    /// The same draws, with each fit in 32 bits and the sums over fits in 64. Predictions stay within 1e-4 of their
    /// standard deviation of those in double precision: where they would not, the fit is made in that, with a warning.
    /// </summary>
    Single,

    /// <summary>
    /// Single while its error is under a tenth of the Monte Carlo error, and otherwise double, with no warning.
    /// </summary>
    Auto,
}
