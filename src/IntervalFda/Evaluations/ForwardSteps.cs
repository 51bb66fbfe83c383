using IntervalFda.Curves;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda.Evaluations;

/// <summary>Where a backtest refits.</summary>
internal static class ForwardSteps
{
    /// <summary>Steps of about as many periods each.</summary>
    public static TimeStep[] Even(IntervalCurves response, int steps, DateOnly? from)
    {
        ThrowIf(steps < 1, $"There are {steps} steps. Give 1 or more ({Opt.Forward}).");
        if (from is not { } start)
        {
            var moments = response.Moments();
            return Split.Steps(moments, Split.EvenStarts(Split.LaterHalf(moments), steps));
        }
        var days = DaysOf(response, Opt.From);
        CheckStart(Noun(response), days, start);
        int[] starts = Split.EvenStarts([.. days.Where(day => day >= start.DayNumber).Distinct().Order()], steps);
        return Split.Steps(days, [start.DayNumber, .. starts[1..]]);
    }

    /// <summary>A step for each year or month, whether or not a curve begins in it.</summary>
    /// <param name="response">The curves.</param>
    /// <param name="unit">"year" or "month".</param>
    /// <param name="firstDay">Gives the first day of a date's year or month.</param>
    /// <param name="from">The start, if it is given.</param>
    public static TimeStep[] ByCalendar(
        IntervalCurves response, string unit, Func<DateOnly, DateOnly> firstDay, DateOnly? from)
    {
        var days = DaysOf(response, Opt.Forward.Of(unit));
        DateOnly FirstDay(int day) => firstDay(DateOnly.FromDayNumber(day));
        if (from is { } given)
        {
            CheckStart(Noun(response), days, given);
        }
        int start = (from ?? FirstDay(UsualStart())).DayNumber;
        return Split.Steps(days, [.. Enumerable.Range(start, days.Max() - start + 1).DistinctBy(FirstDay)]);

        int UsualStart()
        {
            int[] openers = [.. response.Moments().Order().DistinctBy(FirstDay).Skip(1)];
            ThrowIf(openers.Length == 0,
                $"All {Noun(response)}s of '{response.Name}' begin in one {unit}, so none can be predicted from an",
                $"earlier one. Take shorter steps ({Opt.Forward}), or give the first day to predict ({Opt.From}).");
            int middle = Split.LaterHalf(response.Moments())[0];
            return openers.FirstOrDefault(day => day >= middle, openers[^1]);
        }
    }

    /// <summary>A round for each step. A table is read again for each, so that no later row has a say in it.</summary>
    public static Rounds ToRounds(IntervalData data, TimeStep[] steps)
    {
        if (steps.Length == 0)
        {
            throw new IntervalFdaException(
                $"No period has {Split.FewestBeforeStep} curves before it, so there is nothing to test forward in " +
                $"time. Give a longer series, or split at random ({Opt.Splits}).");
        }
        var (response, moments) = (data.Response, data.Response.Moments());
        Round Make(int number)
        {
            var round = response.Table is { } table && table.Gave(data)
                ? table.Reread(data, steps[number])
                : Round.Of(data, Split.At(moments, steps[number]));
            ThrowIf(round.Train.Response.Count < Split.FewestBeforeStep,
                $"Step {number + 1} has fewer than {Split.FewestBeforeStep} whole curves before it, which is too few",
                $"to fit. Begin the steps later ({Opt.From}).");
            return round;
        }

        double[,] tested = response.Lower.Rows(Split.At(moments, steps[0] with { Until = int.MaxValue }).Test);
        return new(steps.Length, Make, LossUnits.Periods(response))
        {
            PointsInSteps = tested.Length - Gaps.Count(tested),
        };
    }

    /// <summary>The first day of each curve. A step may use a table's curves that the whole of it leaves out.</summary>
    private static IReadOnlyList<int> DaysOf(IntervalCurves response, Mention option)
    {
        ThrowIf(response.Days() is null, $"{option} needs dated curves, and '{response.Name}' has no dates.",
            $"Cut a dated series into curves ({Opt.Period}), or give just a number of steps ({Opt.Forward:10}).");
        return response.Table?.Moments ?? response.Moments();
    }

    /// <summary>The rows of series are dated by their periods.</summary>
    private static string Noun(IntervalCurves response) => response.Stamps is null ? "curve" : "period";

    private static void CheckStart(string noun, IReadOnlyList<int> days, DateOnly start)
    {
        var (first, last) = (DateOnly.FromDayNumber(days.Min()), DateOnly.FromDayNumber(days.Max()));
        ThrowIf(last < start,
            $"No {noun} begins on or after {start:yyyy-MM-dd}: the last begins on {last:yyyy-MM-dd}.",
            $"Give an earlier day ({Opt.From}){(noun is "period" ? $", or a shorter period ({Opt.Period})" : "")}.");
        ThrowIf(days.Count(day => day < start.DayNumber) < Split.FewestBeforeStep,
            $"Fewer than {Split.FewestBeforeStep} {noun}s begin before {start:yyyy-MM-dd}, which is too few to fit:",
            $"the first begins on {first:yyyy-MM-dd}. Give a later day ({Opt.From}).");
    }
}
