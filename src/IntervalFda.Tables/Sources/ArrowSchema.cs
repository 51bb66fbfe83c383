using System.Text.Json.Nodes;
using Apache.Arrow.Ipc;
using Apache.Arrow.Types;

namespace IntervalFda.Tables.Sources;

/// <summary>Zones, durations and periods, which Parquet's types leave out and Arrow notes in the metadata.</summary>
internal sealed class ArrowSchema(IReadOnlyDictionary<string, string> metadata)
{
    private readonly Lazy<Apache.Arrow.Schema?> schema = new(() => metadata.TryGetValue("ARROW:schema", out var text)
        ? new ArrowStreamReader(Convert.FromBase64String(text)).Schema
        : null);

    /// <summary>The zone of a column of moments. fastparquet has only pandas' notes, and no schema.</summary>
    public string? Zone(string column) => Type(column) is TimestampType type ? type.Timezone
        : (string?)JsonNode.Parse(metadata.GetValueOrDefault("pandas", "{}"))?["columns"]?.AsArray()
            .FirstOrDefault(entry => entry?["field_name"]?.ToString() == column)?["metadata"]?["timezone"];

    /// <summary>How many of a duration's units make a second; null for another column.</summary>
    public long? UnitsOfDuration(string column) =>
        Type(column) is DurationType type ? (long)Math.Pow(1000, (int)type.Unit) : null;

    /// <summary>The frequency of pandas' periods, such as D or Q-DEC; null for another column.</summary>
    public string? Frequency(string column) => Field(column)?.Metadata is { } notes &&
        notes.GetValueOrDefault("ARROW:extension:name") == "pandas.period"
            ? (string?)JsonNode.Parse(notes["ARROW:extension:metadata"])?["freq"]
            : null;

    private Apache.Arrow.Field? Field(string column) =>
        schema.Value?.FieldsList.FirstOrDefault(field => field.Name == column);

    private IArrowType? Type(string column) =>
        Field(column)?.DataType is var type && type is DictionaryType coded ? coded.ValueType : type;
}
