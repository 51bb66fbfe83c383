using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>
/// The baselines of a round of series. Each reads only a row's own series, as far as it was known at the row's origin.
/// </summary>
/// <param name="rows">All rows.</param>
/// <param name="wanted">Those to forecast, of which no value is read.</param>
/// <param name="fitCutoff">The methods are fitted to the rows before this time.</param>
/// <param name="bounds">What the user keeps forecasts within.</param>
internal sealed class SeriesBaselines(
    BacktestRows rows, IntervalCurves wanted, DateTime fitCutoff, (double Low, double High)? bounds)
{
    /// <summary>Gaps and closed days are bridged by the same time of earlier cycles, up to this many.</summary>
    private const int MostCycles = 7;

    /// <summary>52 weeks, which keep the day of the week.</summary>
    private const int DaysInYear = 364;

    private delegate (double Lower, double Upper) Rule(RowStamp stamp);

    /// <summary>The mean of all that was known.</summary>
    public Limits<double[,]> Means => field ??= Table(RunningMean);

    private SeriesCalendar Calendar => rows.Origins.Calendar;

    /// <summary>A cycle takes part if it is longer than the step, and the training rows span it.</summary>
    public IEnumerable<Forecasted> All()
    {
        double step = Calendar.Step.Length.TotalDays;
        double span = (fitCutoff - rows.Values.Values.Where(own => own is not []).Min(own => own[0].Time)).TotalDays;
        (string Name, int Days)[] cycles = [(Baselines.Day, 1), (Baselines.Week, 7), (Baselines.Year, DaysInYear)];
        return
        [
            new(Baselines.Mean, Means),
            new(Baselines.Last, Table(own => stamp => LimitsOf(own[stamp.Known - 1]))),
            .. from cycle in cycles
               where step < cycle.Days && cycle.Days <= span
               select new Forecasted(cycle.Name, Table(own => stamp => SameTime(own, stamp, cycle.Days))),
            new(Baselines.Seasonal, Table(Seasons)),
        ];
    }

    private static (double Lower, double Upper) LimitsOf(SeriesRow row) => (row.Lower, row.Upper);

    private static Rule RunningMean(SeriesRow[] own)
    {
        var sums = new (double Lower, double Upper)[own.Length + 1];
        for (int n = 0; n < own.Length; n++)
        {
            sums[n + 1] = (sums[n].Lower + own[n].Lower, sums[n].Upper + own[n].Upper);
        }
        return stamp => (sums[stamp.Known].Lower / stamp.Known, sums[stamp.Known].Upper / stamp.Known);
    }

    /// <summary>The latest known value at the same time of a cycle, or else the last value.</summary>
    private (double, double) SameTime(SeriesRow[] own, RowStamp stamp, int days)
    {
        var (time, gaps) = (stamp.Time, 0);
        while (gaps < MostCycles && time > own[0].Time && time.Year > 1)
        {
            time = Calendar.Step.Months > 0 ? Calendar.Snap(time.AddYears(-1)) : time.AddDays(-days);
            int place = BacktestRows.CountBefore(own, time);
            if (place < stamp.Known && own[place].Time == time)
            {
                return LimitsOf(own[place]);
            }
            gaps += time < stamp.Cutoff ? 1 : 0;
        }
        return LimitsOf(own[stamp.Known - 1]);
    }

    /// <summary>It is fitted when the methods are. A series that is new since then gets its mean.</summary>
    private Rule Seasons(SeriesRow[] own)
    {
        var means = new SeasonalMeans(own[..BacktestRows.CountBefore(own, fitCutoff)], Calendar.Step);
        var running = RunningMean(own);
        return stamp => means.At(stamp.Time) ?? running(stamp);
    }

    /// <summary>NaN for a row before which its series has no value.</summary>
    private Limits<double[,]> Table(Func<SeriesRow[], Rule> ruleOf)
    {
        var table = Limits.Of(_ => new double[wanted.Count, 1]);
        foreach (var series in Arrays.Indices(wanted.Count).GroupBy(i => wanted.Series![i]))
        {
            var rule = ruleOf(rows.Values[series.Key]);
            foreach (int i in series)
            {
                var stamp = wanted.Stamps![i];
                (table.Lower[i, 0], table.Upper[i, 0]) = stamp.Known > 0 ? rule(stamp) : (double.NaN, double.NaN);
            }
        }
        return table.Ordered().Within(bounds);
    }
}
