using IntervalFda.Dynamic.Data;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Terms;

/// <summary>What a new value of a series turns out to be.</summary>
internal enum Verdict
{
    Ordinary,

    /// <summary>Too far from the last to believe, and passed over.</summary>
    Wild,

    /// <summary>As far, but enough wild values agree with it.</summary>
    NewLevel,
}

/// <summary>Tells a fault from a move, by the largest jump that the series has made.</summary>
/// <param name="Largest">That jump, in the series' units.</param>
/// <param name="Suspects">How many wild values in a row have agreed.</param>
/// <param name="Suspect">The last one's jump.</param>
internal record struct JumpGuard(double Largest, int Suspects, Pair Suspect)
{
    private const double Multiple = 3, LeastLargest = 2;

    /// <summary>Each fault widens the limit, so that a series of rare bursts is believed in the end.</summary>
    private const double Widening = 1.25;

    public static JumpGuard Read(FieldReader file) => new(file.Number(), file.Int(0, int.MaxValue), Pair.Read(file));

    public readonly void Write(FieldWriter file)
    {
        file.Number(Largest);
        file.Int(Suspects);
        Suspect.Write(file);
    }

    public readonly bool IsWild(Pair jump, long lead) => Size(jump, lead) > Multiple * Math.Max(Largest, LeastLargest);

    /// <summary>A new level takes two values, or a quarter of a day.</summary>
    public Verdict Judge(Pair jump, long lead, Rhythm rhythm)
    {
        // The values that were passed over do not make the next one easier to believe.
        lead = Math.Max(1, lead - Suspects);
        if (!IsWild(jump, lead))
        {
            this = new(Math.Max(Largest, Size(jump, lead)), 0, default);
            return Verdict.Ordinary;
        }
        bool agrees = Suspects > 0 && (jump - Suspect).Largest < Math.Max(jump.Largest, Suspect.Largest) / 2;
        if (agrees && Suspects + 1 >= Math.Max(2, rhythm.PerDay / 4))
        {
            this = new(Largest, 0, default);
            return Verdict.NewLevel;
        }
        this = agrees ? new(Largest, Suspects + 1, jump) : new(Math.Max(Largest, LeastLargest) * Widening, 1, jump);
        return Verdict.Wild;
    }

    private static double Size(Pair jump, long lead) => jump.ToLimits().Largest / Math.Sqrt(lead);
}
