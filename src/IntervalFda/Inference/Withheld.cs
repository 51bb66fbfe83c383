using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>Gathers the intervals and tests that would not hold, into one message for each reason.</summary>
internal sealed class Withheld(ModelVariable[] predictors)
{
    private const string Intervals = "confidence intervals", Tests = "p-values";

    private readonly List<(string What, string Whose, string Reason)> entries = [];

    /// <summary>Of a predictor's term, or with none of an intercept.</summary>
    public void Interval(int? predictor, string reason) =>
        entries.Add((Intervals, NameOf(predictor) ?? "the intercept", reason));

    public void AllIntervals(string reason) => entries.Add((Intervals, "all terms", reason));

    /// <summary>Of a predictor, or with none of the whole model.</summary>
    public void Test(int? predictor, string reason) => entries.Add((Tests, NameOf(predictor) ?? "the model", reason));

    public string[] Messages() =>
    [
        .. from entry in entries
           group entry by entry.Reason into alike
           let what = Listed(alike.Select(x => x.What))
           let whose = Listed(alike.Select(x => x.Whose))
           select $"The {what} that would not hold are withheld, for {whose}: {alike.Key}",
    ];

    private static string Listed(IEnumerable<string> names) => names.Distinct().ToArray() switch
    {
        [.. var others, var last] when others.Length > 0 => $"{string.Join(", ", others)} and {last}",
        var only => only[0],
    };

    private string? NameOf(int? predictor) => predictor is { } m ? Phrases.Quote(predictors[m].Name) : null;
}
