using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>Goes through the new periods of each series in time, from the state in which training left it.</summary>
internal sealed class Replay(SeriesStates trained, BandRequest request)
{
    private readonly PeriodClock clock = trained.Clock;
    private readonly IntervalCurves labels = request.Labels;

    /// <summary>Where the training data end.</summary>
    private readonly int end = trained.Tracks.Values.Select(track => track.Times[^1]).DefaultIfEmpty().Max();

    /// <summary>The data's first periods serve only as the past of later ones, and one may be unfinished.</summary>
    private readonly int mostMissing = request.Predictors.Max(x => x.Lag?.Periods ?? 0) + 1;

    /// <summary>For each new curve, the half-width in units of the usual size of errors.</summary>
    public double[] Widths()
    {
        double level = request.Level;
        var errors = new HeldOutErrors(request.Observed.Zip(request.Delivered, Arrays.Minus), request.Delivered);
        double[] previous = OwnPast.Ranges(request.Predictors, request.Fit.Frame.Response);
        var tracker = new Tracker(
            trained.Shape.Sizes(errors, request.Points, level),
            PeriodRanges.Of(previous, request.Observed, trained.UsualRange), level, trained.Scores.At(level));

        var widths = new double[labels.Count];
        string[] names = History.NamesOf(labels, areGroups: false);
        foreach (int[] series in labels.InTimeBySeries())
        {
            var track = trained.Tracks.GetValueOrDefault(NameKey.Of(names[series[0]]), Track.Unknown);
            RequireUnbroken(track, series, names[series[0]]);
            var usual = SeriesState.At(level, track.Usual);
            var state = track.Times.Length > 1 ? SeriesState.Initial : usual;
            int? last = null;
            int next = 0;
            foreach (int curve in series)
            {
                int? time = clock.TimeOf(labels, curve);
                // A state from training rests on held-out errors, where these curves' own would flatter.
                for (; next < track.Times.Length && !(track.Times[next] >= time); next++)
                {
                    (state, last) = (SeriesState.At(level, track.States[next]), track.Times[next]);
                }
                state = (last, time) is (int from, int to) ? state.Faded(usual, clock.Between(from, to)) : state;
                widths[curve] = tracker.Width(state, curve);
                (state, last) = (tracker.Observe(state, curve) ?? state.Faded(usual, 1), time);
            }
        }
        return widths;
    }

    /// <summary>A series that had already broken off in training may take up again at any time.</summary>
    private void RequireUnbroken(Track track, int[] series, string name)
    {
        int? first = series.Select(curve => clock.TimeOf(labels, curve)).FirstOrDefault(time => time > end);
        if (request.AllowsHoles || first is not { } resumed || track.Times is not [.., var last] ||
            clock.Between(last, end) > mostMissing || clock.Between(end, resumed) <= mostMissing)
        {
            return;
        }
        string which = name is "" ? "" : $" of {Phrases.Quote(name)}";
        throw new IntervalFdaException(
            $"Adaptive bands follow a series on from its last training period, {clock.Name(last)}. The data lack the " +
            $"periods{which} between that one and {clock.Name(resumed)}. Add them, or use {Opt.Bands:conformal}.");
    }
}
