using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>Picks the forecasts of a round's rows out of all that a method makes.</summary>
internal sealed class WantedForecasts
{
    private readonly IntervalCurves wanted;
    private readonly Dictionary<(string Key, DateTime Time), int> places = [];
    private readonly ForecastRow?[] found;

    /// <param name="wanted">The rows, of which no value is read.</param>
    /// <param name="snap">Gives the time that the method has for a row's.</param>
    public WantedForecasts(IntervalCurves wanted, Func<DateTime, DateTime> snap)
    {
        (this.wanted, found) = (wanted, new ForecastRow?[wanted.Count]);
        foreach (var (i, stamp) in wanted.Stamps!.Index())
        {
            places.TryAdd((wanted.Series![i], snap(stamp.Time)), i);
        }
    }

    /// <summary>With a cutoff, only the rows that are to be forecast from it count.</summary>
    public void Take(IEnumerable<ForecastRow> rows, DateTime? cutoff)
    {
        foreach (var row in rows)
        {
            if (places.TryGetValue((row.Key, row.Time), out int i) &&
                (cutoff is null || wanted.Stamps![i].Cutoff == cutoff))
            {
                found[i] = row;
            }
        }
    }

    public Forecasted Result(string name, BandKind? kind)
    {
        double[,] Column(Func<ForecastRow, double> value) =>
            Arrays.Create(found.Length, 1, (i, _) => found[i] is { } row ? value(row) : double.NaN);
        BandEdges Edges(Func<RowBand, (double Low, double High)> limit) =>
            new(Column(row => limit(row.Bands[0]).Low), Column(row => limit(row.Bands[0]).High));

        var bands = kind is null ? null : new Limits<BandEdges>(Edges(x => x.Lower), Edges(x => x.Upper));
        return new(name, new(Column(row => row.Lower), Column(row => row.Upper)), bands, kind);
    }
}
