namespace IntervalFda.Numerics;

/// <summary>Values that are computed once for each key, by one thread at a time.</summary>
internal sealed class Memo
{
    private readonly Dictionary<object, object> values = [];

    public T Once<T>(object key, Func<T> compute) where T : class
    {
        if (!values.TryGetValue(key, out object? value))
        {
            values[key] = value = compute();
        }
        return (T)value;
    }
}
