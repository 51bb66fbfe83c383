using System.CommandLine;

namespace IntervalFda.Cli;

internal static class ShowCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("show", "Prints a model's summary, and a scalar model's coefficients.",
            "ifda show model.ifda", "ifda show model.ifda --json");
        var modelPath = command.Argument("MODEL", "A file saved by fit.");
        var level = command.Number("--level SHARE", "The level of the coefficients' intervals; 0.95 by default.");
        var json = command.Switch("--json", "Prints one JSON object.");
        var fitted = command.Switch("--fitted",
            "Prints the fitted and the observed training curves as CSV, if the model was fitted with --keep-data.");
        command.SetAction(parsed =>
        {
            double share = level(parsed) ?? BandFlags.UsualLevel;
            Checks.Level(share);
            var outputs = new Outputs(terminal, [modelPath(parsed)]);
            ModelArgument.Open(modelPath(parsed), ShowRegression, ShowDynamic);

            void ShowRegression(IntervalModel model)
            {
                if (fitted(parsed))
                {
                    outputs.WriteTable(FittedTable.Of(model).Write);
                    return;
                }
                terminal.Warn(Warnings(model, share));
                outputs.WriteResult(writer => WriteSummary(writer, model, json(parsed), share));
            }

            void ShowDynamic(DynamicModel model)
            {
                DynamicFlags.RefuseOthers(parsed, "--level", "--fitted");
                terminal.Warn(model.TaggedWarnings);
                outputs.WriteResult(writer => WriteSummary(writer, model, json(parsed)));
            }
        });
        return command;
    }

    /// <summary>Those of the fit, and those of the intervals that its summary shows.</summary>
    public static string[] Warnings(IntervalModel model, double level) => CoefficientTable.IsInSummary(model)
        ? [.. model.TaggedWarnings.Union(SpreadDoubts.Of(model.State, level))]
        : [.. model.TaggedWarnings];

    public static void WriteSummary(TextWriter writer, DynamicModel model, bool asJson)
    {
        if (asJson)
        {
            Json.Write(writer, DynamicResults.ToJson(model, ToolSpelling.Text));
        }
        else
        {
            DynamicText.Write(writer, model, model.Table.Unit);
        }
    }

    public static void WriteSummary(TextWriter writer, IntervalModel model, bool asJson, double level)
    {
        if (asJson)
        {
            Json.Write(writer, ModelJson.Of(model, level, ToolSpelling.Text));
        }
        else
        {
            ModelText.Write(writer, model, level);
        }
    }
}
