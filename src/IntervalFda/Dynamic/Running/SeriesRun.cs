using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Running;

/// <summary>The running state of a series whose profile is settled. It takes readings one by one, in order.</summary>
internal sealed class SeriesRun
{
    /// <summary>The bands that are checked against each value, and the weight of each one's misses.</summary>
    private static readonly (double Level, double Weight)[] Checked = [(0.95, 1), (0.8, 0.25)];

    private readonly Pair[] multiples;

    /// <summary>The memory at the end of the last period, from which this period's values were forecast.</summary>
    private Memory origin;
    private int period = -1;
    private RunningMean errors;

    public SeriesRun(DynamicFit fit, Profile profile)
        : this(fit, profile, new Drivers(fit.Coding.KnownAhead, fit.Rhythm),
            new Memory(fit.Rhythm, fit.Coding.KnownSoFar), new Widening(fit.Rhythm))
    {
    }

    private SeriesRun(DynamicFit fit, Profile profile, Drivers drivers, Memory memory, Widening widening)
    {
        (Fit, Profile, Drivers, Memory, Widening, origin) = (fit, profile, drivers, memory, widening, memory);
        multiples = Array.ConvertAll(Checked, band => fit.Bands.Multiple(band.Level));
    }

    public DynamicFit Fit { get; }

    public Profile Profile { get; }

    public Drivers Drivers { get; }

    public Memory Memory { get; }

    public Widening Widening { get; }

    /// <summary>The mean absolute error of the forecasts that this copy has checked, on the original scale.</summary>
    public RunningMean Errors => errors;

    /// <summary>The last value that was believed, on the original scale.</summary>
    public Pair Believed => Fit.Coding.Scale.Invert(Profile.Limits(Memory.Usual + Memory.Last));

    public static SeriesRun Read(FieldReader file, DynamicFit fit)
    {
        var (rhythm, coding) = (fit.Rhythm, fit.Coding);
        Memory Memory() => Terms.Memory.Read(file, rhythm, coding.KnownSoFar);
        var profile = Profile.Read(file, fit.Usual.Terms.OwnColumns);
        return new(fit, profile, Drivers.Read(file, coding.KnownAhead, rhythm), Memory(), Widening.Read(file, rhythm))
        {
            origin = Memory(),
            period = file.Int(-1, int.MaxValue),
        };
    }

    public void Write(FieldWriter file)
    {
        Profile.Write(file);
        Drivers.Write(file);
        Memory.Write(file);
        Widening.Write(file);
        origin.Write(file);
        file.Int(period);
    }

    public SeriesRun Clone(DynamicFit fit) =>
        new(fit, Profile, Drivers.Clone(), Memory.Clone(), Widening.Clone()) { origin = origin, period = period };

    public Verdict Add(Reading reading)
    {
        long position = reading.Position;
        if (Fit.Rhythm.PeriodOf(position) is var own && own != period)
        {
            (origin, period) = (Memory.Clone(), own);
        }
        Drivers.Add(reading.Inputs);
        Pair usual = Fit.Usual.At(position, Drivers, Profile), parts = Fit.Coding.Scale.ToParts(reading.Limits);
        var value = new Expectation(position, usual, Profile.Standardise(parts) - usual);
        var verdict = Memory.Observe(value, Fit.Coding.Past(reading, Profile));
        if (verdict == Verdict.Ordinary && origin.Count > 0 && position - origin.Position <= Fit.Rhythm.Reach)
        {
            CheckBands(new(position, usual, Fit.Departures.Predict(origin, position, usual)), parts.ToLimits());
        }
        return verdict;
    }

    /// <summary>The expected size of each limit's error, on the model's scale.</summary>
    public Pair ErrorSize(Memory from, Expectation target)
    {
        long lead = target.Position - from.Position;
        // A series that has hardly been seen is known less well than its steps suggest.
        double youth = Math.Sqrt(1 + 2.0 * Fit.Rhythm.ShortestCycle / from.Count);
        return Fit.Bands.Size.Of(from, target, Profile) * Widening.Factor(target.Position, lead) *
            (Profile.Unit * youth * Fit.Bands.GrowthAt(lead));
    }

    private void CheckBands(Expectation target, Pair observed)
    {
        var limits = Profile.Limits(target.Value);
        errors.Add((Fit.Coding.Scale.Invert(observed) - Fit.Coding.Scale.Invert(limits)).Abs(), rate: 0);
        Pair error = (observed - limits).Abs(), size = ErrorSize(origin, target), excess = default;
        foreach (var (band, (level, weight)) in Checked.Index())
        {
            var beyond = error - size * multiples[band];
            var misses = new Pair(beyond.First > 0 ? 1 : 0, beyond.Second > 0 ? 1 : 0);
            excess += (misses - new Pair(1 - level, 1 - level)) * weight;
        }
        Widening.Learn(target.Position, target.Position - origin.Position, excess);
    }
}
