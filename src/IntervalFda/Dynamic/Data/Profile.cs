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
        var steps = parts.Zip(parts.Skip(1), (a, b) => b - a).Concat(Enumerable.Repeat(new Pair(guess, 0), guess > 0 ? 2 : 0));
        // Squares of the steps themselves could overflow.
        double largest = steps.Select(step => step.Largest).DefaultIfEmpty().Max();
        double share = largest > 0 ? Pair.MeanOf(steps.Select(step => step / largest * (step / largest))).Largest : 0;
        return new(Pair.MeanOf(parts), largest * Math.Sqrt(share));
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
