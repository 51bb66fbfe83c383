namespace IntervalFda.Compute.Runs;

/// <summary>The numbered items from First to End − 1: resamples, bootstrap fits or curves.</summary>
internal readonly record struct Portion(int First, int End)
{
    public int Count => End - First;
}

/// <summary>Makes a portion. Any worker may make any, and one may be made twice.</summary>
internal delegate Packet Make(Portion portion, CancellationToken cancellation);

/// <summary>Takes in a portion, once all before it have been.</summary>
internal delegate void Merge(Portion portion, ReadOnlySpan<double> numbers);
