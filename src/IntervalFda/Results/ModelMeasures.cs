using IntervalFda.Numerics;

namespace IntervalFda.Results;

/// <summary>Figures that summaries derive from a model.</summary>
internal static class ModelMeasures
{
    /// <summary>By what share the chosen method's error is below the runner-up's.</summary>
    public static double Margin(this Selection selection) =>
        selection.Candidates is [var best, { Mse: > 0 } next, ..] ? 1 - best.Mse / next.Mse : 0;

    /// <summary>How long the resampling took; null for a loaded model, whose file does not say.</summary>
    public static double? Seconds(this MonteCarloSummary monteCarlo) =>
        monteCarlo.Elapsed > TimeSpan.Zero ? monteCarlo.Elapsed.TotalSeconds : null;

    /// <summary>How long a device took to start; null if none was waited for.</summary>
    public static double? StartUpSeconds(this MonteCarloSummary monteCarlo) =>
        monteCarlo.StartUp > TimeSpan.Zero ? monteCarlo.StartUp.TotalSeconds : null;

    public static double? ResamplesPerSecond(this MonteCarloSummary monteCarlo) =>
        monteCarlo.Resamples / monteCarlo.Seconds();

    /// <summary>The Monte Carlo error that another number of resamples would have had.</summary>
    public static double ErrorAt(this MonteCarloSummary monteCarlo, double resamples) =>
        monteCarlo.Error * Math.Sqrt(monteCarlo.Resamples / resamples);

    /// <summary>Whether there is an unshrunk estimate, and it differs by more than rounding.</summary>
    public static bool IsShrunk(this TermValues values) => values.Unshrunk is { } unshrunk &&
        Spans.Difference(unshrunk.Flat(), values.Estimate.Flat()) > 1e-9 * Spans.Largest(unshrunk.Flat());

    public static bool ExcludesZero(this Spread spread, int row, int column) =>
        spread.Low[row, column] > 0 || spread.High[row, column] < 0;
}
