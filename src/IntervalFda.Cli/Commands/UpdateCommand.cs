using System.CommandLine;

namespace IntervalFda.Cli;

internal static class UpdateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("update", "Moves a dynamic model past new rows, without fitting it again.",
            "ifda update load.ifda today.csv -o load.ifda");
        var modelPath = command.Argument("MODEL", "A dynamic model saved by fit or update.");
        var table = DataOptions.ForNewCurves(command);
        var anyScale = command.AnyScale();
        var output = command.Text("--output -o FILE",
            "Where to save the model. It may be MODEL, which is then replaced whole or not at all.");
        var json = command.Switch("--json", "Prints the new model's summary as one JSON object.");
        command.SetAction(parsed =>
        {
            InvalidOptionException.ThrowIf(output(parsed) is null or "-",
                $"Say where to save the updated model: -o {modelPath(parsed)} replaces the old one.");
            var outputs = new Outputs(terminal, table.Paths(parsed), model: output(parsed));
            ModelArgument.Open(modelPath(parsed), Refuse, Update);

            void Refuse(IntervalModel _) => throw new IntervalFdaException(
                $"{modelPath(parsed)} is a regression on curves, which has no state to update. Forecast from its " +
                $"history, or fit with {Opt.Method:dynamic}.");

            void Update(DynamicModel model)
            {
                DynamicFlags.RefuseOthers(parsed);
                var rows = table.ReadRows(parsed, model, terminal)
                    ?? throw new InvalidOptionException($"Give the rows since the model's last ({Opt.Data}).");
                if (rows.Table is { Limits: [], Name: var name })
                {
                    throw new IntervalFdaException($"{DiagnosticCode.MissingColumn.Tag()}{name} has no columns for " +
                        $"'{model.Response}', so there is nothing to update with. Add them, or name them " +
                        $"({Opt.Response}).");
                }
                var updated = model.Update(rows, anyScale(parsed), terminal.Cancellation);
                terminal.Warn(updated.TaggedWarnings);
                outputs.Save(updated.Save);
                long added = updated.Series.Sum(series => series.Values) - model.Series.Sum(series => series.Values);
                outputs.WriteResult(json(parsed)
                    ? writer => ShowCommand.WriteSummary(writer, updated, asJson: true)
                    : writer => writer.WriteLine(
                        $"Added {Shown.Count(added, "value")}. The last row is now {DynamicText.Progress(updated)}."));
            }
        });
        return command;
    }
}
