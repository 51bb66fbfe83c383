using IntervalFda.Numerics;

namespace IntervalFda.TimeSeries;

/// <summary>Puts series on one calendar, and one set of them after another.</summary>
internal static class SeriesJoin
{
    /// <summary>Each row gets the time that its stamp stands for.</summary>
    public static SeriesData OnCalendar(SeriesData data, SeriesCalendar calendar) =>
        Each(data, x => new(x.Name, x.Rows.Select(row => row with { Time = calendar.Snap(row.Time) }), x.Levels)) with
        {
            Calendar = calendar,
        };

    /// <summary>The training data, and the test data from the start: the time just after their last value.</summary>
    public static SeriesData Continued(SeriesData training, SeriesData test, DateTime start, Action<string> warn)
    {
        DateTime[] times = [.. test.Response.Rows.Where(row => !double.IsNaN(row.Lower)).Select(row => row.Time)];
        string end = Phrases.Time(start.AddTicks(-1));
        int early = times.Count(time => time < start);
        if (early == times.Length)
        {
            throw new IntervalFdaException($"The test data ({Opt.Test}) have no value of '{test.Response.Name}' " +
                $"after the training data end, at {end}. Test on later rows.");
        }
        if (early > 0)
        {
            warn($"{DiagnosticCode.RowsLeftOut.Tag()}Left out {Phrases.Count(early, "test row")} up to the end of " +
                $"the training data, at {end}, since a forecast is tested only on later rows.");
        }
        IntervalSeries[] given = [test.Response, .. test.Predictors, .. test.Past];
        return Each(training, x => Join(x, Array.Find(given, y => y.Name == x.Name) ?? throw Lacks(x), start));
    }

    private static IntervalFdaException Lacks(IntervalSeries x) =>
        new($"The test data ({Opt.Test}) lack '{x.Name}'. Give them every variable of the training data.");

    private static SeriesData Each(SeriesData data, Func<IntervalSeries, IntervalSeries> map) => data with
    {
        Response = map(data.Response),
        Predictors = [.. data.Predictors.Select(map)],
        Past = [.. data.Past.Select(map)],
    };

    private static IntervalSeries Join(IntervalSeries earlier, IntervalSeries later, DateTime start)
    {
        if (earlier.Levels is null != later.Levels is null)
        {
            throw new IntervalFdaException(
                $"'{earlier.Name}' is a factor in only one of the training and the test data. Give it alike in both.");
        }
        string[]? levels = earlier.Levels?.Union(later.Levels!).ToArray();
        SeriesRow Recoded(SeriesRow row)
        {
            int level = Array.IndexOf(levels, later.Levels![(int)row.Lower]);
            return row with { Lower = level, Upper = level };
        }

        var added = later.Rows.Where(row => row.Time >= start)
            .Select(row => levels is null || double.IsNaN(row.Lower) ? row : Recoded(row));
        var rows = earlier.Rows.Where(row => row.Time < start).Concat(added);
        return new(earlier.Name, rows, levels);
    }
}
