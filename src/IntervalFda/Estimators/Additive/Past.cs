using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// The response's own past, measured from what is usual. Each array has a row for each curve.
/// </summary>
internal sealed class Past
{
    private readonly double[] grid;
    private readonly CentreRange<double[,]> latest, usualThen;

    /// <param name="inputs">The curves.</param>
    /// <param name="usual">Gives what is usual for them, or for the same curves dated earlier.</param>
    public Past(Inputs inputs, Func<Inputs, double[][,]> usual)
    {
        var map = inputs.Map;
        grid = map.Response.Smoother.Grid;
        CentreRange<double[,]> Before(int m)
        {
            // The past may have been seen at a few times that the response was not.
            var (values, own) = (inputs.Values(m), map.Predictors[m].Smoother.Grid);
            int[] points = Array.ConvertAll(grid, time => Gaps.Nearest(own, time));
            var moved = values.Select(limit => Arrays.Create(inputs.Count, map.Points, (i, j) => limit[i, points[j]]));
            return new(moved.Part(IntervalPart.Centre), moved.Part(IntervalPart.HalfRange));
        }

        var before = Array.ConvertAll(map.OwnPast, Before);
        Inputs[] periods = [inputs, .. map.OwnPast.Select(m => inputs.Earlier(map.Lags[m]))];
        CentreRange<double[,]>[] usuals =
            [.. periods.Select(usual).Select(parts => new CentreRange<double[,]>(parts[0], parts[1]))];
        (latest, Usual, usualThen) = (before[0], usuals[0], usuals[1]);
        Last = latest.Select(Gaps.LastOf);
        AddOwnLevels(periods, usuals);
        if (map.Persistence is { RangeFollowsLevel: true })
        {
            double[] growth = Growth();
            foreach (var (_, halfRanges) in usuals)
            {
                for (int i = 0; i < growth.Length; i++)
                {
                    foreach (ref double halfRange in halfRanges.Row(i))
                    {
                        halfRange *= growth[i];
                    }
                }
            }
        }
        Departures = [.. before.Zip(usuals[1..], (seen, expected) => seen.Zip(expected, Arrays.Minus))];
        Level = Departures[0].Select(Gaps.LastOf);
        if (map.Persistence is { Root: UnitRoot.OfLastValue })
        {
            Jumped = [.. Departures.SelectMany(parts => Jumps.Forget(parts.Centre, Level.Centre, map.Jump)).Distinct()];
        }
        else if (map.Persistence is { Reach: var reach })
        {
            Jumped = Array.FindAll(Arrays.Indices(inputs.Count), i => Math.Abs(Level[0][i, 0]) > reach);
            Array.ForEach(Jumped, StartAfresh);
        }
    }

    /// <summary>For the period that is predicted.</summary>
    public CentreRange<double[,]> Usual { get; }

    /// <summary>Of each earlier curve, the latest first.</summary>
    public CentreRange<double[,]>[] Departures { get; }

    /// <summary>The last observed value.</summary>
    public CentreRange<double[,]> Last { get; }

    /// <summary>The last observed departure.</summary>
    public CentreRange<double[,]> Level { get; }

    /// <summary>The curves whose past holds a jump.</summary>
    public int[] Jumped { get; } = [];

    /// <summary>Of each new series and part, after the last of its curves.</summary>
    public Dictionary<string, OwnLevel[]> OwnLevels { get; } = [];

    /// <summary>
    /// A difference, or 0 if it is only rounding, as with constant widths. Penalties go by each feature's own size, and
    /// would take that for a predictor.
    /// </summary>
    public double BeyondRounding(double difference, int curve)
    {
        double size = Math.Abs(Last.Centre[curve, 0]) + Math.Abs(Usual.Centre[curve, 0]) + Last.HalfRange[curve, 0];
        return Math.Abs(difference) > 1e-12 * size ? difference : 0;
    }

    /// <summary>Each curve's last centre over its usual one; 1 where that is not positive.</summary>
    public double[] Growth() => Array.ConvertAll(Arrays.Indices(Last.Centre.Length), i =>
        Gaps.MeanOfLast(Usual.Centre.Row(i)) is > 0 and var usual ? Math.Abs(Last.Centre[i, 0]) / usual : 1);

    /// <summary>The last values, held level.</summary>
    public double[][,] Held() => latest.Select(Gaps.HeldLevel).ToArray();

    /// <summary>The latest curves, with the departure interpolated in their gaps.</summary>
    public double[][,] Curves() => latest.Zip(usualThen, (seen, usual) =>
    {
        var filled = (double[,])seen.Clone();
        Array.ForEach(Gaps.CurvesWithGaps(seen), i => Gaps.Fill(filled.Row(i), grid, usual.Row(i)));
        return filled;
    }).ToArray();

    /// <summary>Moves what is usual to a curve's last value, so that nothing draws it back.</summary>
    private void StartAfresh(int curve)
    {
        foreach (var (p, level) in Level.ToArray().Index())
        {
            foreach (ref double usual in Usual[p].Row(curve))
            {
                usual += level[curve, 0];
            }
            Array.ForEach(Departures, parts => parts[p].Row(curve).Clear());
            level[curve, 0] = 0;
        }
    }

    /// <summary>
    /// What is usual for a new series comes from its history, if that was given, and else from each curve's own past
    /// and that of the curves before it.
    /// </summary>
    private void AddOwnLevels(Inputs[] periods, CentreRange<double[,]>[] usuals)
    {
        var inputs = periods[0];
        var weekdays = inputs.Map.Weekdays;
        int cells = (weekdays is null ? 1 : Weekdays.InWeek) * (weekdays is { SpansDays: true } ? 1 : grid.Length);
        int Cell(Inputs period, int i, int j) => weekdays is null
            ? j
            : (weekdays.SpansDays ? 0 : j * Weekdays.InWeek) + (int)period.Weekday(i, j);
        foreach (var (name, curves) in inputs.NewSeries)
        {
            var known = inputs.KnownLevels.GetValueOrDefault(name);
            var levels = OwnLevels[name] = known ?? [new(cells), new(cells)];
            foreach (var (i, p) in curves.SelectMany(i => new[] { (i, 0), (i, 1) }))
            {
                for (int j = 0; j < grid.Length && known is null; j++)
                {
                    levels[p].Observe(Cell(periods[1], i, j), latest[p][i, j] - usualThen[p][i, j]);
                }
                double[] offsets = levels[p].Offsets();
                foreach (var (period, usual) in periods.Zip(usuals))
                {
                    for (int j = 0; j < grid.Length; j++)
                    {
                        usual[p][i, j] += offsets[Cell(period, i, j)];
                    }
                }
            }
        }
    }
}
