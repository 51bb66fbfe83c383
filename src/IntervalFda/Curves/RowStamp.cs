namespace IntervalFda.Curves;

/// <summary>When a row of a series was observed, and when a backtest forecasts it.</summary>
/// <param name="Time">The row's own time.</param>
/// <param name="Cutoff">Its forecast may use the values from before this time.</param>
/// <param name="Known">How many values of its series those are.</param>
/// <param name="Origin">The time of the last of them, if there is any.</param>
internal readonly record struct RowStamp(DateTime Time, DateTime Cutoff, int Known, DateTime Origin);
