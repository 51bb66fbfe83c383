using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>The observed points of a round that every method so far has a forecast for.</summary>
internal sealed class CommonPoints(Round round)
{
    private readonly IntervalCurves observed = round.Test.Response;
    private readonly Limits<double[,]> values = round.Test.Response.Values.Select(limit => (double[,])limit.Clone());

    /// <summary>What each method took away, of the points that those before it left.</summary>
    public List<Shortfall> Shortfalls { get; } = [];

    public bool IsEmpty => !values.Lower.Flat().ContainsAnyExcept(double.NaN);

    public void Narrow(Forecasted made)
    {
        var (count, first) = (0, (string?)null);
        for (int i = 0; i < observed.Count; i++)
        {
            for (int j = 0; j < observed.Times.Length; j++)
            {
                if (double.IsNaN(made.Curves.Lower[i, j]) && !double.IsNaN(values.Lower[i, j]))
                {
                    (count, first) = (count + 1, first ?? observed.Place(i, j));
                    values.Lower[i, j] = values.Upper[i, j] = double.NaN;
                }
            }
        }
        Shortfalls.AddRange(first is null ? [] : [new(made.Name, count, first, made.Needs)]);
    }

    /// <summary>The round with only these points, and the places of its curves among those that it had.</summary>
    public (Round Round, int[] Rows) Result()
    {
        int[] rows = Array.FindAll(Arrays.Indices(observed.Count),
            i => Shortfalls is [] || values.Lower.Row(i).ContainsAnyExcept(double.NaN));
        var test = new IntervalData(observed.With(observed.Times, values).Subset(rows), []);
        return (round with { Test = test, Curves = Array.ConvertAll(rows, i => round.Curves[i]) }, rows);
    }
}

/// <summary>Observed points that a method has no forecast for.</summary>
/// <param name="Method">Its name.</param>
/// <param name="Count">How many.</param>
/// <param name="First">The place of the first.</param>
/// <param name="Needs">See <see cref="Forecasted.Needs"/>.</param>
internal sealed record Shortfall(string Method, long Count, string First, string Needs)
{
    /// <summary>One for each method, over all rounds.</summary>
    public static Shortfall[] Totals(IEnumerable<Shortfall> all) =>
        [.. all.GroupBy(x => x.Method, (_, own) => own.First() with { Count = own.Sum(x => x.Count) })];

    public string Warning() => ($"{DiagnosticCode.RowsLeftOut.Tag()}Left out for every method: " +
        $"{Phrases.Count(Count, "row")} that {Phrases.Quote(Method)} has no prediction for, such as {First}. {Needs}")
        .TrimEnd();
}
