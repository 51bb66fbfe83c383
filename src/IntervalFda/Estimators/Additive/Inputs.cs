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

    /// <summary>The labels are whichever variable has the curves' dates and series.</summary>
    public Inputs(
        FeatureMap map, IReadOnlyList<IntervalCurves> predictors, IntervalCurves labels, Action<string> warn,
        CancellationToken cancellation)
    {
        (Map, Count, Cancellation) = (map, labels.Count, cancellation);
        values = [.. predictors.Select((x, m) => new NewCurves(map.Predictors[m]).Unsmoothed(x))];
        foreach (var factor in map.Factors)
        {
            levels[factor] = factor.Predictor is { } m
                ? Factors.Numbers($"'{factor.Name}'", factor.Levels, Factors.LabelsOf(predictors[m]), warn)
                : Factors.Numbers("The id of the series", factor.Levels, labels.Series ?? throw Lacks("Series"), warn);
        }
        var dates = map.PeriodDays > 0 ? labels.Dates ?? throw Lacks("Dates") : [];
        Days = [.. dates.Select(date => (double)date.DayOfYear)];
    }

    /// <summary>It may gain kernels and a persistence while it is learnt.</summary>
    public FeatureMap Map { get; set; }

    public int Count { get; }

    public CancellationToken Cancellation { get; }

    /// <summary>The day of the year on which each curve's period begins, if the model has seasons.</summary>
    public double[] Days { get; private set; }

    public FeatureValues Ones => FeatureValues.Create(Count, 1, 1, (_, _, _) => 1);

    public Past Past => memo.Once(nameof(Past), () => new Past(this, Map.Persistence!.Usual));

    /// <summary>The same inputs, dated so many periods earlier.</summary>
    public Inputs Earlier(int periods)
    {
        var earlier = (Inputs)MemberwiseClone();
        earlier.Days = Array.ConvertAll(Days, day => day - periods * Map.PeriodDays);
        return earlier;
    }

    /// <summary>On the model's scale and the predictor's grid, with gaps.</summary>
    public Limits<double[,]> Values(int predictor) => values[predictor];

    /// <summary>Each curve's level, or −1 for a new one.</summary>
    public int[] Levels(Factor factor) => levels[factor];

    public double[,] Standard(Channel channel) =>
        memo.Once((channel, nameof(Standard)), () => channel.Standardise(values[channel.Predictor].Part(channel.Part)));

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
}
