using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>How the centre wanders, if its level predicts nothing. Model files hold these numbers.</summary>
internal enum UnitRoot
{
    None = 0,

    /// <summary>Each period goes on from where the last one ended, as prices do.</summary>
    OfLastValue = 1,

    /// <summary>Each time goes on from the same time of the last period, as over ages or maturities.</summary>
    OfWholeCurve = 2,
}

/// <summary>
/// How the response follows its own past. The regression is of the change from the last value, or from the last curve
/// if that wanders as a whole, so that a heavy penalty gives the random walk.
/// </summary>
/// <param name="Usual">The calendar's terms alone, from which departures are measured.</param>
/// <param name="Root">Whether the centre wanders, and how.</param>
/// <param name="Levels">Standardise the last departure of each part that returns to what is usual.</param>
internal sealed record Persistence(AdditiveRegression Usual, UnitRoot Root, Channel[] Levels)
{
    private const double UsualDeviations = 4;

    public bool Wanders => Root != UnitRoot.None;

    /// <summary>Whether the usual half-range is in proportion to the last centre, as a price's is.</summary>
    public bool RangeFollowsLevel { get; init; }

    /// <summary>A centre that does not wander has moved for good if it is further than this from the usual.</summary>
    public double Reach { get; init; } = double.PositiveInfinity;

    /// <summary>Whether it goes on from a jump, rather than returning.</summary>
    public bool KeepsJumps => Wanders || double.IsFinite(Reach);

    /// <summary>Curves that jump are left out of the test for a unit root, which one would defeat.</summary>
    public static Persistence Learn(
        Inputs inputs, AdditiveRegression usual, double[][,] observed, Jumps jumps, FoldPlan plan)
    {
        var past = new Past(inputs, usual.Predict);
        double[,] now = Gaps.LastOf(observed[0].Minus(past.Usual.Centre));
        var pairs = Arrays.Indices(inputs.Count).Except(jumps.Curves).Select(i => (past.Level.Centre[i, 0], now[i, 0]));
        int latest = inputs.Map.OwnPast[0];
        bool wanders = Wandering.Test(pairs, inputs.Labels, inputs.Map.Lags[latest]);
        double magnitude = FeatureMap.Magnitude(inputs.Values(latest));
        Channel[] levels = [.. Steady(wanders)
            .Select(p => Channel.Learn(latest, Channel.Parts[p], past.Level[p], magnitude, plan)).OfType<Channel>()];
        double deviation = Array.Find(levels, level => level.Part == IntervalPart.Centre)?.Deviation ?? 0;
        bool hasReach = !wanders && jumps.CanLast(observed[0], past.Last[0]);
        var root = !wanders ? UnitRoot.None
            : Repeats(past, observed[0]) ? UnitRoot.OfWholeCurve
            : UnitRoot.OfLastValue;
        return new(usual, root, levels)
        {
            Reach = hasReach ? jumps.Limit + UsualDeviations * deviation : double.PositiveInfinity,
            RangeFollowsLevel = root == UnitRoot.OfLastValue && !inputs.Map.Response.IsLog && Scales(past, observed[1]),
        };
    }

    public static Persistence Read(FieldReader file, FeatureMap map) => new(
        AdditiveRegression.Read(file, map, CalendarTerms.Of(map), Cosines.On(map.Points, Cosines.Fine)),
        (UnitRoot)file.Int(0, (int)UnitRoot.OfWholeCurve),
        file.List(() => Channel.Read(file, _ => 1, map.Predictors.Length)))
    {
        RangeFollowsLevel = file.Version >= 3 && file.Flag(),
        Reach = file.Version >= 3 ? file.Number() : double.PositiveInfinity,
    };

    public void Write(FieldWriter file)
    {
        Usual.Write(file);
        file.Int((int)Root);
        file.List(Levels, level => level.Write(file));
        file.Flag(RangeFollowsLevel);
        file.Number(Reach);
    }

    /// <summary>Of each part, the curves from which the regression is of the change.</summary>
    public double[][,] Anchors(Inputs inputs) =>
        Root == UnitRoot.OfWholeCurve ? inputs.Past.Curves() : inputs.Past.Held();

    public AdditiveTerm[] Terms(FeatureMap map)
    {
        int[] varying = map.Predictors[map.OwnPast[0]].IsPlain ? [0] : [0, 1];
        List<AdditiveTerm> terms = [];
        foreach (int p in varying.Intersect(Steady(Wanders)))
        {
            terms.Add(Of(map, 0, p, "last departure of", 1, (past, i, _) => past.Level[p][i, 0]));
            terms.Add(Of(map, 0, p, "usual change in", map.Points,
                (past, i, j) => past.Usual[p][i, j] + past.Level[p][i, 0] - past.Last[p][i, 0]));
            terms.AddRange(map.Points > 1 ? [SameTime(map, p)] : []);
        }
        if (Levels.Length > 0)
        {
            var slopes = CurveTerms.Together(
                TermKind.Interactions, "last departure", Array.ConvertAll(Levels, level => Standardised(map, level)));
            terms.AddRange(Modifier.OfOtherEffects(map).Select(modifier => modifier.Modify(slopes)));
        }
        // A range stays high or low for months, and would give a wandering centre the drift of those months.
        return map.Chosen(
        [
            .. terms.Select(term => term with { Spares = Wanders ? IntervalPart.Centre : null }),
            .. Root == UnitRoot.OfWholeCurve ? [SameTime(map, 0)] : Array.Empty<AdditiveTerm>(),
            .. from p in varying where map.Points > 1 select Means(map, p),
            .. from n in Enumerable.Range(1, map.OwnPast.Length - 1) from p in varying select Earlier(map, n, p),
        ]);
    }

    /// <summary>
    /// Whether the last curve has under half the squared error of the last value. A walk through the periods has more.
    /// </summary>
    private static bool Repeats(Past past, double[,] centres)
    {
        double Error(double[][,] anchors) => Gaps.AsZeros(centres.Minus(anchors[0])).SquaredNorm();
        return 2 * Error(past.Curves()) < Error(past.Held());
    }

    /// <summary>Whether the centre is positive, and half-ranges in proportion to it fit better.</summary>
    private static bool Scales(Past past, double[,] ranges)
    {
        Matrix observed = Gaps.AsZeros(ranges), usual = observed - Gaps.AsZeros(ranges.Minus(past.Usual.HalfRange));
        return past.Last.Centre.Cast<double>().All(centre => centre > 0) &&
            (observed - usual.ScaleRows(past.Growth())).SquaredNorm() < (observed - usual).SquaredNorm();
    }

    private static int[] Steady(bool wanders) => wanders ? [1] : [0, 1];

    /// <summary>A term of one feature, from part p of the nth earlier curve.</summary>
    private static AdditiveTerm Of(
        FeatureMap map, int n, int p, string words, int points, Func<Past, int, int, double> value)
    {
        FeatureValues Compute(Inputs inputs)
        {
            var past = inputs.Past;
            return FeatureValues.Create(
                inputs.Count, points, 1, (i, j, _) => past.BeyondRounding(value(past, i, j), i));
        }

        string name = $"{words} {map.NameOf(map.OwnPast[n], Channel.Parts[p])}";
        return new(TermKind.Past, name, Cosines.Fine, [1], Compute)
        {
            Readings = [new(name, TermWeights.OneRow(1), map.OwnPast[n], Channel.Parts[p])],
        };
    }

    /// <summary>The means of the last 2, 4, … departures, less the last one.</summary>
    private static AdditiveTerm Means(FeatureMap map, int p)
    {
        int count = int.Log2(map.Points - 1) + 1;
        FeatureValues Compute(Inputs inputs)
        {
            var past = inputs.Past;
            var (departures, level) = (past.Departures[0][p], past.Level[p]);
            double Excess(int i, int k) => Gaps.MeanOfLast(departures.Row(i), 2 << k) - level[i, 0];
            return FeatureValues.Create(inputs.Count, 1, count, (i, _, k) => past.BeyondRounding(Excess(i, k), i));
        }

        double[] lengths = Array.ConvertAll(Arrays.Indices(count), k => (double)Math.Min(2 << k, map.Points));
        var weights = new TermWeights(TermAxis.Points, lengths, _ => Matrices.Identity(count));
        string name = $"recent means of {map.NameOf(map.OwnPast[0], Channel.Parts[p])}";
        return new(TermKind.Past, name, Cosines.Fine, AdditiveTerm.Alike(count), Compute)
        {
            Readings = [new(name, weights, map.OwnPast[0], Channel.Parts[p])],
        };
    }

    /// <summary>Hourly curves repeat the shape of the day before.</summary>
    private static AdditiveTerm SameTime(FeatureMap map, int p) => Of(
        map, 0, p, "previous shape of", map.Points, (past, i, j) => past.Departures[0][p][i, j] - past.Level[p][i, 0]);

    private static AdditiveTerm Earlier(FeatureMap map, int n, int p) => Of(
        map, n, p, "earlier mean of", 1,
        (past, i, _) => Gaps.MeanOfLast(past.Departures[n][p].Row(i)) - past.Level[p][i, 0]);

    private static AdditiveTerm Standardised(FeatureMap map, Channel level)
    {
        int p = Array.IndexOf(Channel.Parts, level.Part);
        var term = Of(
            map, 0, p, "last departure of", 1, (past, i, _) => (past.Level[p][i, 0] - level.Mean[0]) / level.Deviation);
        return term with { Readings = [term.Readings[0].Scaled(1 / level.Deviation)] };
    }
}
