using System.Text.Json.Nodes;
using IntervalFda.Tables.Inspecting;

namespace IntervalFda.Cli;

/// <summary>What inspect prints for programs.</summary>
internal static class InspectionJson
{
    public static void Write(TextWriter writer, Inspection inspection, Suggestions suggestions) =>
        Json.Write(writer, Of(inspection, suggestions));

    private static JsonObject Of(Inspection inspection, Suggestions suggestions) => new()
    {
        ["tables"] = Json.Array(inspection.Tables, table => Of(table, inspection)),
        ["date_order"] = inspection.Found?.DateOrder is { } order ? Phrases.Word(order) : null,
        ["curves"] = inspection.Data?.Response?.Count,
        ["variables"] = Json.Array(inspection.Variables(), Of),
        ["series"] = inspection.Series?.Data is { } series ? Of(series) : null,
        ["command"] = suggestions.Dynamic.FirstOrDefault() ?? suggestions.Regression,
        ["regression_command"] = suggestions.Regression,
    };

    private static JsonObject Of(SeriesData series) => new()
    {
        ["response"] = series.Response.Name,
        ["count"] = series.Response.ByKey.Count,
        ["step"] = series.Calendar.Step.ToString(),
        ["zone"] = series.Calendar.Zone,
    };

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
