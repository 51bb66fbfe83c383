using System.CommandLine;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

internal static class CoefficientsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("coefficients", "Writes the intercept and each β(s, t) as tidy CSV.",
            "ifda coefficients model.ifda -o beta.csv", "ifda coefficients model.ifda --points 50 --level 0.9");
        var modelPath = command.Argument("MODEL", "A file saved by fit.");
        var points = command.Whole("--points N",
            "Evenly spaced times in each domain; by default a variable's own, " +
            $"or {Coefficient.MostPoints} if it has more.");
        var level = command.Number("--level SHARE", "The level of the intervals; 0.95 by default.");
        var output = command.Output();
        command.SetAction(parsed =>
        {
            InvalidOptionException.ThrowIf(points(parsed) is < 2 or > 10_000, $"Give 2 to 10,000 points (--points).");
            OutputFlags.Check([modelPath(parsed)], output(parsed));
            var model = IntervalModel.Load(modelPath(parsed));
            var rows = Coefficient.Of(
                model, points(parsed), level(parsed) ?? BandFlags.UsualLevel, terminal.Cancellation);
            terminal.Write(output(parsed), writer =>
            {
                var csv = new CsvWriter(writer);
                csv.Row([.. Coefficient.Columns]);
                foreach (var row in rows)
                {
                    terminal.Cancellation.ThrowIfCancellationRequested();
                    csv.Row([row.Equation, row.Term, row.Part, .. row.Numbers.Select(Shown.Cell)]);
                }
            });
        });
        return command;
    }
}
