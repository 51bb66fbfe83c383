using IntervalFda.Curves;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda.Evaluations;

/// <summary>Where a backtest refits.</summary>
internal static class ForwardSteps
{
    /// <summary>Steps of about as many periods each.</summary>
    public static Split[] Even(IntervalCurves response, int steps, DateOnly? from)
    {
        ThrowIf(steps < 1, $"There are {steps} steps. Give 1 or more (--forward).");
        if (from is not { } start)
        {
            return Split.Forward(response.TimeOrder(), steps);
        }
        var dates = DatesOf(response, "--from");
        CheckStart(dates, start);
        return Split.Forward(Numbers(dates), steps, start.DayNumber);
    }

    /// <summary>A step for each year or month in which a curve begins.</summary>
    /// <param name="response">The curves.</param>
    /// <param name="unit">"year" or "month".</param>
    /// <param name="number">Tells a date's year or month from the others.</param>
    /// <param name="from">The start, if it is given.</param>
    public static Split[] ByCalendar(IntervalCurves response, string unit, Func<DateOnly, int> number, DateOnly? from)
    {
        var dates = DatesOf(response, $"--forward {unit}");
        int[] days = Numbers(dates);
        int[] Starts(IEnumerable<DateOnly> some) => Numbers(some.Order().DistinctBy(number));
        if (from is { } start)
        {
            CheckStart(dates, start);
            return Split.Steps(days, Starts(dates.Where(date => date >= start)));
        }
        int[] starts = Starts(dates)[1..];
        ThrowIf(starts.Length == 0,
            $"All curves of '{response.Name}' begin in one {unit}, so none can be predicted from an earlier one.",
            $"Take shorter steps (--forward), or give the first day to predict (--from).");
        int middle = Math.Min(Split.LaterHalf(days)[0], starts[^1]);
        return Split.Steps(days, Array.FindAll(starts, day => day >= middle));
    }

    private static IReadOnlyList<DateOnly> DatesOf(IntervalCurves response, string option) => response.Dates ??
        throw new InvalidOptionException($"{option} needs dated curves, and '{response.Name}' has no dates. " +
            "Cut a dated series into curves (--period), or give just a number of steps (--forward 10).");

    private static void CheckStart(IReadOnlyList<DateOnly> dates, DateOnly start)
    {
        ThrowIf(dates.Max() < start,
            $"No curve begins on or after {start:yyyy-MM-dd}: the last begins on {dates.Max():yyyy-MM-dd}.",
            $"Give an earlier day (--from).");
        ThrowIf(dates.Count(date => date < start) < Split.FewestBeforeStep,
            $"Fewer than {Split.FewestBeforeStep} curves begin before {start:yyyy-MM-dd}, which is too few to fit:",
            $"the first begins on {dates.Min():yyyy-MM-dd}. Give a later day (--from).");
    }

    private static int[] Numbers(IEnumerable<DateOnly> dates) => [.. dates.Select(date => date.DayNumber)];
}
