using System.CommandLine;

namespace IntervalFda.Cli;

internal static class SimulateCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("simulate", "Writes the paper's simulated data, as CSV.",
            "ifda simulate --case 3 --curves 1000 --points 365 -o sim.csv",
            "ifda fit sim.csv --id curve --time time --response y --predictor x1 --predictor x2 --predictor x3");
        var caseNumber = command.Whole("--case 1..4", "The paper's case, from narrow to wide intervals; 1 by default.");
        var curves = command.Whole("--curves N", "How many curves; 200 by default.");
        var points = command.Whole("--points N", "How many points a curve has; 100 by default.");
        var seed = command.Seed();
        var output = command.Output();
        command.SetAction(parsed =>
        {
            var outputs = new Outputs(terminal, [], output(parsed));
            var (response, predictors) = Simulation.Generate(
                caseNumber(parsed) ?? 1, curves(parsed) ?? 200, points(parsed) ?? 100, seed(parsed));
            IntervalCurves[] variables = [response, .. predictors];
            outputs.WriteTable(table =>
            {
                table.Row(["curve", "time", .. variables.SelectMany(x => new[] { $"{x.Name}_min", $"{x.Name}_max" })]);
                for (int i = 0; i < response.Count; i++)
                {
                    for (int j = 0; j < response.Grid.Count; j++)
                    {
                        var limits = variables.SelectMany(x => new object[] { x.Lower[i, j], x.Upper[i, j] });
                        table.Row([i + 1, response.Grid[j], .. limits]);
                    }
                }
            });
        });
        return command;
    }
}
