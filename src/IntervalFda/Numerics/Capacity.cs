using static System.FormattableString;

namespace IntervalFda.Numerics;

/// <summary>The stated limits on a job's size. Past them a job is refused before it allocates.</summary>
internal static class Capacity
{
    public const int BasisSize = 500;
    public const int DesignColumns = 4000;
    public const int Resamples = 2_000_000_000;
    public const int Keep = 10_000_000;
    public const int Horizon = 1000;
    public const int Bootstrap = 100_000;

    /// <summary>Refuses a linear method's design that is past a limit.</summary>
    public static void RequireDesign(int curves, int columns)
    {
        string remedy = $"Lower the basis size ({Opt.BasisSize}), or drop predictors.";
        if (columns > DesignColumns)
        {
            throw new IntervalFdaException(
                DiagnosticCode.TooLarge.Tag() +
                $"The design has {columns} columns, and the limit is {DesignColumns}. {remedy}");
        }
        Require(12.0 * curves * columns, "The design", remedy);
    }

    /// <summary>
    /// Refuses an array of this many numbers if it cannot exist or would take over half of the memory.
    /// </summary>
    public static void Require(double numbers, string what, string remedy)
    {
        double available = Math.Min(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2.0, 8.0 * Array.MaxLength);
        if (8 * numbers > available)
        {
            throw new IntervalFdaException(
                DiagnosticCode.TooLarge.Tag() +
                Invariant($"{what} would take {8e-9 * numbers:0.0#} GB, ") +
                Invariant($"and the limit here is {1e-9 * available:0.0#} GB. {remedy}"));
        }
    }
}
