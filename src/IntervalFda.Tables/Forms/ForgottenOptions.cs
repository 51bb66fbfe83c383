using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>Notices training data whose form is not the one that the options describe.</summary>
internal static class ForgottenOptions
{
    private const int MostColumns = 30;
    private static readonly string OrScalar = $"or take each row as one observation ({Opt.Scalar})";

    /// <summary>The likeliest first. The last is as often a scalar's as a curve's.</summary>
    private static readonly string[] TimeWords =
        ["time", "date", "hour", "day", "month", "minute", "week", "year", "age"];

    public static void Check(Table table, TableLayout layout, CurveKeys keys, int rows, int idCount, int[] used)
    {
        if (layout.Time.Count == 0 && !layout.Scalar)
        {
            CheckScalars(table, layout, idsRepeat: layout.Id.Count > 0 && idCount < rows, used);
        }
        else if (layout.Time.Count > 0)
        {
            CheckCurves(table.Name, layout, keys.Count, rows);
        }
    }

    public static void CheckCurves(string name, TableLayout layout, int curves, int points)
    {
        // With lags, periods of one row are a series of scalars, such as a market's daily lows and highs.
        if (points > 1 && curves == points && layout is not { Period: not null, HasLags: true })
        {
            throw new IntervalFdaException($"{name}: every curve has one row. " + (layout.Period is null
                ? $"Name the column that a curve's rows share ({Opt.Id}), or drop {Opt.Time} for scalar observations."
                : $"Choose a longer period ({Opt.Period}), or add the time of day ({Opt.Time:DATE,CLOCK})."));
        }
        if (layout.Id.Count == 0 && layout.Period is null)
        {
            throw new IntervalFdaException($"{name}: nothing tells one curve from another. Name the column that " +
                $"does ({Opt.Id}), or cut a dated series into curves ({Opt.Period}).");
        }
    }

    private static void CheckScalars(Table table, TableLayout layout, bool idsRepeat, int[] used)
    {
        string[] names = table.Header.Names;
        int[] spare = Array.FindAll(
            Arrays.Indices(Math.Min(names.Length, MostColumns)), c => !used.Contains(c) && names[c] != "");
        if (spare.Length == 0 && !idsRepeat)
        {
            return;
        }
        string[] Cells(int column) =>
            [.. table.Sample.Where(row => row.Length > 1).Select(row => row.ElementAtOrDefault(column) ?? "")];
        int[] times = [.. spare.Where(c => MostAre(Cells(c), TimeText.IsTime)).OrderBy(c => Rank(names[c]))];
        if (idsRepeat)
        {
            bool isLikely = times.Length > 0 && Rank(names[times[0]]) < TimeWords.Length;
            var option = isLikely ? Opt.Time.Of(names[times[0]]) : Opt.Time;
            throw new IntervalFdaException($"{table.Name} has several rows for one id, so it seems to hold curves. " +
                $"Name the column of their times ({option}), {OrScalar}.");
        }
        foreach (int time in times)
        {
            foreach (int id in layout.Id.Count > 0 ? [] : spare)
            {
                if (id != time && AreCrossed(Cells(id), Cells(time)))
                {
                    throw new IntervalFdaException($"{table.Name} seems to hold curves: each " +
                        $"{Phrases.Quote(names[id])} has a row for each {Phrases.Quote(names[time])}. " +
                        $"Say so ({Opt.Id.Of(names[id])} {Opt.Time.Of(names[time])}), {OrScalar}.");
                }
            }
        }
        bool IsCalendar(int c) =>
            MostAre(Cells(c), DateText.IsDate) || TimeWords.AsSpan(..^1).Contains(names[c].ToLowerInvariant());
        if (Array.FindIndex(times, IsCalendar) is >= 0 and int dated)
        {
            table.Log.Warn($"{table.Name} has times in {Phrases.Quote(names[times[dated]])}, but each row was taken " +
                $"as one scalar observation. For curves, give {Opt.Time} with {Opt.Id} or {Opt.Period}. To keep the " +
                $"rows, give {Opt.Scalar}, and name any dates as {Opt.Id}, so that they are tested forward in time.");
        }
    }

    /// <summary>
    /// Whether the pairs are all different and yet fill much of a grid of at least 2 curves and 3 times.
    /// </summary>
    private static bool AreCrossed(string[] ids, string[] times)
    {
        int rows = ids.Length, curves = ids.Distinct().Count(), points = times.Distinct().Count();
        return curves >= 2 && points >= 3 && rows >= 1.5 * Math.Max(curves, points) && curves * points <= 1.5 * rows &&
            ids.Zip(times).Distinct().Count() == rows;
    }

    private static bool MostAre(string[] cells, Func<string, bool> test) => cells.Count(test) > 0.9 * cells.Length;

    private static int Rank(string name) =>
        Array.FindIndex(TimeWords, word => name.Contains(word, StringComparison.OrdinalIgnoreCase)) is >= 0 and int rank
            ? rank
            : TimeWords.Length;
}
