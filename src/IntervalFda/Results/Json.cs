using System.Text.Json;
using System.Text.Json.Nodes;

namespace IntervalFda.Results;

internal static class Json
{
    public static void Write(TextWriter writer, JsonNode node) =>
        writer.WriteLine(node.ToJsonString(new JsonSerializerOptions { WriteIndented = true, NewLine = "\n" }));

    public static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> node) => [.. items.Select(node)];

    /// <summary>JSON has no NaN: a number that does not exist is null.</summary>
    public static JsonNode? Number(double? value) => value is { } number && double.IsFinite(number) ? number : null;
}
