using IntervalFda.Files;

namespace IntervalFda.Dynamic.Data;

/// <summary>What sets one series apart. The model sees each series less its level and over its unit.</summary>
/// <param name="Level">The mean centre and half-range.</param>
/// <param name="Unit">The root mean square of its steps.</param>
internal sealed record Profile(Pair Level, double Unit)
{
    /// <summary>For the centre and the half-range, the coefficients of the terms that each series has.</summary>
    public double[][] Own { get; init; } = [[], []];

    /// <param name="parts">The series' values, in order.</param>
    /// <param name="guess">A unit that counts as two more steps; 0 for none.</param>
    public static Profile Of(Pair[] parts, double guess = 0)
    {
        Pair[] guessed = guess > 0 ? [new(guess, 0), new(guess, 0)] : [];
        Pair[] steps = [.. parts.Zip(parts.Skip(1), (a, b) => (b - a).Abs()), .. guessed];
        double[] sizes = [.. steps.Select(step => step.Largest).Where(size => size > 0)];
        if (sizes is [])
        {
            return new(Pair.MeanOf(parts), 0);
        }
        // A rare jump, such as a share split, counts as twice the next largest steps.
        Array.Sort(sizes);
        double cap = 2 * sizes[Math.Max(0, sizes.Length - 2 - sizes.Length / 200)];
        var shares = steps.Select(step => (step / cap).Select(share => Math.Min(share * share, 1)));
        return new(Pair.MeanOf(parts), cap * Math.Sqrt(Pair.MeanOf(shares).Largest));
    }

    public static Profile Read(FieldReader file, int ownColumns)
    {
        var profile = new Profile(Pair.Read(file), file.Number());
        file.Require(profile.Unit > 0, "a series' unit");
        return profile with { Own = [file.Numbers(ownColumns), file.Numbers(ownColumns)] };
    }

    public void Write(FieldWriter file)
    {
        Level.Write(file);
        file.Number(Unit);
        Array.ForEach(Own, coefficients => file.Numbers(coefficients));
    }

    public Pair Standardise(Pair parts) => (parts - Level) / Unit;

    /// <summary>The limits on the model's scale. A half-range is never negative.</summary>
    public Pair Limits(Pair standardised)
    {
        var (centre, halfRange) = standardised * Unit + Level;
        return new Pair(centre, Math.Max(halfRange, 0)).ToLimits();
    }
}
