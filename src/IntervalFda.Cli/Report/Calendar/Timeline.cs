using IntervalFda.Tables;
using IntervalFda.Tables.Text;

namespace IntervalFda.Cli;

/// <summary>Places the rows of a table of dated series on the calendar, in days from 1970.</summary>
internal sealed class Timeline : IDatedRows
{
    private const int LongestHoliday = 14;

    private static readonly int Epoch = DateOnly.FromDateTime(DateTime.UnixEpoch).DayNumber;

    private readonly CurveKeys keys;
    private readonly int[] tableCurves;

    private Timeline(CurveKeys keys, int[] tableCurves)
    {
        (this.keys, this.tableCurves) = (keys, tableCurves);
        var grouping = Grouping.By([.. tableCurves.Select(curve => keys.Series(curve) ?? "")], tableCurves.Length);
        (SeriesOf, Series) = (grouping.GroupOf, grouping.Members);
    }

    /// <summary>The rows of each series, in their order.</summary>
    public int[][] Series { get; }

    /// <summary>For each row, its place in <see cref="Series"/>.</summary>
    public int[] SeriesOf { get; }

    /// <summary>Null unless the table was cut into periods.</summary>
    public static Timeline? Of(TableData data) => data.Keys.Calendar is null ? null : new(data.Keys, data.Curves);

    /// <summary>Likewise, but with a row for every curve among its keys, whether it was left out or not.</summary>
    public static Timeline? OfKeys(TableData data) =>
        data.Keys.Calendar is null ? null : new(data.Keys, Arrays.Indices(data.Keys.Count));

    public static double Day(DateOnly date) => date.DayNumber - Epoch;

    public static double Day(DateTime time) => (time - DateTime.UnixEpoch).TotalDays;

    public static DateOnly Date(double day) => DateOnly.FromDayNumber(Epoch + (int)Math.Floor(day));

    /// <summary>Empty for a table of one series with no id.</summary>
    public string Name(int series) => Label.Short(keys.Series(tableCurves[Series[series][0]]) ?? "");

    /// <summary>A time that the row's period lacks, as a scalar's 0 does, counts as the period's start.</summary>
    public double Day(int row, double time) =>
        Exact(PeriodOf(row), time) is var day && !double.IsNaN(day) ? day : Start(PeriodOf(row));

    /// <summary>Curves whose rows are the table's, at some of those rows.</summary>
    public DatedLimits Limits(IntervalCurves curves, IEnumerable<int> rows) =>
        DatedLimits.Of(rows.SelectMany(row => Points(curves, row, PeriodOf(row))));

    /// <summary>Some curves, each with the row of the table that it stands for.</summary>
    public DatedLimits Limits(IntervalCurves curves, IEnumerable<(int Curve, int Row)> places) =>
        DatedLimits.Of(places.SelectMany(place => Points(curves, place.Curve, PeriodOf(place.Row))));

    /// <summary>One row of a lagged predictor, in the period that it was taken from.</summary>
    public DatedLimits Lagged(IntervalCurves predictor, int row)
    {
        int id = keys.IdOf(tableCurves[row]), period = PeriodOf(row);
        for (int lag = 0; lag < predictor.Lag!.Periods; lag++)
        {
            // A market's days follow each other across those on which it is closed.
            period -= Enumerable.Range(1, LongestHoliday).FirstOrDefault(n => keys.Find(id, period - n) >= 0, 1);
        }
        return DatedLimits.Of(Points(predictor, row, period));
    }

    private IEnumerable<(double Day, double Lower, double Upper)> Points(IntervalCurves curves, int row, int period) =>
        curves.Times.Select((time, j) =>
            (curves.IsScalar ? Start(period) : Exact(period, time), curves.Lower[row, j], curves.Upper[row, j]));

    private int PeriodOf(int row) => keys.PeriodOf(tableCurves[row]);

    private double Start(int period) => keys.Calendar!.Start(period) - Epoch;

    /// <summary>NaN for a date such as 31 April.</summary>
    private double Exact(int period, double time) => keys.Calendar!.Moment(period, time) is >= 0 and var moment
        ? (double)moment / DateText.Day - Epoch
        : double.NaN;
}
