using IntervalFda.Files;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Says on which day of the week a point falls, where that differs between curves: in days, and in months or years of
/// days. In a week, each point has its own day already.
/// </summary>
/// <param name="Open">The days that occur in the training data, from Monday on.</param>
/// <param name="Months">How many a period has: 1, 12, or 0 for a day.</param>
internal sealed record Weekdays(DayOfWeek[] Open, int Months)
{
    public const int InWeek = 7;

    private const int ShortestMonth = 28, LongestMonth = 31, InYear = 12, LongestYear = 366, FirstOfMarch = 60;

    public bool SpansDays => Months > 0;

    /// <summary>Null if the curves have no such days.</summary>
    public static Weekdays? Learn(IntervalCurves response)
    {
        DateOnly[] starts = [.. response.Dates?.Distinct().Order() ?? Enumerable.Empty<DateOnly>()];
        if (starts.Length < 2 || MonthsOf(starts, response.Times) is not { } months)
        {
            return null;
        }
        var calendar = new Weekdays([], months);
        var open = new HashSet<DayOfWeek>();
        for (int i = 0; i < response.Count && open.Count < InWeek; i++)
        {
            var observed = response.Times.Where((_, j) => !double.IsNaN(response.Lower[i, j]));
            open.UnionWith(observed.Select(time => calendar.At(response.Dates![i], time)));
        }
        return calendar with { Open = [.. open.OrderBy(day => ((int)day + InWeek - 1) % InWeek)] };
    }

    public static Weekdays Read(FieldReader file)
    {
        var weekdays = new Weekdays(file.List(() => (DayOfWeek)file.Int(0, InWeek - 1)), file.Int(0, InYear));
        file.Require(weekdays.Open.Length > 0, "its days of the week");
        return weekdays;
    }

    public void Write(FieldWriter file)
    {
        file.List(Open, day => file.Int((int)day));
        file.Int(Months);
    }

    /// <summary>Of a time in the period that has this start. A year's times pass over 29 February.</summary>
    public DayOfWeek At(DateOnly start, double time)
    {
        bool followsLeapDay = Months == InYear && time >= FirstOfMarch && DateTime.IsLeapYear(start.Year);
        int later = !SpansDays ? 0 : followsLeapDay ? (int)time : (int)time - 1;
        return (DayOfWeek)(((int)start.DayOfWeek + later) % InWeek);
    }

    /// <summary>The start of an earlier period. Where weekends are closed, Friday comes before Monday.</summary>
    public DateOnly Earlier(DateOnly start, int periods)
    {
        if (SpansDays)
        {
            return start.AddMonths(-periods * Months);
        }
        for (int left = periods; left > 0 && start > DateOnly.MinValue; left -= Open.Contains(start.DayOfWeek) ? 1 : 0)
        {
            start = start.AddDays(-1);
        }
        return start;
    }

    private static int? MonthsOf(DateOnly[] starts, double[] grid)
    {
        if (starts.Zip(starts.Skip(1)).Any(pair => pair.Second.DayNumber - pair.First.DayNumber < InWeek))
        {
            return 0;
        }
        bool hasMostDays = grid[0] >= 1 && 2 * grid.Length > grid[^1] && starts.All(start => start.Day == 1);
        return !hasMostDays ? null : (int)grid[^1] switch
        {
            >= ShortestMonth and <= LongestMonth => 1,
            > LongestMonth and <= LongestYear when starts.All(start => start.Month == 1) => InYear,
            _ => null,
        };
    }
}
