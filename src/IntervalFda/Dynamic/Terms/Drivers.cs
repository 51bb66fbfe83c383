using IntervalFda.Dynamic.Data;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Terms;

/// <summary>The predictors that are known ahead, as they are now and at two lengths of memory.</summary>
internal sealed class Drivers
{
    public const int Memories = 3;

    private readonly Input[] inputs;
    private readonly double[] rates;
    private readonly RunningMean[] means;

    public Drivers(Input[] inputs, Rhythm rhythm)
        : this(inputs, Rates(rhythm), new RunningMean[Memories * inputs.Length])
    {
    }

    private Drivers(Input[] inputs, double[] rates, RunningMean[] means) =>
        (this.inputs, this.rates, this.means) = (inputs, rates, means);

    public static Drivers Read(FieldReader file, Input[] inputs, Rhythm rhythm) =>
        new(inputs, Rates(rhythm), RunningMean.Read(file, Memories * inputs.Length));

    public void Write(FieldWriter file) => RunningMean.Write(means, file);

    public Drivers Clone() => inputs is [] ? this : new(inputs, rates, [.. means]);

    /// <summary>Standardised. Memory 0 is the present.</summary>
    public Pair Of(int input, int memory = 0) => means[Memories * input + memory].Value;

    /// <summary>A factor's level, or −1 if it is not known.</summary>
    public int LevelOf(int input) => means[Memories * input].IsEmpty ? -1 : (int)Of(input).First;

    /// <summary>A missing number is taken from its longer memory, which then fades to the mean.</summary>
    public void Add(Pair[] limits)
    {
        for (int i = 0; i < inputs.Length; i++)
        {
            var own = means.AsSpan(Memories * i, Memories);
            var value = inputs[i].Encode(limits[i]);
            if (!value.IsMissing)
            {
                for (int memory = 0; memory < Memories; memory++)
                {
                    own[memory].Add(value, rates[memory]);
                }
            }
            else if (!inputs[i].IsFixed)
            {
                own[0] = inputs[i].Role == Role.Number ? new(own[2].Value, 1) : default;
                own[1].Add(own[0].Value, rates[1]);
                own[2].Add(default, rates[2]);
            }
        }
    }

    /// <summary>As if an input had long had this standardised value.</summary>
    public void Hold(int input, Pair value) => means.AsSpan(Memories * input, Memories).Fill(new(value, 1));

    private static double[] Rates(Rhythm rhythm) =>
        [1, Math.Min(4.0 / rhythm.PerDay, 0.5), Math.Min(1.0 / rhythm.PerDay, 0.2)];
}
