using System.CommandLine;
using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class ForecastCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = Commands.Create("forecast", "Forecasts what lies ahead of each series, as CSV.",
            "ifda forecast model.ifda --level 0.95",
            "ifda forecast model.ifda history.csv --horizon 4 --level 0.8,0.95 --bounds 0,100 --report fan.html");
        var modelPath = command.Argument("MODEL", "A file saved by fit: a dynamic model, or a regression with lags.");
        var table = DataOptions.ForNewCurves(command);
        var horizon = command.Whole("--horizon N", "How many whole periods ahead; 1 by default.");
        var levels = command.Texts("--level SHARE", "Adds a band around each limit at each level, such as 0.8,0.95.");
        var shape = BandFlags.KindAndBounds(command);
        var anyScale = command.AnyScale();
        var backends = BackendOptions.For(command);
        var output = command.Output();
        var report = command.Report();
        var wording = command.Wording();
        command.SetAction(parsed =>
        {
            var (options, words) = (shape(parsed) with { AnyScale = anyScale(parsed) }, wording(parsed));
            double[] shares = [.. levels(parsed).Select(text => Flags.ToNumber(text, "--level")).Distinct()];
            shares = shares is [] && options.Bands is not null ? [BandFlags.UsualLevel] : shares;
            Array.ForEach(shares, Checks.Level);
            var outputs = new Outputs(
                terminal, [modelPath(parsed), .. table.Paths(parsed)], output(parsed), report(parsed));
            int periods = horizon(parsed) ?? 1;
            ModelArgument.Open(modelPath(parsed), ByRegression, ByDynamic);

            void ByRegression(IntervalModel model)
            {
                using var backend = backends.Open(parsed);
                var data = table.ReadHistory(parsed, model, periods, terminal);
                options = options with { Observed = data.Response, Backend = backend };
                var forecast = model.Forecast(data.Predictors, data.Steps, shares, options, terminal.Cancellation);
                terminal.Warn(forecast.TaggedWarnings);
                outputs.WriteTable(rows => ForecastWriter.Write(rows, data, forecast));
                outputs.WriteReport(writer => Report.OfForecast(writer, model, data, forecast, words.For(data)));
            }

            void ByDynamic(DynamicModel model)
            {
                DynamicFlags.RefuseOthers(parsed);
                backends.RequireCpu(parsed);
                var data = table.ReadRows(parsed, model, terminal);
                var forecast = model.Forecast(data, periods, shares, options, terminal.Cancellation);
                terminal.Warn(forecast.TaggedWarnings);
                outputs.WriteTable(rows => new SeriesWriter(model, data).Forecast(rows, forecast));
                outputs.WriteReport(writer =>
                    DynamicPages.OfForecast(writer, model, data, forecast, words.For(model, data)));
            }
        });
        return command;
    }
}
