using IntervalFda.Tables;

namespace IntervalFda.Benchmarks;

/// <summary>The time to fit the additive model and predict every curve, beside a NumPy implementation's.</summary>
internal static class AdditiveTimes
{
    private const int Runs = 5;

    /// <param name="data">A folder with nyc/, oman/ and field/.</param>
    /// <param name="peer">Answers the name of a data set with its time, if there is one to compare with.</param>
    public static void Print(string data, Contestant? peer)
    {
        Console.Out.Header("data", "seconds", "NumPy's", "NumPy's over ours");
        foreach (var (name, all, isTraining) in Cases(data))
        {
            var train = all.Subset(Array.FindAll(Arrays.Indices(all.Response.Count), i => isTraining(all.Response, i)));
            (double Ours, double Theirs) Run(int _) => (Seconds(train, all), peer?.Time(name) ?? double.NaN);
            // The first run compiles.
            var runs = Array.ConvertAll(Arrays.Indices(Runs + 1), Run)[1..];
            Measured ours = new(runs.Select(run => run.Ours)), theirs = new(runs.Select(run => run.Theirs));
            Console.Out.Row(name, $"{ours}", $"{theirs}", $"{theirs.Over(ours)}");
        }
    }

    private static double Seconds(IntervalData train, IntervalData all)
    {
        var options = new FitOptions { Method = Method.Additive, Log = all.Response.Name == "p" ? ["p"] : [] };
        return Measured.Seconds(
            () => IntervalRegression.Fit(train.Response, train.Predictors, options).Predict(all.Predictors));
    }

    private static (string Name, IntervalData All, Func<IntervalCurves, int, bool> IsTraining)[] Cases(string folder)
    {
        IntervalData Read(string file, string? id, string time, Period? period, params TableVariable[] variables)
        {
            var layout = new TableLayout
            {
                Id = id is null ? [] : [id],
                Time = [time],
                Period = period,
                Response = variables[0],
                Predictors = variables[1..],
            };
            var table = IntervalTable.Read(Path.Combine(folder, file), layout);
            return new(table.Response!, table.Predictors);
        }

        IntervalData Australia(Period period, params TableVariable[] predictors) =>
            Read("field/australia.csv", "station", "date", period, ["temp", .. predictors]);
        static TableVariable Past(string name) => new(name) { Lag = 1 };
        static Func<IntervalCurves, int, bool> Before(int year) => (curves, i) => curves.Dates![i].Year < year;
        return
        [
            ("Oman", Read("oman/all.csv", "station", "month", null, "evaporation", "temperature", "humidity"),
                (_, i) => i < 40),
            ("New York", Read("nyc/train.csv", "week", "hour", null, "humidity", "temperature", "dewpoint"),
                (_, _) => true),
            ("Australia, same day", Australia(Period.Year, "hum", "pres", "lat", "alt"), Before(2015)),
            ("Australia, next week", Australia(Period.Week, Past("temp")), Before(2015)),
            ("Australia, next month", Australia(Period.Month, Past("temp")), Before(2015)),
            ("S&P 500, next week", Read("field/sp500.csv", null, "date", Period.Week, "p=low,high", Past("p")),
                Before(2010)),
        ];
    }
}
