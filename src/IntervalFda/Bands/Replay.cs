using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>
/// Goes through each series in time, first its training periods and then the new ones. A period's width is a quantile
/// times the series' volatility, and only then are its errors seen: they move the volatility, and their share of misses
/// moves the quantile. The volatility gives the narrower bands, and the tracking gives the coverage.
/// </summary>
internal sealed class Replay(BandRequest request, Limits<double[,]> residuals, Limits<double[]> profiles)
{
    private const double Rate = 0.2;

    private readonly History? history = request.Fit.History;

    private readonly double usualRange =
        Gaps.MeanOfLast(request.Fit.Frame.Observed.Part(IntervalPart.HalfRange).Flat());

    private double Level => request.Level;

    /// <summary>For each new curve, the half-width in units of the profiles.</summary>
    public double[] Widths()
    {
        var frame = request.Fit.Frame;
        var labels = request.Labels;
        var trained = new Periods(residuals, frame.Observed, history?.Ranges ?? new double[frame.Count]);
        var fresh = new Periods(
            request.Observed.Zip(request.Delivered, Arrays.Minus), request.Observed,
            OwnPast.Ranges(request.Predictors, frame.Response));
        var training = (history?.Order ?? []).ToLookup(i => history!.Names[i]);
        double start = StartingQuantile(trained, training);

        var widths = new double[labels.Count];
        string[] names = History.NamesOf(labels, areGroups: false);
        foreach (int[] series in labels.InTimeBySeries())
        {
            var state = new State(this, start);
            var waiting = new Queue<int>(training[names[series[0]]]);
            foreach (int curve in series)
            {
                while (waiting.TryPeek(out int earlier) && history!.IsBefore(earlier, labels, curve))
                {
                    state.Observe(trained, waiting.Dequeue());
                }
                widths[curve] = state.Width(fresh, curve);
                // Within the training periods, the held-out residuals stand in for errors that would flatter.
                if (waiting.Count == 0)
                {
                    state.Observe(fresh, curve);
                }
            }
        }
        return widths;
    }

    private double StartingQuantile(Periods trained, ILookup<string, int> training)
    {
        double[] scales = [.. trained.Ranges.Select(_ => 1.0)];
        foreach (var series in training)
        {
            var state = new State(this, 1);
            foreach (int curve in series)
            {
                scales[curve] = state.Scale(trained, curve);
                state.Observe(trained, curve);
            }
        }
        return Quantiles.OfAny(scales.SelectMany((scale, curve) => Scaled(trained, curve, scale)), request.Level);
    }

    private IEnumerable<double> Scaled(Periods periods, int curve, double scale) =>
        Volatility.Scaled(periods.Errors.Lower, profiles.Lower, curve, scale)
            .Concat(Volatility.Scaled(periods.Errors.Upper, profiles.Upper, curve, scale));

    private sealed record Periods(Limits<double[,]> Errors, Limits<double[,]> Observed, double[] Ranges)
    {
        public double[,] HalfRanges { get; } = Observed.Part(IntervalPart.HalfRange);
    }

    private sealed class State(Replay replay, double quantile)
    {
        private readonly Volatility volatility = new();

        /// <summary>It stands in where no predictor is the response's past.</summary>
        private double lastRange = double.NaN;

        public double Scale(Periods periods, int curve)
        {
            double range = double.IsNaN(periods.Ranges[curve]) ? lastRange : periods.Ranges[curve];
            return volatility.Scale(range / replay.usualRange);
        }

        public double Width(Periods periods, int curve) => quantile * Scale(periods, curve);

        public void Observe(Periods periods, int curve)
        {
            double[] sizes = [.. replay.Scaled(periods, curve, 1)];
            if (sizes.Length == 0)
            {
                return;
            }
            double width = Width(periods, curve);
            double missed = (double)sizes.Count(size => size > width) / sizes.Length;
            quantile *= Math.Exp(Rate * (missed - (1 - replay.Level)));
            volatility.Observe(sizes.Average());
            lastRange = Gaps.MeanOfLast(periods.HalfRanges.Row(curve));
        }
    }
}
