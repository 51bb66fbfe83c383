using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>
/// Leaves out a weekend's row among working days. It would give every week another day, made up from that one row.
/// </summary>
internal static class StrayWeekends
{
    private const int FewestWeeks = 6, FewestUsualDays = 4, WeeksPerStray = 20;

    public static void LeaveOut(RaggedCurves raw, ReadLog log)
    {
        var variables = raw.Predictors.Prepend(raw.Response).OfType<Observations>().Distinct();
        foreach (var readings in variables.Where(readings => !readings.IsFactor))
        {
            bool[] isStray = StrayDays(readings, raw.Keys);
            if (isStray.Contains(true))
            {
                LeaveOut(readings, isStray, raw, log);
            }
        }
    }

    /// <summary>For each day from the week's first, whether it is of a weekend and hardly any week has it.</summary>
    private static bool[] StrayDays(Observations readings, CurveKeys keys)
    {
        // A bit for each day that any series has in that week.
        var daysOfWeek = new Dictionary<int, int>();
        for (int curve = 0; curve < keys.Count; curve++)
        {
            int days = 0;
            foreach (int point in readings.Points.Of(curve))
            {
                days |= double.IsNaN(readings.Lower[point]) ? 0 : 1 << Day(readings, point);
            }
            daysOfWeek[keys.PeriodOf(curve)] = daysOfWeek.GetValueOrDefault(keys.PeriodOf(curve)) | days;
        }
        int[] weeks =
            Array.ConvertAll(Arrays.Indices(7), day => daysOfWeek.Values.Count(days => (days >> day) % 2 == 1));
        int most = weeks.Max();
        if (most < FewestWeeks || weeks.Count(count => 2 * count >= most) < FewestUsualDays)
        {
            return [];
        }
        var first = DateOnly.FromDayNumber(keys.Calendar!.Start(keys.PeriodOf(0)));
        bool IsWeekend(int day) =>
            first.AddDays(day).DayOfWeek is DayOfWeek.Friday or DayOfWeek.Saturday or DayOfWeek.Sunday;
        int few = Math.Max(1, most / WeeksPerStray);
        return Array.ConvertAll(Arrays.Indices(7), day => IsWeekend(day) && weeks[day] > 0 && weeks[day] <= few);
    }

    private static int Day(Observations readings, int point) => (int)readings.Points.Times[point] - 1;

    private static void LeaveOut(Observations readings, bool[] isStray, RaggedCurves raw, ReadLog log)
    {
        var names = new List<string>();
        string? first = null;
        for (int curve = 0; curve < raw.Keys.Count; curve++)
        {
            foreach (int point in readings.Points.Of(curve))
            {
                if (isStray[Day(readings, point)] && !double.IsNaN(readings.Lower[point]))
                {
                    long moment = raw.Keys.Calendar!.Moment(raw.Keys.PeriodOf(curve), readings.Points.Times[point]);
                    names.Add(string.Join(' ', [.. raw.Keys.Id(curve), Phrases.Time(PeriodCalendar.DateOf(moment))]));
                    first ??= readings.Place(point, 0);
                    readings.Clear(point);
                }
            }
        }
        log.Warn($"'{readings.Name}': left out {Phrases.Count(names.Count, "stray row")} on a day that hardly any " +
            $"other week has: {Phrases.List(names)}. The first is in {first}.");
    }
}
