using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>How the curves of a variable follow each other in time.</summary>
internal static class Chronology
{
    public static bool IsDated(this IntervalCurves curves) => curves.Periods is not null || curves.Dates is not null;

    /// <summary>
    /// A number for each curve that grows with time. Undated curves follow each other in their order.
    /// </summary>
    public static IReadOnlyList<int> TimeOrder(this IntervalCurves curves) =>
        curves.Periods ?? curves.Dates?.Select(date => date.DayNumber).ToArray() ?? Arrays.Indices(curves.Count);

    /// <summary>The same order, but in days wherever those are known, so that it can be cut on any day.</summary>
    public static IReadOnlyList<int> Moments(this IntervalCurves curves) => curves.Days() ?? curves.TimeOrder();

    /// <summary>The number of each curve's day, if they have dates, or ids that all hold one.</summary>
    public static int[]? Days(this IntervalCurves curves) => curves switch
    {
        { Dates: { } dates } => [.. dates.Select(date => date.DayNumber)],
        { Periods: null, Ids: { } ids } when IdDates.Reader(ids) is { } read => [.. ids.Select(id => read(id)!.Value)],
        _ => null,
    };

    /// <summary>
    /// What the times of dated curves mean. Those from arrays count days from 1 if their dates are at least a week
    /// apart and the grid fits between them, allowing for a February. Otherwise each curve lies wholly on its date.
    /// </summary>
    public static PeriodCalendar Cutting(this IntervalCurves curves)
    {
        if (curves.Recipe?.Periods is { } known)
        {
            return known;
        }
        int[] days = [.. curves.Days()!.Distinct().Order()];
        int shortest = days.Skip(1).Zip(days, (next, day) => next - day).DefaultIfEmpty(365).Min();
        bool countsDays = shortest >= 7 && curves.Times[0] >= 1 && curves.Times[^1] < shortest + 4;
        bool areYears = curves.Dates!.All(date => date.DayOfYear == 1);
        return new(!countsDays ? Period.Day : areYears ? Period.Year : Period.Week);
    }

    /// <summary>Whichever variable has the curves' series, groups or dates, or else the first.</summary>
    public static IntervalCurves Labelled(this IReadOnlyList<IntervalCurves> variables) =>
        variables.FirstOrDefault(x => x.IsDated() || (x.Series ?? x.Groups) is not null) ?? variables[0];

    /// <summary>The curves of each series, from the earliest to the latest.</summary>
    public static int[][] InTimeBySeries(this IntervalCurves curves)
    {
        var order = curves.TimeOrder();
        return Array.ConvertAll(Grouping.BySeries(curves).Members, series => series.OrderBy(i => order[i]).ToArray());
    }

    /// <summary>
    /// The predictors that describe a series rather than a period, such as a station's altitude. However many curves
    /// are cut from the series, each counts as one observation of them. A factor that just names the series is not one.
    /// </summary>
    public static int[] PredictorsOfSeries(this IntervalData data)
    {
        var series = Grouping.BySeries(data.Response);
        bool Describes(IntervalCurves x) =>
            x.Levels?.Count != series.Count && x.IsConstantWithin(series) && !IsConstant(x, Arrays.Indices(x.Count));
        int[] all = Arrays.Indices(data.Predictors.Count);
        return series.IsSingles ? [] : Array.FindAll(all, m => Describes(data.Predictors[m]));
    }

    public static bool IsConstantWithin(this IntervalCurves x, Grouping groups) =>
        groups.Members.All(curves => IsConstant(x, curves));

    private static bool IsConstant(IntervalCurves x, int[] curves)
    {
        bool IsConstantAt(double[,] limit, int point) =>
            !curves.Select(i => limit[i, point]).Where(double.IsFinite).Distinct().Skip(1).Any();
        return Arrays.Indices(x.Times.Length).All(j => IsConstantAt(x.Lower, j) && IsConstantAt(x.Upper, j));
    }
}
