using System.CommandLine;
using System.Text.Json;
using IntervalFda.Tables;
using static System.Text.Json.JsonValueKind;

namespace IntervalFda.Cli;

/// <summary>--options, by which a program gives any other option. In JSON a name may hold any sign.</summary>
internal sealed class JsonOptions : Option<string?>
{
    private readonly Dictionary<Option, JsonElement> values = [];

    public JsonOptions()
        : base("--options")
    {
        HelpName = "JSON";
        Description = """For programs: any other options, as in {"id": ["site"], "basis-size": {"x": 5}}.""";
    }

    /// <summary>Reads and checks the JSON of a command line, if it has any.</summary>
    public static void Load(ParseResult parsed)
    {
        if (Of(parsed) is not { } own || parsed.GetValue(own) is not { } text)
        {
            return;
        }
        foreach (var property in Parse(text).EnumerateObject())
        {
            string flag = $"--{property.Name}";
            Mention name = Flags.Named(flag);
            var option = parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == flag)
                ?? throw new InvalidOptionException($"There is no argument {name}.");
            JsonElement value = property.Value;
            if (value.ValueKind == False || !Items(value).Any(item => item.Key is not null || HasValue(item.Value)))
            {
                continue;
            }
            bool isSwitch = option is Option<bool>;
            InvalidOptionException.ThrowIf(!isSwitch && value.ValueKind == True, $"{name} needs a value.");
            InvalidOptionException.ThrowIf(isSwitch && value.ValueKind != True,
                $"{name} cannot be '{Text(value)}'. Give true or false.");
            bool isTyped = parsed.GetResult(option) is { Implicit: false };
            InvalidOptionException.ThrowIf(isTyped || !own.values.TryAdd(option, value),
                $"{name} is given twice. Give it once.");
        }
    }

    /// <summary>Null if the JSON does not set the option.</summary>
    public static JsonElement? ValueOf(ParseResult parsed, Option option) =>
        Of(parsed) is { } own && own.values.TryGetValue(option, out var value) ? value : null;

    /// <summary>For an option with one value, of which a list gives the parts, as in [0, 100].</summary>
    public static string Text(JsonElement value) => string.Join(',', Texts(value));

    /// <summary>Each value whole, with an object's as NAME=VALUE.</summary>
    public static string[] Texts(JsonElement value) => [.. Items(value).Select(Spell)];

    /// <summary>The same for numbers and keywords, of which one text may hold several.</summary>
    public static string[] Words(JsonElement value) =>
        [.. Items(value).SelectMany(item => item.Key is null ? Flags.SplitList(Spell(item)) : new[] { Spell(item) })];

    /// <summary>Names, or objects that give each name a column, a pair of columns, or columns by their roles.</summary>
    public static TableVariable[] Variables(JsonElement value) =>
    [
        .. Items(value).Select(item => item.Key is { } name
            ? TableVariable.Of(name, [.. Columns(item.Value)])
            : TableVariable.Of(Spell(item), [])),
    ];

    private static JsonOptions? Of(ParseResult parsed) =>
        parsed.CommandResult.Command.Options.OfType<JsonOptions>().FirstOrDefault();

    private static JsonElement Parse(string text)
    {
        const string Remedy = """Give one JSON object, such as {"method": "crm"}.""";
        try
        {
            using var document = JsonDocument.Parse(text);
            return document.RootElement.ValueKind == JsonValueKind.Object
                ? document.RootElement.Clone()
                : throw new InvalidOptionException($"--options is no object. {Remedy}");
        }
        catch (JsonException error)
        {
            throw new InvalidOptionException($"--options is no JSON: {error.Message} {Remedy}");
        }
    }

    private static IEnumerable<Item> Items(JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.Array => value.EnumerateArray().SelectMany(Items),
        JsonValueKind.Object => value.EnumerateObject().Select(property => new Item(property.Name, property.Value)),
        _ => [new(null, value)],
    };

    private static bool HasValue(JsonElement value) => value.ValueKind != Null;

    private static IEnumerable<(string? Role, string Name)> Columns(JsonElement columns) =>
        Items(columns).Where(column => HasValue(column.Value)).Select(column => (column.Key, Plain(column.Value)));

    private static string Spell(Item item) => item.Key is null ? Plain(item.Value) : $"{item.Key}={Plain(item.Value)}";

    /// <summary>Null is an empty text, as for the open end of a range.</summary>
    private static string Plain(JsonElement value) => value.ToString();

    /// <summary>An element of a list, or a property of an object.</summary>
    private sealed record Item(string? Key, JsonElement Value);
}
