using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>What adaptive bands need to take up each series where its training data ended.</summary>
/// <param name="Shape">The usual size of errors.</param>
/// <param name="Scores">The training errors over that size and their period's volatility.</param>
/// <param name="UsualRange">The training response's mean half-range.</param>
/// <param name="Clock">How periods are counted.</param>
/// <param name="Tracks">By <see cref="NameKey"/>.</param>
internal sealed record SeriesStates(
    ErrorShape Shape, Scores Scores, double UsualRange, PeriodClock Clock, Dictionary<ulong, Track> Tracks)
{
    /// <param name="training">Its curves are followed series by series.</param>
    /// <param name="heldOut">Their errors.</param>
    /// <param name="keepsEveryPeriod">Whether to keep the state after each period, or only after the last.</param>
    public static SeriesStates Of(Training training, HeldOutErrors heldOut, bool keepsEveryPeriod)
    {
        var history = training.History;
        var (curves, points) = (training.Observed.Lower.GetLength(0), training.Observed.Lower.GetLength(1));
        int[][] series = [.. (history?.Order ?? []).GroupBy(i => history!.Names[i], (_, members) => members.ToArray())];
        double usualRange = Gaps.MeanOfLast(training.Observed.Part(IntervalPart.HalfRange).Flat());
        var ranges = PeriodRanges.Of(history?.Ranges ?? new double[curves], training.Observed, usualRange);
        double[,] Sizes(ErrorShape shape, double? level) => shape.Sizes(heldOut, Arrays.Indices(points), level);

        // The volatility explains what it can first, so that a storm is not put down to the prediction.
        var flat = ErrorShape.Of(heldOut, Limits.Of(_ => PredictionScale.Flat));
        double[] volatilities = Volatilities(Sizes(flat, null), ranges, series);
        var shape = ErrorShape.Of(heldOut, heldOut.Scales(
            (errors, at, periods) => PredictionScale.Learn(Over(errors, volatilities), at, periods, Profile)));
        double[,] sizes = Sizes(shape, null);
        var scores = Scores.Of(Over(sizes, Volatilities(sizes, ranges, series)).Flat().ToArray());

        // Level by level, each series' states.
        SeriesState[][][] followed = Array.ConvertAll(Scores.Levels, level =>
            Array.ConvertAll(series, new Tracker(Sizes(shape, level), ranges, level, scores.At(level)).Follow));
        Track TrackOf(int[] periods, int s)
        {
            int[] kept = Arrays.Indices(periods.Length)[(keepsEveryPeriod ? 0 : periods.Length - 1)..];
            return new(
                Array.ConvertAll(kept, n => history!.TimeOf(periods[n])),
                Array.ConvertAll(kept, n => Array.ConvertAll(followed, level => level[s][n + 1])),
                Array.ConvertAll(followed, level => SeriesState.Mean(level[s][1..])));
        }

        var tracks = series.Index()
            .ToDictionary(x => NameKey.Of(history!.Names[x.Item[0]]), x => TrackOf(x.Item, x.Index));
        return new(shape, scores, usualRange, PeriodClock.Of(history), tracks);
    }

    public static SeriesStates Read(FieldReader file, int points)
    {
        var (shape, scores, usualRange) = (ErrorShape.Read(file, points), Scores.Read(file), file.Number());
        var states = new SeriesStates(shape, scores, usualRange, PeriodClock.Read(file), []);
        file.List(() => states.Tracks[file.Long()] = Track.Read(file));
        return states;
    }

    public void Write(FieldWriter file)
    {
        Shape.Write(file);
        Scores.Write(file);
        file.Number(UsualRange);
        Clock.Write(file);
        file.List([.. Tracks.Keys.Order()], key =>
        {
            file.Long(key);
            Tracks[key].Write(file);
        });
    }

    private static double[] Volatilities(double[,] sizes, PeriodRanges ranges, int[][] series)
    {
        // The volatility depends on no level.
        var tracker = new Tracker(sizes, ranges, level: 0.5, quantile: 1);
        double[] volatilities = Array.ConvertAll(ranges.Own, _ => 1.0);
        foreach (var (period, state) in series.SelectMany(periods => periods.Zip(tracker.Follow(periods))))
        {
            volatilities[period] = tracker.Volatility(state, period);
        }
        return volatilities;
    }

    private static double[,] Over(double[,] errors, double[] ofCurves) =>
        Arrays.Create(errors.GetLength(0), errors.GetLength(1), (i, j) => errors[i, j] / ofCurves[i]);

    private static Func<double, double[]> Profile(double[,] errors)
    {
        double[] profile = Volatility.Profile(errors);
        return _ => profile;
    }
}

/// <summary>One series in training. Each of its states is there once for each of <see cref="Scores.Levels"/>.</summary>
/// <param name="Times">Those of its last period, or of all if the model keeps its data.</param>
/// <param name="States">The state after each of them.</param>
/// <param name="Usual">Its mean state.</param>
internal sealed record Track(int[] Times, SeriesState[][] States, SeriesState[] Usual)
{
    /// <summary>That of a series that the model has not seen.</summary>
    public static Track Unknown { get; } = new([], [], Array.ConvertAll(Scores.Levels, _ => SeriesState.Initial));

    public static Track Read(FieldReader file)
    {
        SeriesState[] AtLevels() => Array.ConvertAll(Scores.Levels, _ => SeriesState.Read(file));
        int[] times = file.List(() => file.Int(int.MinValue, int.MaxValue));
        file.Require(times.Length > 0, "the state of a series");
        return new(times, Array.ConvertAll(times, _ => AtLevels()), AtLevels());
    }

    public void Write(FieldWriter file)
    {
        file.List(Times, file.Int);
        Array.ForEach([.. States.Append(Usual).SelectMany(states => states)], state => state.Write(file));
    }
}
