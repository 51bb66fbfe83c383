using System.CommandLine;
using System.Text.Json.Nodes;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

internal static class StudyCommand
{
    private static readonly string[] Columns =
        ["case", "method", "amse_lower", "amse_upper", "coverage_lower", "coverage_upper"];

    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("study", "Runs the paper's simulation study: four cases, every method.",
            "ifda study", "ifda study --replications 50 --csv -o study.csv --report study.html");
        var replications = command.Whole("--replications N", "How many for each case; 250 by default.");
        var resamples = command.Whole("--resamples -B N", "MCM's resamples; 100 by default, as in the paper.");
        var seed = command.Seed();
        var backends = BackendOptions.For(command);
        var format = command.Formats("Writes CSV, with a row for each case and method.");
        var output = command.Output();
        var report = command.Report();
        command.SetAction(parsed =>
        {
            var form = format(parsed);
            OutputFlags.Check([], output(parsed), report(parsed));
            using var backend = backends.Open(parsed);
            var cases = terminal.WithProgress("Simulating", progress => Simulation.Study(
                replications(parsed) ?? 250, resamples(parsed) ?? 100, seed(parsed),
                backend, progress, terminal.Cancellation));
            terminal.Warn(cases[^1].Warnings);
            terminal.Write(output(parsed), writer => Write(writer, cases, form));
            if (report(parsed) is { } page)
            {
                terminal.Write(page, writer => Report.OfStudy(writer, cases));
            }
        });
        return command;
    }

    private static void Write(TextWriter writer, IReadOnlyList<Evaluation> cases, Format format)
    {
        if (format == Format.Json)
        {
            var nodes = Json.Array(cases.Index(), numbered =>
            {
                var node = Ranking.ToJson(numbered.Item);
                node.Insert(0, "case", numbered.Index + 1);
                return node;
            });
            Json.Write(writer, new JsonObject { ["cases"] = nodes });
            return;
        }
        var rows = cases.SelectMany((evaluation, c) => evaluation.Listed.Select(method =>
        {
            var (lower, upper) = method.Mean.Limits;
            double[] numbers = [lower.Amse, upper.Amse, lower.Coverage, upper.Coverage];
            return (Case: c + 1, method.Name, Numbers: numbers);
        })).ToList();
        if (format == Format.Csv)
        {
            var csv = new CsvWriter(writer);
            csv.Row([.. Columns]);
            rows.ForEach(row => csv.Row([row.Case, row.Name, .. row.Numbers.Select(Shown.Cell)]));
            return;
        }
        writer.WriteLine(
            $"Means of {Shown.Count(cases[0].Splits, "replication")}. Coverage is that of MCM's 95% bands.");
        writer.WriteLine();
        var table = new TextTable(2) { Columns };
        rows.ForEach(
            row => table.Add([$"{row.Case}", row.Name, .. row.Numbers.Select(value => Shown.Fixed(value, 4))]));
        table.Write(writer);
    }
}
