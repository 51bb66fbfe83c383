using IntervalFda.Dynamic.Data;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Terms;

/// <summary>The running means of a series' departures from what is usual. Every forecast is made from these.</summary>
internal sealed class Memory
{
    /// <summary>
    /// Of a predictor that is known up to the origin: its anomaly at two rates, and that anomaly's size.
    /// </summary>
    private const int PastMeans = 3;

    private const int StepMeans = 3, SlotMeans = 2;
    private const double LargestAnomaly = 5;

    private readonly Rhythm rhythm;
    private readonly Input[] past;
    private readonly RunningMean[] all;
    private readonly int firstCycle;
    private JumpGuard guard;

    public Memory(Rhythm rhythm, Input[] past)
        : this(rhythm, past, new RunningMean[Size(rhythm, past)]) =>
        all.AsSpan(0, StepMeans + SlotMeans * rhythm.Slots).Fill(new(new(1, 1), Weight: 1));

    private Memory(Rhythm rhythm, Input[] past, RunningMean[] all)
    {
        (this.rhythm, this.past, this.all) = (rhythm, past, all);
        firstCycle = FirstPast + past.Length * (PastMeans + rhythm.Slots);
    }

    /// <summary>That of the last value that was believed.</summary>
    public long Position { get; private set; }

    public long Count { get; private set; }

    /// <summary>What was usual at that position.</summary>
    public Pair Usual { get; private set; }

    public JumpGuard Guard => guard;

    /// <summary>The last departure.</summary>
    public Pair Last => Means[0].Value;

    /// <summary>The mean departures, at the rates 1, 1/4, 1/16, ….</summary>
    public Span<RunningMean> Means => all.AsSpan(FirstMean, rhythm.Means);

    /// <summary>The mean size of each limit's steps, from the fastest rate to the slowest.</summary>
    public Span<RunningMean> Steps => all.AsSpan(0, StepMeans);

    /// <summary>The mean departure of the last period or two.</summary>
    public Pair Settled => Means[Math.Min((int)Math.Log(rhythm.Reach, 4) + 1, rhythm.Means - 1)].Value;

    private int FirstMean => StepMeans + SlotMeans * rhythm.Slots;

    private int FirstPast => FirstMean + rhythm.Means;

    public static Memory Read(FieldReader file, Rhythm rhythm, Input[] past) =>
        new(rhythm, past, RunningMean.Read(file, Size(rhythm, past)))
        {
            Position = (long)file.Long(),
            Count = (long)file.Long(),
            Usual = Pair.Read(file),
            guard = JumpGuard.Read(file),
        };

    public void Write(FieldWriter file)
    {
        RunningMean.Write(all, file);
        file.Long((ulong)Position);
        file.Long((ulong)Count);
        Usual.Write(file);
        guard.Write(file);
    }

    public Memory Clone() =>
        new(rhythm, past, [.. all]) { Position = Position, Count = Count, Usual = Usual, guard = guard };

    /// <summary>
    /// How far each limit strays from <see cref="Settled"/> in a position's slot, lately and in the long run.
    /// </summary>
    public Span<RunningMean> Strays(long position) =>
        all.AsSpan(StepMeans + SlotMeans * rhythm.SlotOf(position), SlotMeans);

    /// <summary>The mean departure at a position's place in earlier cycles.</summary>
    public ref RunningMean Repeat(int cycle, long position)
    {
        int start = firstCycle;
        for (int earlier = 0; earlier < cycle; earlier++)
        {
            start += rhythm.Cycles[earlier].Length;
        }
        return ref all[start + position % rhythm.Cycles[cycle].Length];
    }

    /// <summary>The last anomaly of a predictor that is known up to the origin, and its recent mean.</summary>
    public (Pair Last, Pair Recent) Anomaly(int input) => (OfPast(input)[0].Value, OfPast(input)[1].Value);

    /// <summary>Takes in an observed value, unless it is wild.</summary>
    /// <param name="value">The value.</param>
    /// <param name="inputs">Each of the past predictors, as <see cref="Coding.Past"/> gives it.</param>
    public Verdict Observe(Expectation value, ReadOnlySpan<Pair> inputs)
    {
        var (position, _, departure) = value;
        var jump = departure - Last;
        var verdict = Count == 0 ? Verdict.NewLevel : guard.Judge(jump, position - Position, rhythm);
        if (verdict == Verdict.Wild)
        {
            return verdict;
        }
        if (verdict == Verdict.NewLevel)
        {
            Shift(Means, jump);
            Shift(all.AsSpan(firstCycle), jump);
        }
        else
        {
            Measure(position, departure);
        }
        Add(value, inputs);
        return Count == 1 ? Verdict.Ordinary : verdict;
    }

    /// <summary>Takes in a forecast as if it had come true, with nothing unusual in the past predictors.</summary>
    public void Assume(Expectation forecast) => Add(forecast, []);

    private static int Size(Rhythm rhythm, Input[] past) => StepMeans + SlotMeans * rhythm.Slots + rhythm.Means +
        past.Length * (PastMeans + rhythm.Slots) + rhythm.Cycles.Sum(cycle => cycle.Length);

    private static void Shift(Span<RunningMean> means, Pair jump)
    {
        foreach (ref var mean in means)
        {
            mean.Value += mean.IsEmpty ? default : jump;
        }
    }

    private Span<RunningMean> OfPast(int input) =>
        all.AsSpan(FirstPast + input * (PastMeans + rhythm.Slots), PastMeans + rhythm.Slots);

    private void Measure(long position, Pair departure)
    {
        var step = (departure - Last).ToLimits().Abs() / Math.Sqrt(Math.Min(position - Position, rhythm.Reach));
        Steps[0].Add(step, 0.25);
        Steps[1].Add(step, 0.05 / rhythm.PerDay);
        Steps[2].Add(step, 0.005 / rhythm.PerDay);
        var stray = (departure - Settled).ToLimits().Abs();
        double shareOfSlot = (double)rhythm.Slots / rhythm.ShortestCycle;
        Strays(position)[0].Add(stray, 0.2 * shareOfSlot);
        Strays(position)[1].Add(stray, 0.02 * shareOfSlot);
    }

    private void Add(Expectation next, ReadOnlySpan<Pair> inputs)
    {
        var (position, usual, departure) = next;
        double rate = 4;
        foreach (ref var mean in Means)
        {
            mean.Add(departure, rate /= 4);
        }
        for (int cycle = 0; cycle < rhythm.Cycles.Length; cycle++)
        {
            Repeat(cycle, position).Add(departure, rhythm.Cycles[cycle].Rate);
        }
        for (int input = 0; input < past.Length; input++)
        {
            var value = inputs.IsEmpty ? Pair.Missing : inputs[input];
            var anomaly = value.IsMissing ? default
                : past[input].Role == Role.Inside ? value
                : AnomalyOf(input, position, value);
            OfPast(input)[0].Add(anomaly, 1);
            OfPast(input)[1].Add(anomaly, 0.25);
        }
        (Position, Usual, Count) = (position, usual, Count + 1);
    }

    /// <summary>From its slot's mean, in its own usual size, so that series of any size share a coefficient.</summary>
    private Pair AnomalyOf(int input, long position, Pair value)
    {
        ref RunningMean size = ref OfPast(input)[2], slot = ref OfPast(input)[PastMeans + rhythm.SlotOf(position)];
        var anomaly = slot.IsEmpty ? default : value - slot.Value;
        slot.Add(value, 0.1 * rhythm.Slots / rhythm.ShortestCycle);
        size.Add(anomaly.Abs(), 0.01 / rhythm.PerDay);
        static double InSizes(double x, double size) =>
            size > 0 ? Math.Clamp(x / size, -LargestAnomaly, LargestAnomaly) : 0;
        return new(InSizes(anomaly.First, size.Value.First), InSizes(anomaly.Second, size.Value.Second));
    }
}
