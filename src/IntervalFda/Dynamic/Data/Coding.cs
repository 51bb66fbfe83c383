using IntervalFda.Files;

namespace IntervalFda.Dynamic.Data;

/// <summary>How a model turns readings into its own numbers.</summary>
/// <param name="Response">The response's name.</param>
/// <param name="Scale">Its scale.</param>
/// <param name="Inputs">The predictors that are known ahead, and then the others.</param>
internal sealed record Coding(string Response, Scale Scale, Input[] Inputs)
{
    public Input[] KnownAhead { get; } = Array.FindAll(Inputs, input => input.IsKnownAhead);

    public Input[] KnownSoFar { get; } = Array.FindAll(Inputs, input => !input.IsKnownAhead);

    public static Coding Read(FieldReader file) =>
        new(file.Text(), Scale.Read(file), file.List(() => Input.Read(file)));

    public void Write(FieldWriter file)
    {
        file.Text(Response);
        Scale.Write(file);
        file.List(Inputs, input => input.Write(file));
    }

    /// <summary>
    /// The predictors that are known up to the origin. One that lies inside the response is its distance from the
    /// centre, in the series' units.
    /// </summary>
    public Pair[] Past(Reading reading, Profile profile)
    {
        Pair[] values = KnownSoFar is [] ? [] : reading.Inputs[KnownAhead.Length..];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = KnownSoFar[i].Role == Role.Inside
                ? Distance(Scale.ToParts(values[i]), Scale.ToParts(reading.Limits)) / profile.Unit
                : KnownSoFar[i].Encode(values[i]);
        }
        return values;
    }

    /// <summary>A value well outside the limits is a fault.</summary>
    private static Pair Distance(Pair inside, Pair response) =>
        Math.Abs(inside.First - response.First) <= 2 * response.Second
            ? new(inside.First - response.First, 0)
            : Pair.Missing;
}
