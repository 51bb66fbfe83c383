namespace IntervalFda.Tables;

/// <summary>
/// Deals with rows that have no place of their own in a curve. The calendar excuses a few: leap days, the days after
/// week 52 and the hour that repeats when clocks go back. Any other is an error.
/// </summary>
internal sealed class Repeats(Table table, CurveKeys keys, Points points, Chunks<int> lines, ReadJob job)
{
    private readonly HashSet<int> onLeapDays = [];
    private readonly HashSet<(int Curve, double Time)> repeated = [];
    private int afterWeeks, leapRows, firstRepeat;

    /// <summary>Adds the current row to the curve of its period; false if it is in none.</summary>
    public bool TryAddDated(int id, long moment)
    {
        if (!keys.Calendar!.TryPlace(moment, out int period, out double time))
        {
            afterWeeks++;
            return false;
        }
        if (time is >= 59 and < 60 && PeriodCalendar.IsLeapDay(moment))
        {
            onLeapDays.Add(points.Count);
        }
        points.Add(keys.Take(id, period), time);
        return true;
    }

    public void Arrange()
    {
        points.Arrange(keys.Count, Choose);
        job.WarnOfRows(table.Name, afterWeeks, PeriodCalendar.AfterWeeks);
        job.WarnOfRows(table.Name, leapRows, "29 February, so that every year has 365 days");
        job.WarnOfRows(table.Name, repeated.Count,
            $"the hour that repeats when clocks go back, first row {firstRepeat}");
    }

    private int Choose(int earlier, int later)
    {
        var (curve, time) = (points.CurveOf(later), points.Times[later]);
        if (onLeapDays.Contains(earlier) != onLeapDays.Contains(later))
        {
            leapRows++;
            return onLeapDays.Contains(earlier) ? later : earlier;
        }
        if (keys.TimeKind == TimeKind.Date && PeriodCalendar.MayRepeat(keys.Moment(curve, time)) &&
            repeated.Add((curve, time)))
        {
            firstRepeat = repeated.Count == 1 ? lines[later] : Math.Min(firstRepeat, lines[later]);
            return earlier;
        }
        string id = keys.Id(curve) is [_, ..] parts ? $"id {Text.Quote(string.Join(' ', parts))} and " : "";
        string when = onLeapDays.Contains(later) ? "29 February" : keys.TimeFormat([time])(curve, time)!;
        throw new IntervalFdaException($"{table.Name}, row {lines[later]}: the {id}time {when} " +
            $"{(id == "" ? "is" : "are")} repeated from row {lines[earlier]}. Remove one row, name the columns that " +
            $"tell them apart (--id, --time), or make intervals of repeated readings (ifda aggregate).{Hint()}");

        string Hint() => table.OtherDifferences(lines[earlier], lines[later]) is [_, ..] names
            ? $" The rows differ in {Text.List(names, most: 3)}."
            : "";
    }
}
