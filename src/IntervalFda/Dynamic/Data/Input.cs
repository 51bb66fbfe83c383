using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Data;

/// <summary>How a predictor takes part.</summary>
internal enum Role
{
    /// <summary>Known ahead, with a smooth effect.</summary>
    Number,

    /// <summary>Known ahead, with at most three values.</summary>
    Flag,

    /// <summary>Known ahead, as the index of a level.</summary>
    Factor,

    /// <summary>Known up to the origin, and between the response's limits, as a close is.</summary>
    Inside,

    /// <summary>Any other that is known up to the origin.</summary>
    Past,
}

/// <summary>A predictor, with what the training data showed of it.</summary>
internal sealed record Input(string Name, Role Role, Scale Scale)
{
    public bool IsKnownAhead => Role < Role.Inside;

    /// <summary>Whether it never changed within a series, so that its last value holds for times ahead.</summary>
    public bool IsFixed { get; init; }

    /// <summary>That of the centre and of the half-range.</summary>
    public Pair Mean { get; init; }

    /// <summary>Their standard deviations; 0 for one that never varied.</summary>
    public Pair Deviation { get; init; }

    /// <summary>The least and the greatest standardised centre.</summary>
    public Pair Range { get; init; }

    /// <summary>Limits outside these are taken for faults.</summary>
    public (double Low, double High) Fence { get; init; } = (double.MinValue, double.MaxValue);

    public string[] Levels { get; init; } = [];

    /// <summary>The share of the training rows at each level.</summary>
    public double[] Shares { get; init; } = [];

    public static Input Read(FieldReader file)
    {
        var input = new Input(file.Text(), file.Option<Role>() ?? throw file.Invalid("a predictor"), Scale.Read(file))
        {
            IsFixed = file.Flag(),
            Mean = Pair.Read(file),
            Deviation = Pair.Read(file),
            Range = Pair.Read(file),
            Fence = (file.Number(), file.Number()),
            Levels = file.List(file.Text),
        };
        return input with { Shares = file.Numbers(input.Levels.Length) };
    }

    public void Write(FieldWriter file)
    {
        file.Text(Name);
        file.Option(Role);
        Scale.Write(file);
        file.Flag(IsFixed);
        Array.ForEach([Mean, Deviation, Range], pair => pair.Write(file));
        Array.ForEach([Fence.Low, Fence.High], file.Number);
        file.List(Levels, file.Text);
        file.Numbers(Shares);
    }

    /// <summary>The centre and the half-range, standardised. A factor keeps its index.</summary>
    public Pair Encode(Pair limits) =>
        Role == Role.Factor ? limits : Fence.Holds(limits) ? Standardise(limits) : Pair.Missing;

    public Pair Standardise(Pair limits) => (Scale.ToParts(limits) - Mean) * Deviation.Select(x => x > 0 ? 1 / x : 0);

    /// <summary>The value that has a standardised centre.</summary>
    public double Original(double centre) => Scale.Invert(Mean + Deviation * centre).First;

    /// <summary>
    /// Gives a factor's values the indices of the training levels, and −1 for any other.
    /// The upper limit keeps the index that was given.
    /// </summary>
    public IntervalSeries Match(IntervalSeries given)
    {
        if (given.Levels is null != (Role != Role.Factor) && given.Rows.Any(row => !double.IsNaN(row.Lower)))
        {
            throw new IntervalFdaException($"'{Name}' was {(Role == Role.Factor ? "a factor" : "a number")} in the " +
                $"training data. Give it as one ({Opt.Factor}).");
        }
        if (given.Levels is null)
        {
            return given;
        }
        int[] indices = [.. given.Levels.Select(level => Array.IndexOf(Levels, level))];
        SeriesRow Matched(SeriesRow row) => double.IsNaN(row.Lower)
            ? row
            : row with { Lower = indices[(int)row.Lower], Upper = row.Lower };
        return new(Name, given.Rows.Select(Matched), given.Levels);
    }
}
