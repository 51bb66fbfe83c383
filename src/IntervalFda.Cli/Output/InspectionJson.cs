using System.Text.Json.Nodes;
using IntervalFda.Tables.Inspecting;

namespace IntervalFda.Cli;

/// <summary>What inspect prints for programs.</summary>
internal static class InspectionJson
{
    public static void Write(TextWriter writer, Inspection inspection, string? fit) => Json.Write(writer, new JsonObject
    {
        ["tables"] = Json.Array(inspection.Tables, table => Of(table, inspection)),
        ["date_order"] = inspection.Found?.DateOrder is { } order ? Phrases.Word(order) : null,
        ["curves"] = inspection.Data?.Response?.Count,
        ["variables"] = Json.Array(inspection.Variables(), Of),
        ["command"] = fit,
    });

    private static JsonObject Of(TableSurvey table, Inspection inspection) => new()
    {
        ["name"] = table.Name,
        ["format"] = table.Format,
        ["separator"] = InspectionText.SeparatorName(table.Separator),
        ["decimal"] = InspectionText.MarkName(table, inspection),
        ["header_row"] = table.HeaderLine,
        ["columns"] = Json.Array(table.Columns,
            x => new JsonObject { ["name"] = x.Name, ["holds"] = Phrases.Word(x.Kind) }),
        ["pairs"] = Json.Array(table.Pairs,
            x => new JsonObject { ["name"] = x.Name, ["lower"] = x.Lower, ["upper"] = x.Upper }),
    };

    private static JsonObject Of(VariableSummary summary)
    {
        var variable = summary.Curves;
        bool isFactor = variable.Levels is not null;
        return new()
        {
            ["name"] = variable.Name,
            ["points"] = variable.Grid.Count,
            ["lag"] = variable.Lag?.Periods ?? 0,
            ["levels"] = variable.Levels?.Count,
            ["gaps"] = summary.Gaps,
            ["least"] = isFactor ? null : Json.Number(summary.Least),
            ["most"] = isFactor ? null : Json.Number(summary.Most),
        };
    }
}
