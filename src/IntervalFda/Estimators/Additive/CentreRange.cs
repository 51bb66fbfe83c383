namespace IntervalFda.Estimators.Additive;

/// <summary>Something that exists once for the centre and once for the half-range.</summary>
internal sealed record CentreRange<T>(T Centre, T HalfRange)
{
    /// <summary>In the order of <see cref="Channel.Parts"/>.</summary>
    public T this[int part] => part == 0 ? Centre : HalfRange;

    public CentreRange<TResult> Select<TResult>(Func<T, TResult> map) => new(map(Centre), map(HalfRange));

    public CentreRange<TResult> Zip<TResult>(CentreRange<T> other, Func<T, T, TResult> map) =>
        new(map(Centre, other.Centre), map(HalfRange, other.HalfRange));

    public T[] ToArray() => [Centre, HalfRange];
}
