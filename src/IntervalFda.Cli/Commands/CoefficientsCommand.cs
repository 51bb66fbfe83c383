using System.CommandLine;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class CoefficientsCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("coefficients",
            "Writes the intercept and each β(s, t), or what is usual for a series, as tidy CSV.",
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
            ModelArgument.Open(modelPath(parsed), OfRegression, OfDynamic);

            void OfRegression(IntervalModel model)
            {
                double share = level(parsed) ?? BandFlags.UsualLevel;
                var table = CoefficientTable.Of(model, points(parsed), share, terminal.Cancellation);
                terminal.Warn([.. SpreadDoubts.Of(model.State, share)]);
                outputs.WriteTable(table.Write);
            }

            void OfDynamic(DynamicModel model)
            {
                DynamicFlags.RefuseOthers(parsed, "--points", "--level");
                outputs.WriteTable(rows => new SeriesWriter(model, null).Usual(rows, model, terminal.Cancellation));
            }
        });
        return command;
    }
}
