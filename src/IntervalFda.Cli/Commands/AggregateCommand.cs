using System.CommandLine;
using IntervalFda.Tables.Aggregates;

namespace IntervalFda.Cli;

internal static class AggregateCommand
{
    public static Command Create(Terminal terminal)
    {
        const string Start = "ifda aggregate hourly.csv --id airport --time time --value temperature,humidity";
        var command = Commands.Create("aggregate", "Turns raw readings into intervals, as CSV.",
            $"{Start} --every day -o daily.csv", $"{Start} --period week --by hour --quantiles 0.1,0.9");
        var data = command.Argument("DATA",
            "The readings: CSV, .gz, .xlsx, .parquet or .dly, or - for standard input.");
        var values = command.Variables("--value COLUMN", text => text.Contains('=') ? [text] : text.Split(','),
            "The columns of readings, separated by commas, or a pair of limits as NAME=LOWER,UPPER; may be repeated.");
        var keys = ReadingOptions.Keys(command, "The column that names each series.",
            "With --by, makes a curve of each period, not of each whole series.");
        var every = command.Text("--every STEP",
            "Makes a dated series with an interval every year, quarter, month, week, day, hour, 6h, 15min or so.");
        var by = command.Choice("--by", ["hour", "weekday", "day", "month"],
            "Makes curves over the hour of the day, the weekday, the day of the period or the month of the year.");
        var quantiles = command.Texts("--quantiles P,Q",
            "Takes these quantiles as the limits, not minimum and maximum.");
        var minReadings = command.Whole("--min-readings N",
            "Leaves an interval of fewer readings empty; 1 by default.");
        var forms = ReadingOptions.Forms(command);
        var output = command.Output();
        command.SetAction(parsed =>
        {
            var layout = forms(parsed, keys(parsed));
            var plan = new AggregationPlan(layout, values(parsed))
            {
                Every = every(parsed),
                By = (Cycle?)by(parsed),
                Quantiles = Array.ConvertAll(quantiles(parsed), text => Flags.ToNumber(text, "--quantiles")),
                MinReadings = minReadings(parsed) ?? 1,
            };
            var outputs = new Outputs(terminal, [data(parsed)], output(parsed));
            var intervals = Aggregation.Of(ReadingOptions.Source(data(parsed), terminal), plan, terminal.Cancellation);
            terminal.Warn(intervals.Warnings);
            outputs.WriteTable(intervals.Write);
        });
        return command;
    }
}
