using System.Globalization;
using System.Text.Json.Nodes;
using static System.FormattableString;

namespace IntervalFda.Cli.Tests;

/// <summary>evaluate on dated series. What is expected is worked out from the rows themselves.</summary>
public sealed class SeriesBacktestTests : IDisposable
{
    private static readonly DateTime Monday = new(2019, 12, 2);

    private readonly Scratch scratch = new();

    /// <summary>Four rows a day.</summary>
    private static DateTime[] SixWeeks => Every(n => Monday.AddHours(6 * n), 4 * 42);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("hours", "", "day last mean seasonal week")]
    [InlineData("hours", "--period week --horizon 2 --forward 1", "day last mean seasonal week")]
    [InlineData("days", "", "last mean seasonal week")]
    [InlineData("days", "--period year --from 2020", "last mean seasonal week")]
    [InlineData("trading days", "--period day", "last mean seasonal week")]
    [InlineData("weeks", "", "last mean seasonal year")]
    [InlineData("months", "", "last mean seasonal year")]
    [InlineData("quarters", "--log y", "last mean seasonal year")]
    public void EveryLaterRowIsScoredForAllAlike(string step, string words, string baselines)
    {
        var all = step switch
        {
            "hours" => SixWeeks,
            "days" => Every(n => Monday.AddDays(n), 101),
            "trading days" => [.. Every(n => Monday.AddDays(n), 101).Where(day => (int)day.DayOfWeek % 6 != 0)],
            "weeks" => Every(n => Monday.AddDays(7 * n), 170),
            "months" => Every(n => Monday.AddMonths(n + 1).AddDays(-2), 66),
            _ => Every(n => new DateTime(2010, 1, 1).AddMonths(3 * n), 31),
        };
        DateTime[] times = [.. all.Where((_, n) => n % 17 != 16)];

        var (result, rows) = Evaluate(Table(times), words);

        var methods = result["methods"]!.AsArray().ToDictionary(method => (string)method!["method"]!);
        Assert.Equal(baselines.Split(' '), methods.Keys.Except(["dynamic"]).Order());
        foreach (var (name, method) in methods)
        {
            var made = Array.FindAll(rows, x => x.Method == name);
            Assert.Equal(times.Where(time => time >= rows[0].Time), made.Select(x => x.Time));
            double[] errors = Array.ConvertAll(made, x => x.Lower - Value(x.Time));
            Assert.Equal(errors.Average(Math.Abs), (double)method!["mae_lower"]!, 1e-9);
            Assert.Equal(errors.Average(error => error * error), (double)method["mse_lower"]!, 1e-9);
        }
        var own = Array.FindAll(rows, x => x.Method == "dynamic");
        double covered = own.Average(x => x.Low <= Value(x.Time) && Value(x.Time) <= x.High ? 1 : 0);
        Assert.Equal(covered, (double)methods["dynamic"]!["coverage_lower"]!, 1e-9);
    }

    [Theory]
    [InlineData("", 0, 1)]
    [InlineData("--origin 12:00", 12, 2)]
    [InlineData("--origin 18:00 --horizon 2", 30, 3)]
    public void TheBaselinesRepeatWhatWasKnownAtTheOrigin(string words, int hoursBefore, int daysBackInTheEvening)
    {
        var (_, rows) = Evaluate(Table(SixWeeks), $"--forward 1 {words}");

        foreach (var row in rows)
        {
            DateTime[] known = Array.FindAll(SixWeeks, time => time < row.Time.Date.AddHours(-hoursBefore));
            Assert.Equal(known[^1], row.Origin);
            double expected = row.Method switch
            {
                "last" => Value(known[^1]),
                "mean" => known.Average(Value),
                "day" when row.Time.Hour == 18 => Value(row.Time.AddDays(-daysBackInTheEvening)),
                "day" => Value(known.Last(time => time.Hour == row.Time.Hour)),
                "week" => Value(row.Time.AddDays(-7)),
                _ => row.Lower,
            };
            Assert.Equal(expected, row.Lower, 1e-9);
        }
    }

    [Fact]
    public void TheSeasonOfMonthsIsTheMeanOfTheMonthAndTheYearIsTheOneBefore()
    {
        var times = Every(n => new DateTime(2015, 1, 1).AddMonths(n), 60);

        var (_, rows) = Evaluate(Table(times), "--from 2019");

        double Season(DateTime time) => times.Where(x => x.Year < 2019 && x.Month == time.Month).Average(Value);
        Assert.All(rows.Where(x => x.Method == "seasonal"), row => Assert.Equal(Season(row.Time), row.Lower, 1e-9));
        Assert.Equal(times[36..48].Select(Value), rows.Where(x => x.Method == "year").Select(x => x.Lower));
    }

    [Theory]
    [InlineData("--method dynamic,crm", 0, 0)]
    [InlineData("--method dynamic,crm --origin 12:00", 12, 1)]
    [InlineData("--horizon 2", 0, 1)]
    public void LaterRowsChangeNoEarlierForecast(string words, int hour, int daysSpared)
    {
        // The second step begins on this day, so its fit is put to the test too.
        var day = new DateTime(2020, 1, 8);
        var change = day.AddDays(-daysSpared).AddHours(hour);
        Row[] Run(double shift) => Evaluate(
            Table(SixWeeks, time => Value(time) + (time >= change ? shift : 0)),
            $"--from 2020-01-03 --forward 2 {words}").Rows;

        var (plain, changed) = (Run(0), Run(2));

        Assert.Equal(plain.Where(x => x.Time.Date <= day), changed.Where(x => x.Time.Date <= day));
        bool IsNext(Row x) => x.Time.Date == day.AddDays(1) && x.Method == "dynamic";
        Assert.NotEqual(plain.Where(IsNext), changed.Where(IsNext));
    }

    [Fact]
    public void AGapInAPredictorCostsARegressionOnlyTheRowsThatNeedIt()
    {
        var gap = new DateTime(2020, 1, 8);
        var lines = SixWeeks.Select(time => Invariant(
            $"{time:s},{Value(time)},{Value(time) + 1},{(time.Date == gap ? "" : Value(time.AddDays(90)))}"));
        string table = scratch.Write("gap.csv", string.Join('\n', ["date,y_min,y_max,x", .. lines]));
        DateTime[] Tested(string words) =>
            [.. Evaluate(table, $"--predictor x --from 2020-01-06 {words}").Rows.Select(x => x.Time.Date).Distinct()];

        var week = Every(n => gap.AddDays(n - 2), 7);

        Assert.Equal(week, Tested("--forward 1"));
        Assert.Equal(week.Except([gap]), Tested("--forward 1 --method dynamic,crm"));
        Assert.Equal(week.Except([gap]), Tested("--forward 1 --method dynamic,crm --origin 12:00"));
    }

    [Fact]
    public void ATestFileIsForecastAsTheFittedModelPredictsIt()
    {
        string training = Table(SixWeeks[..130]), test = Table(SixWeeks[130..]), model = scratch["y.ifda"];
        Ifda.Succeed("fit", training, "--time", "date", "--response", "y", "-o", model);
        var predicted = new Csv(Ifda.Succeed("predict", model, test, "--level", "0.95").Out);

        var rows = Array.FindAll(Evaluate(training, "--test", test).Rows, x => x.Method == "dynamic");

        Assert.Equal(SixWeeks[130..], rows.Select(x => x.Time));
        Assert.Equal(predicted.Numbers("y_min"), rows.Select(x => x.Lower));
        Assert.Equal(predicted.Numbers("y_min_hi"), rows.Select(x => x.High));
    }

    [Theory]
    [InlineData("--method dynamic,crm")]
    [InlineData("--method dynamic,crm --horizon 2")]
    public void ARegressionForecastsRowsAsItDoesCurves(string words)
    {
        string table = Table(SixWeeks), steps = $"--period day --lag 1 --predictor y --from 2020 --forward 2 {words}";
        var curves = new Csv(Run(table, $"{steps.Replace("dynamic,", "")} --predictions -").Out);

        var rows = Evaluate(table, steps).Rows.Where(x => x.Method == "crm");

        var expected = curves.Numbers("y_min").Where((_, n) => curves.Texts("method")[n] == "crm");
        Assert.Equal(expected, rows.Select(x => x.Lower));
    }

    [Theory]
    [InlineData("")]
    [InlineData("--period day --lag 1 --predictor y --method crm")]
    public void OwnPredictionsAreScoredOnTheRowsThatTheyHave(string words)
    {
        DateTime[] some = [.. SixWeeks[^30..].Where(time => time.Hour != 6)];
        string own = Table(some, time => Value(time) + (time.Hour == 0 ? 3 : -1));

        var run = Run(Table(SixWeeks), $"{words} --forward 3 --json --compare", $"mine={own}");

        var result = JsonNode.Parse(run.Out)!;
        var methods = result["methods"]!.AsArray().ToDictionary(method => (string)method!["method"]!);
        Assert.Equal(some.Length, (int)result["rows"]!);
        Assert.Equal(some.Average(time => time.Hour == 0 ? 3 : 1), (double)methods["mine"]!["mae"]!, 1e-9);
        double last = some.Average(time => Math.Abs(Value(time) - Value(time.Date.AddHours(-6))));
        Assert.Equal(last, (double)methods["last"]!["mae_lower"]!, 1e-9);
        Assert.Matches(@"Left out for every method: \d+ rows that 'mine' has no prediction for", run.Error);
    }

    [Fact]
    public void WhatPredictWritesScoresAsItsMethodDoes()
    {
        string own = scratch["earlier.csv"];
        Ifda.Succeed("predict", Nyc.Model(scratch, "--method crm"), Nyc.Test, "-o", own);

        var scores = new Csv(Ifda.Succeed(
            [.. Nyc.Command("evaluate", "--basis-size 8 --method crm --csv --test", Nyc.Test), "--compare", own]).Out);

        Assert.Equal(["crm", "earlier", "mean"], scores.Texts("method"));
        Assert.Equal(scores.Numbers("mae_upper")[0], scores.Numbers("mae_upper")[1], 1e-9);
    }

    [Fact]
    public void PredictionsThatCannotBeComparedAreRefusedWithTheCause()
    {
        string table = Table(SixWeeks);
        string Refusal(string own) => Ifda.Run(Command(table, "--forward 1 --compare", own)).Error;

        Assert.Contains("Its times run from 2019-12-02 to 2019-12-04", Refusal(Table(SixWeeks[..9])));
        Assert.Contains("holds the observed limits", Refusal(Table(SixWeeks)));
        Assert.Contains("cannot be called 'last'", Refusal($"last={table}"));
        Assert.Contains("Give it 'date', 'y_min', 'y_max'", Refusal(Nyc.Test));
    }

    [Theory]
    [InlineData("--folds 3", "--folds means nothing")]
    [InlineData("--penalty auto", "--penalty means nothing")]
    [InlineData("--method dynamic,crm --splits 3", "Drop --splits")]
    [InlineData("--origin 12:00", "Drop --origin")]
    [InlineData("--origin noon", "--origin cannot be 'noon'")]
    [InlineData("--horizon 30", "too short to test")]
    public void WhatHasNoMeaningIsRefusedByName(string words, string message) =>
        Assert.Contains(message, Ifda.Run(Command(Table(Every(n => Monday.AddDays(n), 30)), words)).Error);

    [Fact]
    public void TheReportDrawsTheBestTheMiddleAndTheWorstWeek()
    {
        string table = Table(SixWeeks);
        var weeks = Evaluate(table, "--forward 1").Rows.Where(x => x.Method == "dynamic").Chunk(28).OrderBy(
            week => week.Sum(x => Math.Abs(x.Lower - Value(x.Time)) + Math.Abs(x.Upper - Value(x.Time) - 1)));

        string[] titles = ReportPage.Of(Command(table, "--forward 1")).Labels("stretches");

        foreach (var (kind, week) in "Good Typical Bad".Split(' ').Zip(weeks))
        {
            string start = Invariant($"{kind}: {week[0].Time:yyyy-MM-dd}");
            Assert.Contains(titles, title => title.StartsWith(start, StringComparison.Ordinal));
        }
    }

    private static DateTime[] Every(Func<int, DateTime> time, int count) =>
        [.. Enumerable.Range(0, count).Select(time)];

    /// <summary>A shape of the day and of the year, with noise that is a function of the time.</summary>
    private static double Value(DateTime time) => Math.Round(
        20 + time.Hour / 6.0 + 3 * Math.Sin(time.DayOfYear / 58.0) + Math.Sin(1e-9 * time.Ticks % 1e4 * time.Day), 3);

    private static string[] Command(string table, string words, params string[] paths) =>
    [
        "evaluate", table, .. $"--time date --response y {words}".Split(' ', StringSplitOptions.RemoveEmptyEntries),
        .. paths,
    ];

    private static Ifda Run(string table, string words, params string[] paths) =>
        Ifda.Succeed(Command(table, words, paths));

    private string Table(DateTime[] times, Func<DateTime, double>? value = null)
    {
        string path = scratch[$"t{Guid.NewGuid():N}.csv"];
        var lines = times.Zip(times.Select(value ?? Value), (time, y) => Invariant($"{time:s},{y},{y + 1}"));
        File.WriteAllLines(path, ["date,y_min,y_max", .. lines]);
        return path;
    }

    private (JsonNode Result, Row[] Rows) Evaluate(string table, string words, params string[] paths)
    {
        string held = scratch["held.csv"];
        var result = JsonNode.Parse(Run(table, words, [.. paths, "--json", "--predictions", held]).Out)!;
        var csv = new Csv(File.ReadAllText(held));
        DateTime[] Times(string column) =>
            Array.ConvertAll(csv.Texts(column), text => DateTime.Parse(text, CultureInfo.InvariantCulture));
        double[] Numbers(string column) => Array.ConvertAll(
            csv.Texts(column), text => text is "" ? double.NaN : double.Parse(text, CultureInfo.InvariantCulture));
        var (times, origins) = (Times("date"), Times("origin"));
        var (lower, upper, low, high) = (Numbers("y_min"), Numbers("y_max"), Numbers("y_min_lo"), Numbers("y_min_hi"));
        return (result, [.. csv.Texts("method").Select(
            (method, n) => new Row(method, times[n], origins[n], lower[n], upper[n], low[n], high[n]))]);
    }

    /// <summary>A held-out prediction, with the band around its lower limit.</summary>
    private sealed record Row(
        string Method, DateTime Time, DateTime Origin, double Lower, double Upper, double Low, double High);
}
