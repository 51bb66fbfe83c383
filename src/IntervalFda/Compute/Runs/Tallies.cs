using IntervalFda.Numerics;

namespace IntervalFda.Compute.Runs;

/// <summary>
/// Tallies as plain numbers. A state is a count, a lowest rank, a mean and the co-moments. A portion's packet holds a
/// state for each block or batch that its engine made, and then the fits to keep. Sums round differently in another
/// order, so only merging those same blocks one by one gives the bits of a single engine.
/// </summary>
internal static class Tallies
{
    /// <summary>Every CPU block ends at a divisor of this, so a pause at a multiple of it changes no bit.</summary>
    public const int Unit = 128;

    private const int Heading = 2;

    /// <summary>The fewest resamples that give each thread a few of the smallest blocks.</summary>
    public static int LeastFor(Engine engine) => Unit * ((engine.Threads + 3) / 4);

    public static int StateSize(Moments moments) => Heading + moments.Mean.Length + moments.Products.Length;

    public static int CountOf(ReadOnlySpan<double> state) => (int)state[0];

    /// <summary>It may be taken while other threads add to the tally.</summary>
    public static double[] StateOf(FitTally tally)
    {
        var state = new double[StateSize(tally.Moments)];
        lock (tally.Gate)
        {
            Write(tally.Moments, tally.LowestRank, state);
        }
        return state;
    }

    /// <summary>Moves a tally on to a later state of its own. The caller fills in the kept fits.</summary>
    public static void Restore(FitTally tally, ReadOnlySpan<double> state)
    {
        var none = new Moments(tally.Moments.Size, tally.Moments.Offsets);
        tally.Add(none, Read(state, tally.Moments));
    }

    /// <summary>The kept fits of the first so many resamples.</summary>
    public static Memory<double> KeptOf(FitTally tally, int count) =>
        tally.Kept.AsMemory(0, (int)Math.Min(tally.Kept.Length, (long)count * tally.Moments.Size));

    /// <summary>A tally's state, and the fits that it has kept since it had so many.</summary>
    public static Packet Since(FitTally tally, int count)
    {
        var packet = Packet.Of(StateOf(tally));
        packet.Append(KeptOf(tally, tally.Next).Span[KeptOf(tally, count).Length..]);
        return packet;
    }

    /// <summary>Makes a tally the same as another, from what that has gained <see cref="Since"/> they were.</summary>
    public static void CatchUp(FitTally tally, ReadOnlySpan<double> news)
    {
        news[StateSize(tally.Moments)..].CopyTo(tally.Kept.AsSpan(KeptOf(tally, tally.Next).Length));
        Restore(tally, news);
    }

    public static Packet Make(
        IResampler resampler, ResamplingProblem problem, int keepUntil, Portion portion, CancellationToken cancellation)
    {
        var packet = new Packet();
        var tally = new FitTally(problem, KeptIn(portion, keepUntil), portion.First)
        {
            Recorder = (moments, rank) => Write(moments, rank, packet.Extend(StateSize(moments))),
        };
        resampler.Advance(tally, portion.End, null, cancellation);
        packet.Append(tally.Kept);
        return packet;
    }

    public static Merge MergeInto(FitTally tally)
    {
        var block = new Moments(tally.Moments.Size, tally.Moments.Offsets);
        return (portion, numbers) =>
        {
            int kept = KeptIn(portion, tally.KeepUntil) * block.Size;
            numbers[^kept..].CopyTo(tally.Kept.AsSpan(KeptOf(tally, tally.Moments.Count).Length));
            for (var states = numbers[..^kept]; !states.IsEmpty; states = states[StateSize(block)..])
            {
                tally.Add(block, Read(states, block));
            }
        };
    }

    private static int KeptIn(Portion portion, int keepUntil) =>
        Math.Clamp(keepUntil - portion.First, 0, portion.Count);

    private static void Write(Moments moments, int rank, Span<double> state)
    {
        (state[0], state[1]) = (moments.Count, rank);
        moments.Mean.CopyTo(state[Heading..]);
        moments.Products.CopyTo(state[(Heading + moments.Stride)..]);
    }

    /// <summary>Gives the rank.</summary>
    private static int Read(ReadOnlySpan<double> state, Moments moments)
    {
        moments.Count = CountOf(state);
        state.Slice(Heading, moments.Stride).CopyTo(moments.Mean);
        state.Slice(Heading + moments.Stride, moments.Products.Length).CopyTo(moments.Products);
        return (int)state[1];
    }
}
