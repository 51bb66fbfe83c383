using System.Numerics;
using IntervalFda.Dynamic.Data;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Running;

/// <summary>
/// Corrects one series' bands by their own misses. The log of the factor is the sum of three parts: for the series, for
/// the target's slot and for the lead's octave. Each rises with a miss and falls with a hit.
/// </summary>
internal sealed class Widening
{
    /// <summary>What a whole period of misses adds to each part.</summary>
    private const double SeriesGain = 0.05, SlotGain = 0.03, LeadGain = 0.01;

    private const double LargestPart = 2;

    private readonly Rhythm rhythm;
    private readonly Pair[] parts;

    public Widening(Rhythm rhythm)
        : this(rhythm, new Pair[1 + rhythm.Slots + Octave(rhythm.Reach) + 1])
    {
    }

    private Widening(Rhythm rhythm, Pair[] parts) => (this.rhythm, this.parts) = (rhythm, parts);

    public static Widening Read(FieldReader file, Rhythm rhythm) =>
        new(rhythm, Array.ConvertAll(new Widening(rhythm).parts, _ => Pair.Read(file)));

    public void Write(FieldWriter file) => Array.ForEach(parts, part => part.Write(file));

    public Widening Clone() => new(rhythm, [.. parts]);

    public Pair Factor(long position, long lead) => (parts[0] + OfSlot(position) + OfLead(lead)).Select(Math.Exp);

    /// <param name="position">The target.</param>
    /// <param name="lead">Its lead.</param>
    /// <param name="excess">For each limit, how much more often it missed than it should.</param>
    public void Learn(long position, long lead, Pair excess)
    {
        Move(ref parts[0], excess * (SeriesGain / rhythm.Reach));
        Move(ref OfSlot(position), excess * (SlotGain * rhythm.Slots / rhythm.ShortestCycle));
        Move(ref OfLead(lead), excess * (LeadGain / (1 << Octave(lead))));
    }

    public void Multiply(double factor) => Move(ref parts[0], new Pair(1, 1) * Math.Log(factor));

    private static int Octave(long lead) => BitOperations.Log2((ulong)lead);

    private static void Move(ref Pair part, Pair step) =>
        part = (part + step).Select(x => Math.Clamp(x, -LargestPart, LargestPart));

    private ref Pair OfSlot(long position) => ref parts[1 + rhythm.SlotOf(position)];

    private ref Pair OfLead(long lead) => ref parts[1 + rhythm.Slots + Octave(Math.Min(lead, rhythm.Reach))];
}
