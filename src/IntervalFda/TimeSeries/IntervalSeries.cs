using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>One value of a series.</summary>
/// <param name="Key">Which series it belongs to; empty if there is only one.</param>
/// <param name="Time">Its time on the series' own clock.</param>
/// <param name="Lower">The lower limit, or NaN for a gap.</param>
/// <param name="Upper">The upper limit.</param>
public readonly record struct SeriesRow(string Key, DateTime Time, double Lower, double Upper);

/// <summary>One variable through time, in one series or in several that have keys, such as stations.</summary>
public sealed class IntervalSeries
{
    private static readonly Comparer<SeriesRow> ByTime = Comparer<SeriesRow>.Create((a, b) => a.Time.CompareTo(b.Time));

    /// <summary>Copies rows, which may come in any order. Plain numbers are their own two limits.</summary>
    /// <param name="name">The variable's name.</param>
    /// <param name="times">Each row's time on the series' own clock.</param>
    /// <param name="lower">The lower limits, with NaN for a gap.</param>
    /// <param name="upper">The upper limits.</param>
    /// <param name="keys">Each row's series. A predictor that has none holds for every series.</param>
    /// <exception cref="IntervalFdaException">The sizes differ, a time is repeated, or limits are crossed.</exception>
    public IntervalSeries(
        string name, IReadOnlyList<DateTime> times, IReadOnlyList<double> lower, IReadOnlyList<double> upper,
        IReadOnlyList<string>? keys = null)
        : this(name, RowsOf(IntervalCurves.Scalar(name, lower, upper), times, keys), levels: null)
    {
    }

    /// <summary>Each series' rows must be in the order of time.</summary>
    internal IntervalSeries(string name, IEnumerable<SeriesRow> rows, IReadOnlyList<string>? levels)
    {
        (Name, Levels) = (name, levels);
        ByKey = new(rows.GroupBy(row => row.Key, (key, own) => KeyValuePair.Create(key, own.ToArray())));
    }

    /// <summary>The variable's name.</summary>
    public string Name { get; }

    /// <summary>Series by series, and in the order of time.</summary>
    public IReadOnlyList<SeriesRow> Rows => field ??= [.. ByKey.Values.SelectMany(rows => rows)];

    /// <summary>For a factor, its levels. Its limits then hold indices of these.</summary>
    public IReadOnlyList<string>? Levels { get; }

    internal OrderedDictionary<string, SeriesRow[]> ByKey { get; }

    /// <summary>A predictor of categories: one level a row, or null for a gap.</summary>
    /// <exception cref="IntervalFdaException">The sizes differ, or a time is repeated.</exception>
    public static IntervalSeries Factor(
        string name, IReadOnlyList<DateTime> times, IReadOnlyList<string?> levels, IReadOnlyList<string>? keys = null)
    {
        var values = IntervalCurves.Factor(name, levels);
        return new(name, RowsOf(values, times, keys), values.Levels);
    }

    /// <summary>The rows that hold for a series: its own, or else those without a key.</summary>
    internal SeriesRow[] Of(string key) => ByKey.GetValueOrDefault(key) ?? ByKey.GetValueOrDefault("") ?? [];

    /// <summary>A series' row at a time, with NaN if it has none.</summary>
    internal SeriesRow At(string key, DateTime time)
    {
        var (rows, gap) = (Of(key), new SeriesRow(key, time, double.NaN, double.NaN));
        return Array.BinarySearch(rows, gap, ByTime) is >= 0 and var index ? rows[index] : gap;
    }

    internal IntervalSeries Before(DateTime time) =>
        new(Name, ByKey.Values.SelectMany(rows => rows.TakeWhile(row => row.Time < time)), Levels);

    /// <summary>Names a row in a message.</summary>
    internal static string Place(string name, SeriesRow row) =>
        $"'{name}'{(row.Key is "" ? "" : $" of {Phrases.Quote(row.Key)}")} at {Phrases.Time(row.Time)}";

    private static SeriesRow[] RowsOf(IntervalCurves values, IReadOnlyList<DateTime> times, IReadOnlyList<string>? keys)
    {
        if (times.Count != values.Count || (keys?.Count ?? values.Count) != values.Count)
        {
            throw new IntervalFdaException($"'{values.Name}' has {values.Count} values, {times.Count} times and " +
                $"{keys?.Count ?? 0} keys. Give a time for each value, and a key for each or for none.");
        }
        SeriesRow[] rows = [.. times
            .Select((time, i) => new SeriesRow(keys?[i] ?? "", time, values.Lower[i, 0], values.Upper[i, 0]))
            .GroupBy(row => row.Key).SelectMany(series => series.OrderBy(row => row.Time))];
        for (int i = 1; i < rows.Length; i++)
        {
            if (rows[i].Key == rows[i - 1].Key && rows[i].Time == rows[i - 1].Time)
            {
                throw new IntervalFdaException(
                    $"{Place(values.Name, rows[i])} is given twice. Remove one, or tell the series apart by keys.");
            }
        }
        return rows;
    }
}
