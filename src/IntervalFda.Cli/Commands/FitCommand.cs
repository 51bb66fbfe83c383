using System.CommandLine;

namespace IntervalFda.Cli;

internal static class FitCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("fit", "Fits a model, prints its summary and saves it.",
            "ifda fit load.csv --time date --response load --predictor temp --predictor holiday -o load.ifda",
            "ifda fit train.csv --id week --time hour --response humidity --predictor temperature -o model.ifda",
            "ifda fit daily.csv --time date --period year --lag 1 --response t=low,high --predictor t");
        var table = DataOptions.ForTraining(command);
        var method = command.Text($"--method {string.Join('|', ModelOptions.MethodNames)}",
            "dynamic forecasts a series. It is the default for dated rows with no --predictor, with --past, or with " +
            "neither --id nor --period. Otherwise auto chooses a regression by cross-validation.");
        var fit = ModelOptions.For(command);
        var bounds = command.Bounds("Keeps a dynamic model's forecasts within what is possible");
        var bootstrap = command.Whole("--bootstrap R",
            "Adds confidence intervals and tests, from R replicates of the wild bootstrap, such as 999.");
        var backends = BackendOptions.For(command);
        var checkpoint = command.Text("--checkpoint FILE",
            "Saves progress every 30 s and when interrupted. The same command, or a larger -B, goes on from it.");
        command.Switch(Ranks.Option,
            "Shares the resamples and the bootstrap among the ranks of mpiexec or srun. Rank 0 prints and writes.");
        var output = command.Text("--output -o FILE", "Where to save the model.");
        var keepData = command.Switch("--keep-data",
            "Saves the training response and ids with the model, for show --fitted. By default it holds neither.");
        var json = command.Switch("--json", "Prints the summary as one JSON object.");
        var report = command.Report();
        var wording = command.Wording();
        command.SetAction(parsed =>
        {
            InvalidOptionException.ThrowIf(output(parsed) == "-", $"A model is not text. Name a file for it (-o).");
            if (DynamicFlags.AreInForce(table.Layout(parsed), method(parsed) ?? "auto"))
            {
                FitDynamic(parsed);
            }
            else
            {
                FitRegression(parsed);
            }
        });
        return command;

        void FitDynamic(ParseResult parsed)
        {
            DynamicFlags.RefuseOthers(parsed, "--any-scale");
            var options = DynamicFlags.Options(parsed, fit(parsed), bounds(parsed), backends);
            var outputs = new Outputs(terminal, table.Paths(parsed), report: report(parsed), model: output(parsed));
            var words = wording(parsed);
            var data = table.ReadSeries(parsed, terminal);
            data = data with { Table = data.Table! with { Unit = words.Unit ?? data.Table.Unit } };
            var model = terminal.WithProgress("Fitting", progress =>
                Forecasting.Fit(data, options, progress, terminal.Cancellation));
            terminal.Warn(model.TaggedWarnings);
            outputs.Save(model.Save);
            outputs.WriteResult(writer => ShowCommand.WriteSummary(writer, model, json(parsed)));
            outputs.WriteReport(writer => DynamicPages.OfFit(writer, model, data, words.For(model, data)));
        }

        void FitRegression(ParseResult parsed)
        {
            InvalidOptionException.ThrowIf(bounds(parsed) is not null,
                $"Only a dynamic model keeps bounds. Give {Opt.Bounds} when you predict or forecast.");
            var options = fit(parsed) with
            {
                Bootstrap = bootstrap(parsed) ?? 0,
                KeepData = keepData(parsed),
                Checkpoint = checkpoint(parsed),
                Cluster = terminal.Cluster,
            };
            options = method(parsed) is { } name ? options with { Method = ModelOptions.ToMethod(name) } : options;
            if (terminal.Cluster is not null)
            {
                Ranks.RequireFiles(table.Paths(parsed));
            }
            var outputs = terminal.Cluster?.Rank > 0 ? null : new Outputs(
                terminal, table.Paths(parsed), report: report(parsed), model: output(parsed),
                checkpoint: options.Checkpoint);
            using var backend = backends.Open(parsed, terminal.Cluster);
            var words = wording(parsed);
            var data = table.ReadTraining(parsed, terminal);
            options = options with { Backend = backend };
            if (options.Checkpoint is not null)
            {
                Interruption.AllowForSaving();
            }
            var model = terminal.WithProgress("Fitting", progress =>
                IntervalRegression.Fit(data.Response!, data.Predictors, options, progress, terminal.Cancellation));
            if (outputs is null)
            {
                return;
            }
            terminal.Warn(ShowCommand.Warnings(model, BandFlags.UsualLevel));
            outputs.Save(model.Save);
            outputs.WriteResult(writer => ShowCommand.WriteSummary(writer, model, json(parsed), BandFlags.UsualLevel));
            outputs.WriteReport(writer => Report.OfFit(writer, model, data, words.For(data)));
        }
    }
}
