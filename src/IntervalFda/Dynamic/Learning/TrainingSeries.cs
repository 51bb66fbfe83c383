using IntervalFda.Dynamic.Data;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Learning;

/// <summary>The training data on their calendar.</summary>
internal sealed class TrainingSeries
{
    public const int FewestValues = 8;

    /// <exception cref="IntervalFdaException">The series are too short, or have no regular step.</exception>
    public TrainingSeries(SeriesData data, Action<string> warn)
    {
        var (periods, name) = (data.Periods(), data.Response.Name);
        IntervalSeries[] inputs = [.. data.Predictors, .. data.Past];
        var all = SeriesRows.Of(data.Response.ByKey.Keys, data.Response, inputs, periods.Dates!, warn);
        Rows = Array.FindAll(all, rows => rows.Readings is not []);
        if (Rows.Select(rows => rows.Readings.Length).DefaultIfEmpty().Max() is < FewestValues and var most)
        {
            throw new IntervalFdaException($"'{name}' has only {Phrases.Count(most, "value")} in a series, and a " +
                $"forecast needs {FewestValues}. Give a longer history.");
        }
        if (!periods.Dates!.IsRegular)
        {
            throw new IntervalFdaException($"The times of '{name}' have no regular step, which a forecast needs. " +
                $"Make a row for each hour or day first ({Opt.ToAggregate}).");
        }
        Clean = Array.ConvertAll(Rows, rows => Outliers.Without(rows.Readings));
        var longest = Clean.MaxBy(own => own[^1].Position - own[0].Position)!;
        Rhythm = Rhythm.Of(periods, longest[0].Position, longest[^1].Position - longest[0].Position + 1);
        if (Rows.Zip(Clean).FirstOrDefault(x => x.First.Readings.Length > x.Second.Length) is ({ } spoilt, var kept))
        {
            long position = spoilt.Readings.Except(kept).First().Position;
            string count = Phrases.Count(Count - Clean.Sum(own => (long)own.Length), "value");
            warn($"{DiagnosticCode.RowsLeftOut.Tag()}The fit leaves out {count} far outside the rest, such as " +
                $"{Rhythm.Place(name, spoilt.Key, position)}.");
        }
    }

    /// <summary>The series that have a value.</summary>
    public SeriesRows[] Rows { get; }

    /// <summary>Each one's readings, without its outliers.</summary>
    public Reading[][] Clean { get; }

    public Rhythm Rhythm { get; }

    public long Count => Rows.Sum(rows => (long)rows.Readings.Length);

    public long First => Rows.Min(rows => rows.Readings[0].Position);

    public long Last => Rows.Max(rows => rows.Readings[^1].Position);

    public IEnumerable<Pair> Limits => Clean.SelectMany(own => own, (_, reading) => reading.Limits);

    /// <summary>The usual run of missing values, if they are common: under a day, or two days of holiday.</summary>
    public int UsualHole()
    {
        const int FewestGaps = 3;
        double[] gaps = [.. Rows
            .SelectMany(rows => rows.Readings.Zip(rows.Readings.Skip(1), (a, b) => b.Position - a.Position - 1.0))
            .Where(gap => gap > 0)];
        int longest = Rhythm.Calendar.ClosedDays.Count > 0 ? 2 * Rhythm.PerDay : Rhythm.PerDay - 1;
        return gaps.Length < FewestGaps ? 0 : (int)Math.Min(Quantiles.OfAny(gaps, 0.9), longest);
    }
}
