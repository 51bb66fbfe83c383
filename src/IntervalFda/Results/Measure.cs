using System.Text.Json.Nodes;

namespace IntervalFda.Results;

/// <summary>One number of a score, under its name in files, such as amse_lower.</summary>
internal sealed record Measure(string Name, Func<Score, double> Of)
{
    public static readonly Measure[] Amse = OfBothLimits("amse", errors => errors.Amse);

    public static readonly Measure[] Coverage = OfBothLimits("coverage", errors => errors.Coverage);

    /// <summary>Those that need no band.</summary>
    public static readonly Measure[] OfLimits =
    [
        .. Amse,
        .. OfBothLimits("mse", errors => errors.Mse),
        .. OfBothLimits("r2", errors => errors.RSquared),
    ];

    public static readonly Measure[] IntervalScore = OfBothLimits("interval_score", errors => errors.IntervalScore);

    public static readonly Measure[] Mae = OfBothLimits("mae", errors => errors.Mae);

    /// <summary>Those that stand together in files: all but the interval score and MAE.</summary>
    public static readonly Measure[] OfLimitsAndBands =
    [
        .. OfLimits,
        .. Coverage,
        .. OfBothLimits("curve_coverage", errors => errors.CurveCoverage),
        .. OfBothLimits("width", errors => errors.Width),
    ];

    public KeyValuePair<string, JsonNode?> ToJson(Score score, string suffix = "") =>
        new(Name + suffix, Json.Number(Of(score)));

    public Column<T> ToColumn<T>(Func<T, Score> score) => new(Name, row => Of(score(row)));

    private static Measure[] OfBothLimits(string name, Func<Errors, double> measure) =>
        [new($"{name}_lower", score => measure(score.Lower)), new($"{name}_upper", score => measure(score.Upper))];
}
