using IntervalFda.Dynamic.Data;
using IntervalFda.Estimators.Additive;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Terms;

/// <summary>
/// How departures go on: the regression of a departure's change, from an origin to a target within the rhythm's reach,
/// on the memory at the origin. With no coefficients it is a random walk around what is usual.
/// </summary>
/// <param name="Rhythm">The model's.</param>
/// <param name="Past">The predictors that are known up to the origin.</param>
/// <param name="Height">The standard deviation of the usual centres.</param>
/// <param name="Noise">That of their departures.</param>
internal sealed record Departures(Rhythm Rhythm, Input[] Past, double Height, double Noise)
{
    private const int MostCosines = 6;
    private const double LargestDeparture = 4;

    /// <summary>For the centre and the half-range.</summary>
    public double[][] Coefficients { get; init; } = [[], []];

    public static Departures Read(FieldReader file, Rhythm rhythm, Input[] past)
    {
        var design = new Departures(rhythm, past, file.Number(), file.Number());
        file.Require(design is { Height: > 0, Noise: > 0 }, "the size of the departures");
        int columns = design.Columns().Length;
        return design with { Coefficients = [file.Numbers(columns), file.Numbers(columns)] };
    }

    public void Write(FieldWriter file)
    {
        file.Number(Height);
        file.Number(Noise);
        Array.ForEach(Coefficients, numbers => file.Numbers(numbers));
    }

    public Unknown[] Columns()
    {
        List<Unknown> columns = [];
        Build(new(Rhythm, Past), target: 1, default, [], columns);
        return [.. columns];
    }

    public void Fill(Memory origin, long target, Pair usual, Span<double> row) =>
        Build(origin, target, usual, row, columns: null);

    /// <summary>The departure at a target, where this is usual.</summary>
    public Pair Predict(Memory origin, long target, Pair usual)
    {
        Span<double> row = stackalloc double[Coefficients[0].Length];
        Fill(origin, target, usual, row);
        return origin.Last + FeatureRow.Dot(Coefficients, row);
    }

    /// <summary>From 0 at the next step to nearly 1 at the reach, evenly in the log of the lead.</summary>
    public double ShareOfReach(long lead) => Math.Log(Math.Min(lead, Rhythm.Reach)) / Math.Log(Rhythm.Reach + 1);

    private void Build(Memory origin, long target, Pair usual, Span<double> values, List<Unknown>? columns)
    {
        Span<double> cosines = stackalloc double[Math.Min(MostCosines, Rhythm.Reach)];
        FeatureRow.Cosines(ShareOfReach(target - origin.Position), cosines);
        var row = new FeatureRow(values, cosines, columns);
        var means = origin.Means;
        Pair Again(int cycle) =>
            origin.Repeat(cycle, target) is { IsEmpty: false } mean ? mean.Value - origin.Last : default;

        row.Add([1], 3);
        for (int k = 1; k < means.Length; k++)
        {
            row.AddEach(means[k].Value - means[k - 1].Value, 6);
        }
        for (int cycle = 0; cycle < Rhythm.Cycles.Length; cycle++)
        {
            row.AddEach(Again(cycle), 4);
        }
        row.AddEach(usual - origin.Usual, 3);
        for (int input = 0; input < Past.Length; input++)
        {
            var (last, recent) = origin.Anomaly(input);
            row.Add([last.First], 3);
            row.Add([recent.First], 3);
            row.Add(Past[input] is { Role: Role.Past, Deviation.Second: > 0 } ? [last.Second, recent.Second] : [], 3);
        }
        if (Rhythm.PerDay == 1)
        {
            return;
        }

        // Within a day, a departure is often a share of what is usual.
        double then = usual.First / Height, now = origin.Usual.First / Height;
        void AddByHeight(ref FeatureRow row, Pair change) => row.Add([change.First * then, change.First * now], 2);
        double Relative(RunningMean mean) => Math.Clamp(mean.Value.First / Noise, -LargestDeparture, LargestDeparture);
        AddByHeight(ref row, means[1].Value - means[0].Value);
        AddByHeight(ref row, means[Math.Min(3, means.Length - 1)].Value - means[1].Value);
        for (int cycle = 0; cycle < Rhythm.Cycles.Length; cycle++)
        {
            AddByHeight(ref row, Again(cycle));
        }
        row.Add([Relative(means[2]) * then], 1);
        row.Add([Relative(means[^2]) * then], 1);
    }
}
