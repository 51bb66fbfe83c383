using System.CommandLine;

namespace IntervalFda.Cli;

internal static class StudyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("study", "Runs the paper's simulation study: four cases, every method.",
            "ifda study", "ifda study --replications 50 --csv -o study.csv --report study.html");
        var replications = command.Whole("--replications N", "How many for each case; 250 by default.");
        var resamples = command.Whole("--resamples -B N", "MCM's resamples; 100 by default, as in the paper.");
        var resampling = command.Resampling(isFastByDefault: false);
        var seed = command.Seed();
        var backends = BackendOptions.For(command);
        var format = command.Formats("Writes CSV, with a row for each case and method.");
        var output = command.Output();
        var report = command.Report();
        command.SetAction(parsed =>
        {
            var form = format(parsed);
            var outputs = new Outputs(terminal, [], output(parsed), report(parsed));
            using var backend = backends.Open(parsed);
            var fit = new FitOptions { Resamples = resamples(parsed), Seed = seed(parsed), Backend = backend };
            fit = resampling(parsed, fit);
            var cases = terminal.WithProgress("Simulating",
                progress => Simulation.StudyWith(fit, replications(parsed) ?? 250, progress, terminal.Cancellation));
            terminal.Warn(cases[^1].TaggedWarnings);
            if (outputs.WantsParquet && form != OutputFormat.Json)
            {
                outputs.WriteTable(StudyResults.Means(cases).Write);
            }
            else
            {
                outputs.WriteResult(writer => Write(writer, cases, form));
            }
            outputs.WriteReport(writer => Report.OfStudy(writer, cases));
        });
        return command;
    }

    private static void Write(TextWriter writer, IReadOnlyList<Evaluation> cases, OutputFormat format)
    {
        switch (format)
        {
            case OutputFormat.Json:
                Json.Write(writer, StudyResults.ToJson(cases, ToolSpelling.Text));
                break;
            case OutputFormat.Csv:
                StudyResults.Means(cases).WriteCsv(writer);
                break;
            default:
                StudyText.Write(writer, cases);
                break;
        }
    }
}
