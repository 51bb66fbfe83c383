namespace IntervalFda.Assembling;

/// <summary>A predictor, and for each curve the one from which it takes its values.</summary>
internal sealed class LaggedPredictor
{
    private readonly CurveKeys keys;
    private readonly Succession succession;

    /// <summary>For a factor that belongs to whole series, each series' last curve that shows it.</summary>
    private readonly Dictionary<int, int> shownBy = [];

    public LaggedPredictor(PointCounts counts, int lag, CurveKeys keys, Succession succession)
    {
        (Counts, Lag, this.keys, this.succession) = (counts, lag, keys, succession);
        if (!counts.Observations.IsFactor || !keys.HasPeriods)
        {
            return;
        }
        var series = keys.InOrder().Where(counts.Has).GroupBy(keys.IdOf).ToArray();
        IsPerSeries = counts.Trained?.IsPerSeries ??
            Array.TrueForAll(series, curves => curves.DistinctBy(counts.Value).Count() == 1);
        shownBy = IsPerSeries ? series.ToDictionary(curves => curves.Key, curves => curves.Last()) : [];
    }

    public PointCounts Counts { get; }

    public int Lag { get; }

    /// <summary>Whether it is a factor such as a station's state, which holds for periods without rows too.</summary>
    public bool IsPerSeries { get; }

    /// <summary>
    /// Lets a scalar that has not changed in a series, such as its altitude, hold for the periods ahead.
    /// </summary>
    public void CarryConstants()
    {
        if (!Counts.IsScalar || IsPerSeries)
        {
            return;
        }
        foreach (var series in keys.InOrder().Where(Counts.Has).GroupBy(keys.IdOf))
        {
            if (series.Count() > 1 && series.DistinctBy(Counts.Value).Count() == 1)
            {
                shownBy[series.Key] = series.Last();
            }
        }
    }

    /// <summary>The curve whose values predict this one, or −1 if the table lacks it.</summary>
    public int Origin(int curve)
    {
        int origin = succession.Before(curve, Lag);
        return Counts.Has(origin) ? origin : shownBy.GetValueOrDefault(keys.IdOf(curve), IsPerSeries ? -1 : origin);
    }
}
