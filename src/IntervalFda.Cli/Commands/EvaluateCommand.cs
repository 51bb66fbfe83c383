using System.CommandLine;
using IntervalFda.Tables;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        const string Start =
            "ifda evaluate train.csv --id week --time hour --response humidity --predictor temperature";
        var command = Commands.Create("evaluate", "Ranks the methods by their errors on held-out curves.",
            $"{Start} --splits 100 --train 40", $"{Start} --test test.csv --method crm,mcm --json",
            "ifda evaluate prices.csv --time date --period week --lag 1 --response p=low,high --predictor p=low,high " +
            "--forward year --from 2007 --predictions backtest.csv");
        var table = DataOptions.ForTraining(command);
        var methods = command.Texts("--method NAME", "The methods to compare, as fit names them; all by default.");
        var validation = new ValidationFlags(command);
        var horizon = command.Whole("--horizon N", "With lags, scores forecasts N periods ahead; 1 by default.");
        var fit = ModelOptions.For(command);
        var bands = BandFlags.For(command, "The level of the bands; 0.95 by default.");
        var backends = BackendOptions.For(command);
        var format = command.Formats("Writes CSV, with a row for each split and method.");
        var output = command.Output();
        var predictions = command.Text("--predictions FILE",
            "Also writes every held-out prediction as CSV, with the observed limits.");
        var report = command.Report();

        command.SetAction(parsed =>
        {
            var (level, predict) = bands(parsed);
            var form = format(parsed);
            string? test = validation.TestPath(parsed);
            var outputs = new Outputs(
                terminal, [test, .. table.Paths(parsed)], output(parsed), report(parsed),
                predictions: predictions(parsed));
            using var backend = backends.Open(parsed);
            var options = new EvaluationOptions
            {
                Fit = fit(parsed) with { Backend = backend },
                Methods = methods(parsed) is [_, ..] names ? Array.ConvertAll(names, ModelOptions.ToMethod) : null,
                Validation = validation.Read(parsed),
                Level = level ?? BandFlags.UsualLevel,
                Bands = predict.Bands,
                Simultaneous = predict.Simultaneous,
                Bounds = predict.Bounds,
                Horizon = horizon(parsed) ?? 1,
                KeepPredictions = predictions(parsed) is not null,
            };
            var data = table.ReadTraining(parsed, terminal);
            var tested = test is null ? data : table.ReadTest(parsed, test, data, terminal);
            if (test is not null)
            {
                options = options with { Validation = Validation.Test(Observations(tested)) };
            }
            if (report(parsed) is not null)
            {
                int needed = BacktestFigures.SplitsToKeep(data.Response!, options.Validation);
                options = options with { KeptSplits = needed };
            }
            var evaluation = terminal.WithProgress("Evaluating", progress =>
                IntervalRegression.Evaluate(Observations(data), options, progress, terminal.Cancellation));
            terminal.Warn(evaluation.TaggedWarnings);
            if (outputs.WantsParquet && form != OutputFormat.Json)
            {
                outputs.WriteTable(EvaluationResults.BySplit(evaluation).Write);
            }
            else
            {
                outputs.WriteResult(writer => Write(writer, evaluation, form));
            }
            outputs.WritePredictions(rows => PredictionWriter.Write(rows, tested, evaluation));
            bool isLog = options.Fit.Log.Contains(data.Response!.Name);
            outputs.WriteReport(writer => Report.OfEvaluation(writer, evaluation, data, tested, isLog));
        });
        return command;
    }

    private static void Write(TextWriter writer, Evaluation evaluation, OutputFormat format)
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

    private static IntervalData Observations(TableData data) =>
        new(data.Response!, data.Predictors) { Previous = data.Previous };
}
