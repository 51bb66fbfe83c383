using System.Globalization;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Model.Storage;

/// <summary>Reads what formats 1 and 2 kept as texts among the metadata. A key that does not apply is absent.</summary>
/// <param name="texts">The metadata.</param>
/// <param name="prefix">What all the keys that are asked for begin with.</param>
internal sealed class OldMetadata(IReadOnlyDictionary<string, string> texts, string prefix = "table.")
{
    public const string NotesPrefix = "ifda.mcm.";

    public OldMetadata OfResponse => new(texts, $"{prefix}response.");

    public OldMetadata OfPredictor(int m) => new(texts, $"{prefix}predictor.{m + 1}.");

    public string? Get(string key) => texts.GetValueOrDefault(prefix + key);

    public bool Has(string key) => Get(key) is not null;

    public string[] List(string key) => Get(key)?.Split('\n') ?? [];

    public double[] Numbers(string key) => Array.ConvertAll(List(key), text => Parse<double>(key, text));

    public double? Number(string key) => Get(key) is { } text ? Parse<double>(key, text) : null;

    public int? Count(string key) => Get(key) is { } text ? Math.Max(1, Parse<int>(key, text)) : null;

    public T? Choice<T>(string key)
        where T : struct, Enum => Get(key) is not { } text ? null
        : Enum.TryParse(text, ignoreCase: true, out T value) && Enum.IsDefined(value) ? value
        : throw Unknown(key);

    public CurveRecipe Recipe(ModelFrame frame) =>
        new(OfResponse.Recipe(frame.Response), [.. frame.Predictors.Select((x, m) => OfPredictor(m).Recipe(x))])
        {
            Periods = PeriodCalendar.Of(Choice<Period>("period"), Choice<WeekStart>("week_start")),
            Weekdays = Get("weekdays"),
        };

    /// <summary>From the keys under <see cref="NotesPrefix"/>.</summary>
    public ResamplingNotes Notes() => new(Choice<Precision>("precision") ?? Precision.Double)
    {
        PrecisionDifference = Number("precision_difference"),
        Resamples = Count("fast_resamples"),
        PlainEquivalent = Number("plain_equivalent"),
    };

    private VariableRecipe Recipe(ModelVariable x) => new(x.Name, x.IsScalar, x.Smoother.Grid)
    {
        Lag = Count("lag") is { } lag ? new(Get("lag_of") ?? x.Name, lag) : null,
        IsPerSeries = Has("per_series"),
        IsInterpolated = Has("interpolated"),
        HasSharedGrid = Has("shared_grid"),
        MinPoints = Count("min_points"),
    };

    private T Parse<T>(string key, string text)
        where T : IParsable<T> =>
        T.TryParse(text, CultureInfo.InvariantCulture, out var value) ? value : throw Unknown(key);

    private IntervalFdaException Unknown(string key) => new(
        $"The model's {prefix}{key} is {Phrases.Quote(Get(key)!)}, which this version does not know. Fit it again.");
}
