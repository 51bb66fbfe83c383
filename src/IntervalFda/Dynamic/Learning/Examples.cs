using IntervalFda.Compute.Runs;
using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;

namespace IntervalFda.Dynamic.Learning;

/// <summary>A forecast that the training data can check. Its memory moves on with the next example.</summary>
/// <param name="Series">The index of the series.</param>
/// <param name="Origin">The memory at the origin.</param>
/// <param name="Truth">What came, at a target within the reach.</param>
internal readonly record struct Example(int Series, Memory Origin, Expectation Truth);

/// <summary>Pairs of an origin and a lead, spread evenly over the training series with no random number.</summary>
internal sealed class Examples
{
    private const int Most = 60_000;
    private const double GoldenRatio = 0.6180339887498949;

    private readonly Coding coding;
    private readonly Rhythm rhythm;
    private readonly Pair[][] usuals;
    private readonly CancellationToken cancellation;

    public Examples(StandardSeries[] series, Usual usual, Coding coding, Job job)
    {
        (Series, this.coding, rhythm, cancellation) = (series, coding, usual.Terms.Rhythm, job.Cancellation);
        usuals = job.Each(series.Length, (s, _) => usual.Along(series[s].Readings, series[s].Profile));
        Rows = series.Sum(one => (long)one.Values.Length);
        FoldOf = TunedRidge.FoldsOf(series.SelectMany(one => one.Readings, (_, reading) => reading.Position));
    }

    public StandardSeries[] Series { get; }

    public long Rows { get; }

    public Func<long, int> FoldOf { get; }

    public IEnumerable<Pair> Usuals => usuals.SelectMany(own => own);

    public IEnumerable<Pair> Departures =>
        Series.Zip(usuals).SelectMany(x => x.First.Values.Zip(x.Second, (y, fit) => y - fit));

    /// <summary>In the order of series and time, and the same each time.</summary>
    public IEnumerable<Example> All()
    {
        double perOrigin = Math.Min((double)Most / Math.Max(Rows, 1), rhythm.Reach);
        long origins = 0, leads = 0;
        foreach (var (s, series) in Series.Index())
        {
            cancellation.ThrowIfCancellationRequested();
            var memory = new Memory(rhythm, coding.KnownSoFar);
            int warmUp = Math.Min(7 * rhythm.PerDay, series.Values.Length / 5);
            foreach (var (i, reading) in series.Readings.Index())
            {
                var verdict = memory.Observe(At(s, i), coding.Past(reading, series.Profile));
                // A count that is not whole is met on average, at origins that keep step with no cycle.
                int count = (int)(perOrigin + ++origins * GoldenRatio % 1);
                for (int n = 0; n < count && i >= warmUp && verdict != Verdict.Wild; n++)
                {
                    long lead = 1 + (count == rhythm.Reach ? n : (long)(++leads * Math.Sqrt(2) % 1 * rhythm.Reach));
                    int target = series.IndexOf(reading.Position + lead);
                    if (target >= 0 && !memory.Guard.IsWild(At(s, target).Departure - memory.Last, lead))
                    {
                        yield return new(s, memory, At(s, target));
                    }
                }
            }
        }
    }

    private Expectation At(int s, int i) =>
        new(Series[s].Readings[i].Position, usuals[s][i], Series[s].Values[i] - usuals[s][i]);
}
