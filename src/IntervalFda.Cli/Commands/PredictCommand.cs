using System.CommandLine;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("predict", "Predicts the response of new curves, as CSV.",
            "ifda predict model.ifda test.csv --level 0.95 -o predicted.csv",
            "ifda predict model.ifda test.csv --level 0.9 --simultaneous --report bands.html");
        var modelPath = command.Argument("MODEL", "A file saved by fit.");
        var table = DataOptions.ForNewCurves(command);
        var bands = BandFlags.For(command, "Adds a band around each limit, such as 0.95.");
        var observed = command.Switch("--observed", "Adds the observed limits, where DATA has them.");
        var anyScale = command.AnyScale();
        var backends = BackendOptions.For(command);
        var output = command.Output();
        var report = command.Report();
        command.SetAction(parsed =>
        {
            var (level, options) = bands(parsed);
            Checks.Bands(level, options.Bands, options.Simultaneous);
            var outputs = new Outputs(
                terminal, [modelPath(parsed), .. table.Paths(parsed)], output(parsed), report(parsed));
            using var backend = backends.Open(parsed);
            var model = IntervalModel.Load(modelPath(parsed));
            var data = table.ReadNew(parsed, model, terminal);
            options = options with { Observed = data.Response, AnyScale = anyScale(parsed), Backend = backend };
            var prediction = terminal.WithProgress("Predicting", progress =>
                model.Predict(data.Predictors, level, options, progress, terminal.Cancellation));
            terminal.Warn(prediction.TaggedWarnings);
            if (prediction.Swapped > 0)
            {
                terminal.Warn(
                    [$"The predicted limits crossed at {Shown.Count(prediction.Swapped, "point")}, and were swapped."]);
            }
            outputs.WriteTable(rows => PredictionWriter.Write(rows, data, prediction, observed(parsed)));
            outputs.WriteReport(writer => Report.OfPrediction(writer, model, data, prediction));
        });
        return command;
    }
}
