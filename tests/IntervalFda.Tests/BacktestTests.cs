namespace IntervalFda.Tests;

public class BacktestTests
{
    private static readonly DateOnly FirstMonday = new(2010, 1, 4);
    private static readonly double[] Week = [1, 2, 3, 4, 5, 6, 7];

    [Fact]
    public void TheIntervalScoreAddsThePenaltyForMissesToTheWidth()
    {
        double[,] observed = { { -3, 0, double.NaN, 1.5 } }, zero = new double[1, 4];
        var band = new BandEdges(zero.Map(_ => -1), zero.Map(_ => 1));
        var errors = Errors.Of([0, 1, 2, 3], observed, zero, zero, band, level: 0.8);
        Assert.Equal(2 + 10 * (2 + 0.5) / 3, errors.IntervalScore, 1e-12);
    }

    [Fact]
    public void LastHoldsTheLastObservedLimitsLevel()
    {
        var data = Weeks(20, ["a"], (_, day) => day.DayOfWeek == DayOfWeek.Sunday ? double.NaN : day.DayNumber);
        // Monday to Saturday are 2 to 7 days after the Saturday before.
        Assert.Equal((4 + 9 + 16 + 25 + 36 + 49) / 6.0, Scores(data, Validation.Forward(2), "last").Mean.Mse, 1e-9);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SeasonalFindsEachSeriesCycleOnTheModelsScale(bool isLog)
    {
        double Value(string series, DateOnly day) => isLog ? Math.Exp(Cycle(series, day)) : Cycle(series, day);
        var fit = new FitOptions { Log = isLog ? ["y"] : [] };
        var seasonal = Scores(Weeks(150, ["a", "b"], Value), Validation.Yearly(), "seasonal", fit);
        Assert.InRange(seasonal.Mean.Mse, 0, 1e-16);
    }

    [Fact]
    public void SeasonalFollowsTheDaysOfAnnualCurvesAcrossLeapYears()
    {
        DateOnly[] dates = [.. Enumerable.Range(2009, 8).Select(year => new DateOnly(year, 1, 1))];
        double[] grid = [.. Enumerable.Range(1, 365).Select(day => (double)day)];
        DateOnly Day(int i, int j) => new DateOnly(2001, 1, 1).AddDays(j).AddYears(dates[i].Year - 2001);
        var data = Dated(grid, dates, null, (i, j) => Cycle("a", Day(i, j)));
        var evaluation = Evaluate(data, Validation.Yearly());
        Assert.InRange(evaluation.Methods.Single(method => method.Name == "seasonal").Mean.Mse, 0, 1e-16);
        Assert.Equal((new(2016, 1, 1), new(2016, 12, 31)), evaluation.Dates[^1]);
    }

    [Fact]
    public void SeasonalHasACycleForEachHourOfDailyCurves()
    {
        DateOnly[] dates = [.. Enumerable.Range(0, 800).Select(FirstMonday.AddDays)];
        var data = Dated([0, 6, 12, 18], dates, null, (i, j) => j * j * Cycle("a", dates[i]));
        Assert.InRange(Scores(data, Validation.Forward(1), "seasonal").Mean.Mse, 0, 1e-16);
    }

    [Fact]
    public void SeasonalGivesAnUnseenSeasonTheSeriesMean()
    {
        var data = Weeks(20, ["a", "b"], (series, day) => (day.DayNumber - FirstMonday.DayNumber) * series[0]);
        var held = Scores(data, Validation.Forward(1), "seasonal").Predictions[0];
        Assert.All(Arrays.Indices(held.Curves.Count), i =>
            Assert.Equal(34.5 * held.Observed.Series![i][0], held.Curves.Lower[i, 3], 1e-9));
    }

    [Fact]
    public void SeasonalGivesANewSeriesTheCycleOfAll()
    {
        var test = Weeks(10, ["new"], (_, day) => (Cycle("a", day) + Cycle("b", day)) / 2);
        Assert.InRange(Scores(Weeks(60, ["a", "b"], Cycle), Validation.Test(test), "seasonal").Mean.Mse, 0, 1e-16);
    }

    [Fact]
    public void NoPredictionDependsOnItsOwnStepOrALaterOne()
    {
        double Changed(string series, DateOnly day) => Cycle(series, day) + (day >= new DateOnly(2012, 1, 2) ? 50 : 0);
        var validation = Validation.Yearly(new(2012, 1, 1));
        var (before, after) =
            (Evaluate(Weeks(170, ["a"], Cycle), validation), Evaluate(Weeks(170, ["a"], Changed), validation));
        Assert.Equal(["crm", "mean", "previous", "last", "seasonal"], before.Listed.Select(method => method.Name));
        Assert.All(before.Listed.Zip(after.Listed), pair =>
            Close.To(pair.First.Predictions[0].Curves.Subset([0]), pair.Second.Predictions[0].Curves.Subset([0]), 0));
    }

    [Fact]
    public void CalendarStepsBeginWithTheFirstCurveOfEachYearOrMonth()
    {
        var data = Weeks(200, ["a", "b"], Cycle);
        string Dates(Validation validation) => string.Join(", ", Evaluate(data, validation).Dates
            .Select(dates => FormattableString.Invariant($"{dates?.From:O} {dates?.To:O}")));
        Assert.Equal("2012-01-02 2013-01-06, 2013-01-07 2013-11-03", Dates(Validation.Yearly()));
        Assert.Equal("2012-12-24 2013-01-06, 2013-01-07 2013-11-03", Dates(Validation.Yearly(new(2012, 12, 18))));
        Assert.Equal("2013-09-02 2013-10-06, 2013-10-07 2013-11-03", Dates(Validation.Monthly(new(2013, 9, 1))));
        Assert.Equal(
            "2013-10-07 2013-10-20, 2013-10-21 2013-11-03", Dates(Validation.ForwardFrom(new(2013, 10, 7), 2)));
    }

    [Fact]
    public void AStartThatLeavesNothingToFitOrToTestIsRefused()
    {
        var data = Weeks(30, ["a"], Cycle);
        string Refusal(IntervalData some, Validation validation) =>
            Assert.Throws<InvalidOptionException>(() => Evaluate(some, validation)).Message;
        Assert.Contains("Give a later day", Refusal(data, Validation.Monthly(new(2010, 1, 12))));
        Assert.Contains("the last begins on 2010-07-26", Refusal(data, Validation.ForwardFrom(new(2011, 1, 1))));
        Assert.Contains("begin in one year", Refusal(data, Validation.Yearly()));
        Assert.Contains("needs dated curves", Refusal(Simulation.Generate(1, 20, 10), Validation.Yearly()));
    }

    [Fact]
    public void SkillIsMeasuredAgainstTheBestBaselineOnTheTablesErrors()
    {
        var random = new Random(1);
        var data = Weeks(200, ["a", "b"], (series, day) => Cycle(series, day) + random.NextDouble());
        var evaluation = Evaluate(data, Validation.Yearly());
        Assert.Equal("seasonal", evaluation.Baseline.Name);
        Assert.All(evaluation.Methods, method =>
        {
            Assert.Equal(1 - method.Mean.Mse / evaluation.Baseline.Mean.Mse, method.Skill.Value, 1e-10);
            Assert.InRange(method.Skill.Value, method.Skill.Low, method.Skill.High);
        });
        Assert.Equal(("period", true, 96), evaluation.Units);
    }

    [Fact]
    public void ErrorsAndSkillArePooledOverPointsHoweverShortAStepIs()
    {
        // The last step has two weeks, which lie far from the others.
        var random = new Random(1);
        var data = Weeks(106, ["a"], (_, day) => random.NextDouble() + (day.Year == 2012 ? 5 : 0));
        var evaluation = Evaluate(data, Validation.Yearly(new(2011, 1, 1)));
        static double[] Squares(MethodScores method) => [.. method.Predictions.SelectMany(
            held => held.Observed.Lower.Minus(held.Curves.Lower).Cast<double>(), (_, error) => error * error)];
        Assert.Equal([52, 2], evaluation.Baseline.Predictions.Select(held => held.Curves.Count));
        Assert.All(evaluation.Methods, method =>
        {
            Assert.Equal(Squares(method).Average(), method.Mean.Lower.Mse, 1e-10);
            Assert.Equal(1 - Squares(method).Sum() / Squares(evaluation.Baseline).Sum(), method.Skill.Value, 1e-10);
        });
    }

    [Fact]
    public void DatedCurvesGoForwardByDefaultUnlessTheyShareOneDate()
    {
        DateOnly[] dates = [.. Enumerable.Range(0, 30).Select(FirstMonday.AddDays)];
        IntervalData On(DateOnly[] some) => Dated([0, 12], some, null, (i, j) => i + j);
        Assert.Equal("forward", Evaluate(On(dates), null).Validation);
        Assert.Equal("random", Evaluate(On(Array.ConvertAll(dates, _ => FirstMonday)), null).Validation);
        Assert.Contains(Evaluate(On(dates), Validation.Folds(3)).Warnings, text => text.Contains("on the future"));
    }

    [Theory]
    [InlineData(1, 7)]
    [InlineData(7, 7)]
    [InlineData(8, 14)]
    public void WeekRepeatsTheLatestSuchDayThatWasKnownAtTheOrigin(int horizon, int daysBack)
    {
        var evaluation = IntervalRegression.Evaluate(
            Days(0, 60), new() { Methods = [Method.Crm], Validation = Validation.Forward(1), Horizon = horizon },
            null, TestContext.Current.CancellationToken);
        Assert.Equal(daysBack * daysBack, evaluation.Methods.Single(method => method.Name == "week").Mean.Mse, 1e-9);
    }

    [Fact]
    public void AForecastIsTestedOnlyAfterItsTrainingData()
    {
        var refusal = Assert.Throws<IntervalFdaException>(() => Evaluate(Days(40, 30), Validation.Test(Days(0, 30))));
        Assert.Contains("its own future", refusal.Message);
        var evaluation = Evaluate(Days(40, 30), Validation.Test(Days(0, 80)));
        Assert.Equal(Enumerable.Range(70, 10), evaluation.Baseline.Predictions[0].Indices);
        Assert.Contains(evaluation.Warnings, warning => warning.Contains("Left out 70 test curves"));
    }

    [Fact]
    public void PredictionsAreKeptOnlyOnRequest()
    {
        var evaluation = IntervalRegression.Evaluate(
            Weeks(20, ["a"], Cycle), new() { Methods = [Method.Cm] }, null, TestContext.Current.CancellationToken);
        Assert.All(evaluation.Methods, method => Assert.Empty(method.Predictions));
    }

    private static double Cycle(string series, DateOnly day)
    {
        double turns = 2 * day.DayOfYear / 365.25;
        return series == "a" ? 3 + double.SinPi(turns) + 0.3 * double.CosPi(3 * turns) : 1 - double.CosPi(2 * turns);
    }

    /// <summary>Weekly curves of no width, each with the week before.</summary>
    private static IntervalData Weeks(int count, string[] series, Func<string, DateOnly, double> value)
    {
        DateOnly[] dates = [.. series.SelectMany(_ => Arrays.Indices(count), (_, n) => FirstMonday.AddDays(7 * n))];
        string[] names = [.. series.SelectMany(name => Enumerable.Repeat(name, count))];
        IntervalData Shifted(int days) =>
            Dated(Week, dates, names, (i, j) => value(names[i], dates[i].AddDays(j + days)));
        return Shifted(0) with { Previous = Shifted(-7).Response };
    }

    /// <summary>Days whose value is their number, each with the day before as its predictor.</summary>
    private static IntervalData Days(int first, int count)
    {
        int[] numbers = [.. Enumerable.Range(first, count)];
        IntervalCurves Lagged(int lag)
        {
            double[,] values = Arrays.Create(count, 1, (i, _) => numbers[i] - lag);
            return new("y", [0], new(values, values), isScalar: true)
            {
                Periods = numbers,
                Dates = Array.ConvertAll(numbers, FirstMonday.AddDays),
                Lag = lag == 0 ? null : new("y", lag),
            };
        }

        return new(Lagged(0), [Lagged(1)]);
    }

    private static IntervalData Dated(double[] grid, DateOnly[] dates, string[]? series, Func<int, int, double> value)
    {
        double[,] values = Arrays.Create(dates.Length, grid.Length, value);
        var response = new IntervalCurves("y", grid, values, values) { Dates = dates, Series = series };
        return new(response, [Samples.Noise(new(1), "x", dates.Length, [0])]);
    }

    private static Evaluation Evaluate(IntervalData data, Validation? validation, FitOptions? fit = null) =>
        IntervalRegression.Evaluate(
            data,
            new() { Fit = fit ?? new(), Methods = [Method.Crm], Validation = validation, KeepPredictions = true },
            cancellation: TestContext.Current.CancellationToken);

    private static MethodScores Scores(IntervalData data, Validation validation, string name, FitOptions? fit = null) =>
        Evaluate(data, validation, fit).Methods.Single(method => method.Name == name);
}
