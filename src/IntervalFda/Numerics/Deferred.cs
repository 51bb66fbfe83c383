namespace IntervalFda.Numerics;

/// <summary>A value that is computed when first wanted, by one thread. A cancelled attempt is not remembered.</summary>
internal sealed class Deferred<T>(Func<CancellationToken, T> compute)
{
    private readonly Lock gate = new();
    private Tuple<T>? result;

    public Deferred(T value) : this(_ => value)
    {
    }

    public T Get(CancellationToken cancellation = default)
    {
        lock (gate)
        {
            return (result ??= new(compute(cancellation))).Item1;
        }
    }
}
