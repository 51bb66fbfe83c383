using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>The predictors of some curves, in the forms that terms ask for. Each form is computed once.</summary>
internal sealed class Inputs
{
    private readonly Memo memo = new();
    private readonly Limits<double[,]>[] values;
    private readonly Dictionary<Factor, int[]> levels = [];
    private DateOnly[] starts;
    private Lazy<Cells>[] cells;

    /// <summary>The labels are whichever variable has the curves' dates and series.</summary>
    public Inputs(
        FeatureMap map, IReadOnlyList<IntervalCurves> predictors, IntervalCurves labels, Action<string> warn,
        CancellationToken cancellation)
    {
        (Map, Labels, Cancellation) = (map, labels, cancellation);
        values = [.. predictors.Select((x, m) => new NewCurves(map.Predictors[m]).Unsmoothed(x))];
        bool learnsLevels = map.OwnPast.Length > 0 && !map.IsOfVersion2 && labels.Series is not null;
        Factor[] ofSeries = Array.FindAll(map.Factors, factor => learnsLevels && !map.Changes(factor.Predictor));
        string[] known = map.Series is [] ? [] : [.. map.Series.Select(FeatureMap.NamesOfKeys(labels.Series ?? []))];
        foreach (var factor in map.Factors)
        {
            var tell = ofSeries.Contains(factor) ? _ => { } : warn;
            levels[factor] = factor.Predictor is { } m
                ? Factors.Numbers($"'{factor.Name}'", factor.Levels, Factors.LabelsOf(predictors[m]), tell)
                : Factors.Numbers("The id of the series", known, labels.Series ?? throw Lacks("Series"), tell);
        }
        starts = map.PeriodDays > 0 || map.Weekdays is not null ? [.. labels.Dates ?? throw Lacks("Dates")] : [];
        Days = Array.ConvertAll(starts, date => (double)date.DayOfYear);
        cells = CellsOfCrossings();
        bool IsNew(int[] series) => ofSeries.Any(factor => levels[factor][series[0]] < 0) ||
            (known is [var only] && labels.Series![series[0]] != only);
        NewSeries = learnsLevels ? SeriesWhere(IsNew) : [];
    }

    /// <summary>It may gain kernels and a persistence while it is learnt.</summary>
    public FeatureMap Map { get; set; }

    public IntervalCurves Labels { get; }

    public int Count => Labels.Count;

    public CancellationToken Cancellation { get; }

    /// <summary>The day of the year on which each curve's period begins, if the model has seasons.</summary>
    public double[] Days { get; private set; }

    /// <summary>The series that take what is usual from their own past, with their curves in order.</summary>
    public (string Name, int[] Curves)[] NewSeries { get; private set; }

    /// <summary>What a longer history has shown of such series.</summary>
    public Dictionary<string, OwnLevel[]> KnownLevels { get; init; } = [];

    public FeatureValues Ones => FeatureValues.Create(Count, 1, 1, (_, _, _) => 1);

    public Past Past { get => field ??= new(this, Map.Persistence!.Usual.Predict); private set; }

    /// <summary>The same inputs, dated so many periods earlier.</summary>
    public Inputs Earlier(int periods)
    {
        var earlier = (Inputs)MemberwiseClone();
        earlier.Days = Array.ConvertAll(Days, day => day - periods * Map.PeriodDays);
        earlier.starts = Array.ConvertAll(starts, start => Map.Weekdays?.Earlier(start, periods) ?? start);
        earlier.cells = earlier.CellsOfCrossings();
        return earlier;
    }

    /// <summary>The training curves, each with a past that is measured from what is usual in the other folds.</summary>
    public Inputs HeldOut(TunedRegression usual, FoldPlan plan)
    {
        var foldOf = plan.Folds.Index().SelectMany(fold => fold.Item.Select(i => (i, fold.Index))).ToDictionary();
        var heldOut = (Inputs)MemberwiseClone();
        heldOut.NewSeries = Labels.Series is null ? [] : SeriesWhere(all => all.All(i => foldOf[i] == foldOf[all[0]]));
        heldOut.Past = new(heldOut, usual.HeldOut);
        return heldOut;
    }

    /// <summary>On the model's scale and the predictor's grid, with gaps.</summary>
    public Limits<double[,]> Values(int predictor) => values[predictor];

    /// <summary>Each curve's level, or −1 for a new one.</summary>
    public int[] Levels(Factor factor) => levels[factor];

    public DayOfWeek Weekday(int curve, int point) => Map.Weekdays!.At(starts[curve], Map.Response.Grid[point]);

    /// <summary>Of the crossing that has this index.</summary>
    public Cells Cells(int crossing) => cells[crossing].Value;

    /// <summary>From the channel's mean, in units of its deviation, with gaps.</summary>
    public double[,] Departures(Channel channel) => channel.Standardise(Channel.Measure(
        values[channel.Predictor].Part(channel.Part), channel.Origin,
        channel.Origin == Origin.LastResponse ? Gaps.LastOf(values[Map.OwnPast[0]].Part(IntervalPart.Centre)) : null,
        Map.Jump));

    /// <summary>The departures, interpolated in their gaps as for every method.</summary>
    public double[,] Standard(Channel channel) => memo.Once((channel, nameof(Standard)), () =>
    {
        double[,] departures = Departures(channel);
        if (Map.IsOfVersion2)
        {
            return departures.Map(value => double.IsNaN(value) ? 0 : value);
        }
        double[] grid = Map.Predictors[channel.Predictor].Smoother.Grid, none = new double[grid.Length];
        Array.ForEach(Gaps.CurvesWithGaps(departures), i => Gaps.Fill(departures.Row(i), grid, none));
        return departures;
    });

    /// <summary>At the response's times, and 0 outside the predictor's.</summary>
    public double[,] AtSameTime(Channel channel) => memo.Once((channel, nameof(AtSameTime)), () =>
    {
        var (predictor, standard) = (Map.Predictors[channel.Predictor], Standard(channel));
        double[] grid = predictor.Smoother.Grid, times = Map.Response.Smoother.Grid;
        if (grid.AsSpan().SequenceEqual(times))
        {
            return standard;
        }
        double[][] rows = Array.ConvertAll(Arrays.Indices(Count), i => standard.Row(i).ToArray());
        return Arrays.Create(Count, times.Length,
            (i, j) => predictor.Basis.Covers(times[j]) ? Gaps.Interpolate(grid, rows[i], times[j]) : 0);
    });

    /// <summary>The means of each curve times each cosine. A scalar has one: itself.</summary>
    public Matrix Scores(Channel channel) => memo.Once((channel, nameof(Scores)), () =>
        Standard(channel).Times(Cosines.On(channel.Mean.Length, Map.ScoresOf(channel))) * (1.0 / channel.Mean.Length));

    private static IntervalFdaException Lacks(string label) =>
        new($"The model was fitted to curves with {label}, and these have none. Set {label} on a predictor.");

    private Lazy<Cells>[] CellsOfCrossings() =>
        Array.ConvertAll(Crossing.AllOf(Map), crossing => new Lazy<Cells>(() => crossing.Cells(this)));

    private (string, int[])[] SeriesWhere(Func<int[], bool> isNew) =>
        [.. Labels.InTimeBySeries().Where(isNew).Select(series => (Labels.Series![series[0]], series))];
}
