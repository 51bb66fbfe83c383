using System.CommandLine;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class PredictCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("predict",
            "Predicts new curves, or each period of a series from the one before.",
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
        var wording = command.Wording();
        command.SetAction(parsed =>
        {
            var (level, options) = bands(parsed);
            Checks.Bands(level, options.Bands, options.Simultaneous);
            var outputs = new Outputs(
                terminal, [modelPath(parsed), .. table.Paths(parsed)], output(parsed), report(parsed));
            options = options with { AnyScale = anyScale(parsed) };
            var words = wording(parsed);
            ModelArgument.Open(modelPath(parsed), ByRegression, ByDynamic);

            void ByRegression(IntervalModel model)
            {
                using var backend = backends.Open(parsed);
                var data = table.ReadNew(parsed, model, terminal);
                options = options with { Observed = data.Response, Backend = backend };
                var prediction = terminal.WithProgress("Predicting", progress =>
                    model.Predict(data.Predictors, level, options, progress, terminal.Cancellation));
                terminal.Warn(prediction.TaggedWarnings);
                if (prediction.Swapped > 0)
                {
                    string points = Shown.Count(prediction.Swapped, "point");
                    terminal.Warn([$"The predicted limits crossed at {points}, and were swapped."]);
                }
                outputs.WriteTable(rows => PredictionWriter.Write(rows, data, prediction, observed(parsed)));
                outputs.WriteReport(writer => Report.OfPrediction(writer, model, data, prediction, words.For(data)));
            }

            void ByDynamic(DynamicModel model)
            {
                DynamicFlags.RefuseOthers(parsed);
                backends.RequireCpu(parsed);
                var data = table.ReadRows(parsed, model, terminal) ?? throw new InvalidOptionException(
                    $"There are no rows to predict. Give a table ({Opt.Data}), or forecast what lies ahead.");
                var prediction = model.Predict(data, level is { } share ? [share] : [], options, terminal.Cancellation);
                terminal.Warn(prediction.TaggedWarnings);
                var series = new SeriesWriter(model, data);
                outputs.WriteTable(rows => series.Prediction(rows, prediction, observed(parsed)));
                outputs.WriteReport(writer =>
                    DynamicPages.OfPrediction(writer, model, data, prediction, words.For(model, data)));
            }
        });
        return command;
    }
}
