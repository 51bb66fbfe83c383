using System.Globalization;
using System.Text;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace IntervalFda.Tables.Sources;

/// <summary>Zones and durations, which Parquet's types leave out and pandas and Arrow note in the metadata.</summary>
internal sealed partial class ArrowTypes(IReadOnlyDictionary<string, string> metadata)
{
    private readonly JsonArray pandasColumns =
        JsonNode.Parse(metadata.GetValueOrDefault("pandas", "{}"))?["columns"] as JsonArray ?? [];

    /// <summary>The length of a duration's unit; null for a column of plain numbers.</summary>
    public double? TicksOfDuration(string column) => (string?)Pandas(column)?["numpy_type"] switch
    {
        "timedelta64[s]" => TimeSpan.TicksPerSecond,
        "timedelta64[ms]" => TimeSpan.TicksPerMillisecond,
        "timedelta64[us]" => TimeSpan.TicksPerMicrosecond,
        "timedelta64[ns]" => 0.01,
        _ => null,
    };

    /// <summary>The zone of a column of moments; null for UTC.</summary>
    public TimeZoneInfo? Zone(string column, string file, ReadLog log)
    {
        string[] names = (string?)Pandas(column)?["metadata"]?["timezone"] is { } own ? [own] : ZonesOfSchema();
        if (names is [] or ["UTC"])
        {
            return null;
        }
        if (names is [['+' or '-', ..] offset])
        {
            var shift = TimeSpan.Parse(offset.TrimStart('+'), CultureInfo.InvariantCulture);
            return TimeZoneInfo.CreateCustomTimeZone(offset, shift, offset, offset);
        }
        if (names is [var name] && TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
        {
            return zone;
        }
        log.Warn($"{file}: {Phrases.Quote(column)} was read in UTC, since its zone is unknown here or is not the " +
            $"only one: {Phrases.List(names)}. For curves in local time, write the times without a zone.");
        return null;
    }

    /// <summary>A string in Arrow's schema has its length before it, in four bytes, and a zero after it.</summary>
    [GeneratedRegex(@"(?<=\x00{3})(?:UTC|[+-][0-9]{2}:[0-9]{2}|[CEMW]ET|(?:Africa|America|Antarctica|Asia|Atlantic|" +
        @"Australia|Brazil|Canada|Etc|Europe|Indian|Pacific|US)/[A-Za-z0-9_/+-]+)(?=\x00)")]
    private static partial Regex ZoneName();

    private JsonNode? Pandas(string column) =>
        pandasColumns.FirstOrDefault(entry => entry?["field_name"]?.ToString() == column);

    /// <summary>Arrow's schema is a flatbuffer. Its zones are found in it by sight, which spares a library.</summary>
    private string[] ZonesOfSchema()
    {
        byte[] schema = Convert.FromBase64String(metadata.GetValueOrDefault("ARROW:schema", ""));
        return [.. ZoneName().Matches(Encoding.Latin1.GetString(schema)).Select(match => match.Value).Distinct()];
    }
}
