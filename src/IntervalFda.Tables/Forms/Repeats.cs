using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>
/// Deals with rows that have no place of their own in a curve. The calendar excuses a few: leap days and the hour that
/// repeats when clocks go back. Any other is an error.
/// </summary>
/// <param name="rows">The rows.</param>
/// <param name="keys">Their curves.</param>
/// <param name="log">Takes the warnings.</param>
/// <param name="merger">Where rows hold parts of a point, puts those together.</param>
internal sealed class Repeats(RowPoints rows, CurveKeys keys, ReadLog log, PointMerger? merger = null)
{
    public const string ClocksGoBack = "the hour that repeats when clocks go back";

    private readonly HashSet<(int Curve, double Time)> repeated = [];
    private int leapRows, firstRepeat = int.MaxValue;

    /// <summary>Puts each curve's points in order, with one for each time.</summary>
    public void Arrange()
    {
        rows.Points.Arrange(keys.Count, Choose);
        log.WarnOfRows(rows.Name, leapRows, PeriodCalendar.LeapDays);
        log.WarnOfRows(rows.Name, repeated.Count, $"{ClocksGoBack}, first {Mention.Row(firstRepeat)}");
    }

    private int Choose(int earlier, int later)
    {
        var (curve, time) = (rows.Points.CurveOf(later), rows.Points.Times[later]);
        if (rows.IsOnLeapDay(earlier) != rows.IsOnLeapDay(later))
        {
            leapRows++;
            return rows.IsOnLeapDay(earlier) ? later : earlier;
        }
        if (merger?.TryMerge(earlier, later) == true)
        {
            return earlier;
        }
        bool clocksGoBack = rows.HaveClocks && Zones.MayRepeat(keys.Moment(curve, time));
        if (clocksGoBack && (repeated.Add((curve, time)) || merger is not null))
        {
            firstRepeat = Math.Min(firstRepeat, rows.LineOf(later));
            return earlier;
        }
        throw Repeated(merger?.Rival(earlier, later) ?? earlier, later);
    }

    private IntervalFdaException Repeated(int earlier, int later)
    {
        var (curve, time) = (rows.Points.CurveOf(later), rows.Points.Times[later]);
        var table = rows.TableOf(later);
        string when = rows.IsOnLeapDay(later) ? "29 February" : keys.When(curve, time);
        string id = $"id {Phrases.Quote(string.Join(' ', keys.Id(curve)))}";
        string what = (keys.Id(curve).Length > 0, keys.TimeKind is not null) switch
        {
            (true, true) => $"{id} and time {when} are",
            (true, false) => $"{id} is",
            _ => $"time {when} is",
        };
        if (rows.TableOf(earlier) != table)
        {
            return new(
                $"{table.Name}, {Mention.Row(rows.LineOf(later))}: the {what} also in {rows.TableOf(earlier).Name}, " +
                $"{Mention.Row(rows.LineOf(earlier))}, with another value in a column of the same name. Name the " +
                $"column that tells them apart ({Opt.Id}), or put each file's name before its column " +
                "(NAME=FILE.COLUMN,FILE.COLUMN).");
        }
        string[] differences = table.OtherDifferences(rows.LineOf(earlier), rows.LineOf(later));
        string hint = differences.Length > 0 ? $" The rows differ in {Phrases.List(differences, most: 3)}." : "";
        return new($"{table.Name}, {Mention.Row(rows.LineOf(later))}: the {what} repeated from " +
            $"{Mention.Row(rows.LineOf(earlier))}. Remove one row, name the columns that tell them apart ({Opt.Id}, " +
            $"{Opt.Time}), or make intervals of repeated readings ({Opt.ToAggregate}).{hint}");
    }
}
