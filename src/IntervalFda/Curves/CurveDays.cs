namespace IntervalFda.Curves;

/// <summary>
/// Says on which day a point of a dated curve falls. Times are days of the period, from 1, where dates are at least a
/// week apart and the grid fits between them. Any other curve, such as one over the hours, lies wholly on its date.
/// </summary>
internal sealed class CurveDays
{
    /// <summary>February may be the only step between dates, and is 3 days short of the longest month.</summary>
    private const int Slack = 3;
    private const int Week = 7, LongestMonth = 31, FirstOfMarch = 60;

    private readonly double[] grid;
    private readonly bool spansDays, skipsLeapDay;

    /// <summary>The curves must have dates.</summary>
    public CurveDays(IntervalCurves curves)
    {
        grid = curves.Times;
        int[] days = [.. curves.Dates!.Select(date => date.DayNumber).Distinct().Order()];
        int shortest = days.Skip(1).Zip(days, (next, day) => next - day).DefaultIfEmpty(365).Min();
        spansDays = shortest >= Week && grid[0] >= 1 && grid[^1] < shortest + Slack + 1;
        skipsLeapDay = grid[^1] >= LongestMonth + 1 && curves.Dates!.All(date => date.DayOfYear == 1);
    }

    /// <summary>The day of a point of the curve that has this date.</summary>
    public DateOnly Day(DateOnly date, int point)
    {
        if (!spansDays)
        {
            return date;
        }
        int day = (int)grid[point];
        bool followsLeapDay = skipsLeapDay && day >= FirstOfMarch && DateTime.IsLeapYear(date.Year);
        int number = date.DayNumber + (followsLeapDay ? day : day - 1);
        return DateOnly.FromDayNumber(Math.Min(number, DateOnly.MaxValue.DayNumber));
    }

    /// <summary>A number that points share if they fall at the same time of their days.</summary>
    public int TimeOfDay(int point) => spansDays ? (int)(24 * (grid[point] % 1) + 1e-6) : point;
}
