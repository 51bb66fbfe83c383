using System.Globalization;

namespace IntervalFda.Tables.Layout;

/// <summary>The reader's part of a model's metadata, as typed values. A key that does not apply is absent.</summary>
internal sealed class SchemaTexts(IReadOnlyDictionary<string, string>? metadata = null)
{
    private const string Prefix = "table.";

    private readonly Dictionary<string, string> texts = metadata?.ToDictionary() ?? [];

    public IReadOnlyDictionary<string, string> Metadata => texts;

    public void Put(string key, string? value)
    {
        if (!string.IsNullOrEmpty(value))
        {
            texts[Prefix + key] = value;
        }
    }

    public void Put(string key, IEnumerable<string> list) => Put(key, string.Join('\n', list));

    public void Put(string key, Enum? choice) => Put(key, choice is null ? null : Phrases.Word(choice));

    public void Put(string key, double? number) => Put(key, number is { } known ? Phrases.Number(known) : null);

    public void Put(string key, bool truth) => Put(key, truth ? "true" : null);

    public string? Get(string key) => texts.GetValueOrDefault(Prefix + key);

    public bool Has(string key) => Get(key) is not null;

    public string[] List(string key) => Get(key)?.Split('\n') ?? [];

    public int? Integer(string key) => Parsed<int>(key, text =>
        int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int value) ? value : null);

    public double? Number(string key) => Parsed(key, ToNumber);

    public double[] Numbers(string key) => Array.ConvertAll(List(key), text => ToNumber(text) ?? throw Unknown(key));

    public T? Choice<T>(string key)
        where T : struct, Enum => Parsed<T>(key, text =>
        Enum.TryParse(text, ignoreCase: true, out T value) && Enum.IsDefined(value) ? value : null);

    private static double? ToNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;

    private T? Parsed<T>(string key, Func<string, T?> parse)
        where T : struct => Get(key) is { } text ? parse(text) ?? throw Unknown(key) : null;

    private IntervalFdaException Unknown(string key) => new(
        $"The model's {Prefix}{key} is {Phrases.Quote(Get(key)!)}, which this version does not know. Fit it again.");
}
