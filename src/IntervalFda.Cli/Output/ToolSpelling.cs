using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace IntervalFda.Cli;

/// <summary>A message as the tool gives it: as text with flags, or as JSON for a program to spell.</summary>
internal static class ToolSpelling
{
    /// <summary>The command that does what a message suggests.</summary>
    private static readonly Dictionary<string, string> CommandLines = new()
    {
        [Opt.ToAggregate.Name] = "ifda aggregate",
        [Opt.ToCheckDevices.Name] = "`ifda devices --check`",
        [Opt.ToListDevices.Name] = "`ifda devices`",
        [Opt.ToPredict.Name] = "ifda predict",
        [Opt.ToSave.Name] = "`ifda fit -o`",
    };

    public static string Text(string tagged) => string.Concat(Mention.Split(tagged).Select(Spell));

    /// <summary>docs/cli.md describes it.</summary>
    public static JsonObject ToJson(string kind, Diagnostic message)
    {
        var options = message.Parts.Where(part => part.Kind == MentionKind.Option).Select(part => part.Name);
        return new()
        {
            ["kind"] = kind,
            ["code"] = JsonNamingPolicy.KebabCaseLower.ConvertName(message.Code.ToString()),
            ["text"] = Text(message.Tagged),
            ["options"] = Json.Array(options.Distinct(), name => name),
            ["column"] = message.Column,
            ["row"] = message.Row,
            ["parts"] = Json.Array(message.Parts.Where(part => part.Kind != MentionKind.Code), PartJson),
        };
    }

    private static string Spell(Mention part) => part.Spell(part.Kind == MentionKind.Command ? AsCommand : AsFlag);

    private static string AsCommand(Mention command) => CommandLines.GetValueOrDefault(command.Name, command.Name);

    private static string AsFlag(Mention option)
    {
        string flag = option.Name == Opt.Data.Name ? "DATA" : $"--{option.Name}";
        string value = (option.Key is null ? "" : $"{option.Key}=") + string.Join(',', option.Values);
        return option.Values is [] ? flag : $"{flag} {(option.IsQuoted ? Phrases.Quote(value) : value)}";
    }

    private static JsonObject PartJson(Mention part)
    {
        var json = new JsonObject { ["text"] = Spell(part) };
        switch (part.Kind)
        {
            case MentionKind.Option:
                json["option"] = part.Name;
                json["value"] = part.Key is { } key ? new JsonObject { [key] = Value(part) } : Value(part);
                break;
            case MentionKind.Command:
                json["command"] = part.Name;
                break;
            case MentionKind.Row when int.TryParse(part.Name, CultureInfo.InvariantCulture, out int row):
                json["row"] = row;
                break;
            case MentionKind.Column:
                json["column"] = part.Name;
                break;
        }
        return json;
    }

    /// <summary>In the form that <see cref="JsonOptions"/> reads.</summary>
    private static JsonNode? Value(Mention option)
    {
        if (option.Key is not null && option.Values.FirstOrDefault()?.Split(':') is ["interval" or "centre", _, ..])
        {
            var byRole = new JsonObject();
            foreach (string[] sides in option.Values.Select(column => column.Split(':', 2)))
            {
                byRole[sides[0]] = sides[^1];
            }
            return byRole;
        }
        return option.Values switch
        {
            [] => null,
            [var only] => NumberOrText(only),
            var several => Json.Array(several, NumberOrText),
        };
    }

    /// <summary>A number only where nothing is lost, so that 007 stays text.</summary>
    private static JsonNode NumberOrText(string text)
    {
        bool isNumber = double.TryParse(text, CultureInfo.InvariantCulture, out double number) &&
            double.IsFinite(number) && Phrases.Number(number) == text;
        return isNumber ? (JsonNode)number : (JsonNode)text!;
    }
}
