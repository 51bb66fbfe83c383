using System.CommandLine;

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
            $"or {CoefficientTable.MostPoints} if it has more.");
        var level = command.Number("--level SHARE", "The level of the intervals; 0.95 by default.");
        var output = command.Output();
        command.SetAction(parsed =>
        {
            InvalidOptionException.ThrowIf(points(parsed) is < 2 or > 10_000,
                $"Give 2 to 10,000 points ({Opt.Points}).");
            var outputs = new Outputs(terminal, [modelPath(parsed)], output(parsed));
            var model = IntervalModel.Load(modelPath(parsed));
            double share = level(parsed) ?? BandFlags.UsualLevel;
            var table = CoefficientTable.Of(model, points(parsed), share, terminal.Cancellation);
            terminal.Warn([.. SpreadDoubts.Of(model.State, share)]);
            outputs.WriteTable(table.Write);
        });
        return command;
    }
}
