using System.CommandLine;
using System.Globalization;
using IntervalFda.Tables;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        const string Start =
            "ifda evaluate train.csv --id week --time hour --response humidity --predictor temperature";
        const string Load = "ifda evaluate load.csv --time date --response load --predictor temp";
        var command = Commands.Create("evaluate", "Ranks methods and baselines by their errors on held-out data.",
            Load, $"{Load} --method dynamic,additive --compare mine.csv --report backtest.html",
            $"{Start} --splits 100 --train 40", $"{Start} --test test.csv --method crm,mcm --json",
            "ifda evaluate prices.csv --time date --period week --lag 1 --response p=low,high --predictor p=low,high " +
            "--forward year --from 2007 --predictions backtest.csv");
        var table = DataOptions.ForTraining(command);
        var methods = command.Texts("--method NAME",
            "The methods to compare, as fit names them. By default dynamic for a series, and all others for curves.");
        var validation = new ValidationFlags(command);
        var horizon = command.Whole("--horizon N",
            "For a series or with lags, scores forecasts N periods ahead; 1 by default.");
        var origin = command.Text("--origin HH:MM",
            "For a series within the day: forecasts each day at this time on the day before, from the earlier rows.");
        var compare = new CompareFlag(command);
        var fit = ModelOptions.For(command);
        var bands = BandFlags.For(command, "The level of the bands; 0.95 by default.");
        var backends = BackendOptions.For(command);
        var format = command.Formats("Writes CSV, with a row for each split and method.");
        var output = command.Output();
        var predictions = command.Text("--predictions FILE",
            "Also writes every held-out prediction as CSV, with the observed limits.");
        var report = command.Report();
        var wording = command.Wording();

        command.SetAction(parsed =>
        {
            var (level, predict) = bands(parsed);
            var form = format(parsed);
            string?[] inputs = [validation.TestPath(parsed), .. table.Paths(parsed), .. compare.Paths(parsed)];
            InvalidOptionException.ThrowIf(compare.Paths(parsed).Contains("-") && inputs.Count(path => path == "-") > 1,
                $"Standard input can be read once. Give the predictions ({Opt.Compare}) as a file.");
            var outputs = new Outputs(
                terminal, inputs, output(parsed), report(parsed), predictions: predictions(parsed));
            var options = new EvaluationOptions
            {
                Fit = fit(parsed),
                Level = level ?? BandFlags.UsualLevel,
                Bands = predict.Bands,
                Simultaneous = predict.Simultaneous,
                Bounds = predict.Bounds,
                Horizon = horizon(parsed) ?? 1,
                Origin = origin(parsed) is { } time ? ToTime(time) : null,
                KeepPredictions = predictions(parsed) is not null,
            };
            bool isDynamic = DynamicFlags.AreInForce(table.Layout(parsed), methods(parsed));
            if (isDynamic || options.Origin is not null)
            {
                OfSeries(parsed, options, isDynamic, outputs, form);
            }
            else
            {
                OfCurves(parsed, options, outputs, form);
            }
        });
        return command;

        void OfSeries(ParseResult parsed, EvaluationOptions options, bool isDynamic, Outputs outputs, OutputFormat form)
        {
            var words = wording(parsed);
            // Alone, auto stands for the default.
            string[] names = isDynamic && !methods(parsed).Any(DynamicFlags.IsNamed) ? [] : methods(parsed);
            Method[] regressions = [.. names.Where(name => !DynamicFlags.IsNamed(name)).Select(ModelOptions.ToMethod)];
            if (regressions is [])
            {
                DynamicFlags.RefuseOthers(parsed, "--any-scale", "--seed", "--splits", "--train", "--folds");
                _ = backends.CpuThreads(parsed);
            }
            var ofCurves = parsed.FirstGiven(["--group", "--scalar", "--min-points"]);
            InvalidOptionException.ThrowIf(ofCurves is not null, $"{ofCurves} means nothing for a series. Drop it.");
            using var backend = backends.Open(parsed);
            var dynamic = new DynamicOptions { Log = DynamicFlags.Logs(parsed, options.Fit) };
            options = options with
            {
                Fit = options.Fit with { Backend = backend },
                Methods = regressions,
                Dynamic = isDynamic || names is [] ? dynamic : null,
                Validation = validation.Read(parsed, Validation.UsualSeriesSteps),
                KeptSplits = report(parsed) is null ? 0 : int.MaxValue,
            };
            var data = table.ReadSeries(parsed, terminal);
            var test = validation.TestPath(parsed) is { } path ? table.ReadTest(parsed, path, data, terminal) : null;
            options = options with
            {
                Validation = test is null ? options.Validation : Validation.TestSeries(test),
                Compare = compare.Read(parsed, terminal, reading => reading.Of(data)),
            };
            var evaluation = terminal.WithProgress("Evaluating", progress =>
                Forecasting.Evaluate(data, options, progress, terminal.Cancellation));
            Write(outputs, evaluation, form);
            outputs.WritePredictions(rows => new SeriesWriter(test ?? data).HeldOut(rows, evaluation));
            bool isLog = options.Fit.Log.Contains(data.Response.Name);
            outputs.WriteReport(writer => EvaluationPage.OfSeries(writer, evaluation, data, words, isLog));
        }

        void OfCurves(ParseResult parsed, EvaluationOptions options, Outputs outputs, OutputFormat form)
        {
            var words = wording(parsed);
            using var backend = backends.Open(parsed);
            options = options with
            {
                Fit = options.Fit with { Backend = backend },
                Methods = methods(parsed) is [_, ..] names ? Array.ConvertAll(names, ModelOptions.ToMethod) : null,
                Validation = validation.Read(parsed, ValidationFlags.UsualSteps),
            };
            var data = table.ReadTraining(parsed, terminal);
            var test = validation.TestPath(parsed) is { } path ? table.ReadTest(parsed, path, data, terminal) : null;
            var tested = test ?? data;
            var way = test is null ? options.Validation : Validation.Test(Observations(test));
            options = options with
            {
                Validation = way,
                Compare = compare.Read(parsed, terminal, reading => reading.Of(data)),
                KeptSplits = report(parsed) is null ? 0 : BacktestFigures.SplitsToKeep(data.Response!, way),
            };
            var evaluation = terminal.WithProgress("Evaluating", progress =>
                IntervalRegression.Evaluate(Observations(data), options, progress, terminal.Cancellation));
            Write(outputs, evaluation, form);
            outputs.WritePredictions(rows => PredictionWriter.Write(rows, tested, evaluation));
            bool isLog = options.Fit.Log.Contains(data.Response!.Name);
            outputs.WriteReport(writer => EvaluationPage.OfCurves(writer, evaluation, data, tested, words, isLog));
        }

        void Write(Outputs outputs, Evaluation evaluation, OutputFormat form)
        {
            terminal.Warn(evaluation.TaggedWarnings);
            if (outputs.WantsParquet && form != OutputFormat.Json)
            {
                outputs.WriteTable(EvaluationResults.BySplit(evaluation).Write);
            }
            else
            {
                outputs.WriteResult(writer => WriteText(writer, evaluation, form));
            }
        }
    }

    private static void WriteText(TextWriter writer, Evaluation evaluation, OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Json:
                Json.Write(writer, EvaluationResults.ToJson(evaluation, ToolSpelling.Text));
                break;
            case OutputFormat.Csv:
                EvaluationResults.BySplit(evaluation).WriteCsv(writer);
                break;
            default:
                EvaluationText.Write(writer, evaluation);
                break;
        }
    }

    private static TimeOnly ToTime(string text) => TimeOnly.TryParseExact(
        text, ["H:mm", "H:mm:ss", "%H"], CultureInfo.InvariantCulture, DateTimeStyles.None, out var time)
        ? time
        : throw new InvalidOptionException($"{Opt.Origin} cannot be '{text}'. Give a time of day, as in 12:00.");

    private static IntervalData Observations(TableData data) =>
        new(data.Response!, data.Predictors) { Previous = data.Previous };
}
