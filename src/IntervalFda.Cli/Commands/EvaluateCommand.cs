using System.CommandLine;

namespace IntervalFda.Cli;

internal static class EvaluateCommand
{
    public static Command Create(Terminal terminal)
    {
        const string Start =
            "ifda evaluate train.csv --id week --time hour --response humidity --predictor temperature";
        var command = Commands.Create("evaluate", "Ranks the methods by their errors on held-out curves.",
            $"{Start} --splits 100 --train 40", $"{Start} --test test.csv --method crm,mcm --json");
        var table = DataOptions.ForTraining(command);
        var methods = command.Texts("--method NAME", "The methods to compare, as fit names them; all by default.");
        var splits = command.Whole("--splits N", "Repeated random splits; 100 of them are the default without lags.");
        var train = command.Whole("--train N", "The curves, or groups, to fit in each split; 4/5 by default.");
        var folds = command.Whole("--folds K", "K-fold cross-validation.");
        var forward = command.Whole("--forward STEPS",
            "Predicts the later half of the periods in steps, each from all before it; 10 are the default with lags.");
        var test = command.Text("--test FILE", "Fits all of DATA and predicts this table.");
        var fit = ModelOptions.For(command);
        var bands = BandFlags.For(command, "The level of the bands; 0.95 by default.");
        var backends = BackendOptions.For(command);
        var format = command.Formats("Writes CSV, with a row for each split and method.");
        var output = command.Output();
        var report = command.Report();

        Validation? Splitting(ParseResult parsed)
        {
            List<Validation> given = [];
            if (splits(parsed) is not null || train(parsed) is not null)
            {
                given.Add(Validation.Random(splits(parsed) ?? 100, train(parsed)));
            }
            if (folds(parsed) is { } count)
            {
                given.Add(Validation.Folds(count));
            }
            if (forward(parsed) is { } steps)
            {
                given.Add(Validation.Forward(steps));
            }
            int ways = given.Count + (test(parsed) is null ? 0 : 1);
            InvalidOptionException.ThrowIf(ways > 1,
                $"Give only one of --splits (with --train), --folds, --forward and --test.");
            return given.SingleOrDefault();
        }

        command.SetAction(parsed =>
        {
            var (level, predict) = bands(parsed);
            var form = format(parsed);
            var outputs = new Outputs(terminal, [test(parsed), .. table.Paths(parsed)], output(parsed), report(parsed));
            using var backend = backends.Open(parsed);
            var options = new EvaluationOptions
            {
                Fit = fit(parsed) with { Backend = backend },
                Methods = methods(parsed) is [_, ..] names ? Array.ConvertAll(names, ModelOptions.ToMethod) : null,
                Validation = Splitting(parsed),
                Level = level ?? BandFlags.UsualLevel,
                Bands = predict.Bands,
                Simultaneous = predict.Simultaneous,
            };
            var data = table.ReadTraining(parsed, terminal);
            if (test(parsed) is { } path)
            {
                var held = table.ReadTest(parsed, path, data, terminal);
                options = options with { Validation = Validation.Test(Observations(held)) };
            }
            var evaluation = terminal.WithProgress("Evaluating", progress =>
                IntervalRegression.Evaluate(Observations(data), options, progress, terminal.Cancellation));
            terminal.Warn(evaluation.Warnings);
            outputs.WriteResult(writer => Write(writer, evaluation, form));
            outputs.WriteReport(writer => Report.OfEvaluation(writer, evaluation, data));
        });
        return command;
    }

    private static void Write(TextWriter writer, Evaluation evaluation, OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Json:
                Json.Write(writer, EvaluationResults.ToJson(evaluation));
                break;
            case OutputFormat.Csv:
                EvaluationResults.BySplit(evaluation).WriteCsv(writer);
                break;
            default:
                EvaluationText.Write(writer, evaluation);
                break;
        }
    }

    private static IntervalData Observations(Tables.TableData data) =>
        new(data.Response!, data.Predictors) { Previous = data.Previous };
}
