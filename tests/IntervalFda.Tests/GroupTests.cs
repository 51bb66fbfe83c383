using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>
/// Curves that belong together. Each range of counts is the nominal rate ± 3 binomial standard errors.
/// </summary>
public class GroupTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(true, 1)]
    [InlineData(false, 1)]
    [InlineData(true, 10)]
    public void APlaceboOfStationsIsRejectedFivePercentOfTheTime(bool asGroups, int placebos)
    {
        int rejected = Repeat(1000, seed => Stations(seed, 20, placebos, asGroups).Fit().Bootstrap!.PValues[1] <= 0.05);
        TestContext.Current.TestOutputHelper!.WriteLine($"{rejected} of 1000");
        Assert.InRange(rejected, 29, 71);
    }

    [Fact]
    public void ThePlacebosIntervalCoversZeroAndOtherTermsStillGoByCurve()
    {
        int covered = Repeat(300, seed =>
        {
            var model = Stations(seed, 40, 1, asGroups: false).Fit(options => options with { Bootstrap = 199 });
            return !model.Slopes[1].Evaluate(t: [0.5]).Bootstrap!.ExcludesZero(0, 0);
        });
        TestContext.Current.TestOutputHelper!.WriteLine($"{covered} of 300");
        Assert.InRange(covered, 274, 296);

        Assert.Equal(["20 series", "117 curves"], Stations(2, 20, 1, asGroups: false).Fit().Bootstrap!.Units);
    }

    [Fact]
    public void ARealEffectOfStationsIsFound() => Assert.InRange(
        Repeat(100, seed => Stations(seed, 20, 1, asGroups: true, effect: 2).Fit().Bootstrap!.PValues[1] <= 0.05),
        90, 100);

    [Fact]
    public void TooFewGroupsGetAMessage()
    {
        var tests = Stations(1, 4, 1, true).Fit().Bootstrap!;
        Assert.True(double.IsNaN(tests.ModelPValue));
        Assert.Contains("rest on 4 groups", Assert.Single(tests.Withheld));
        var error = Assert.Throws<IntervalFdaException>(() => Stations(1, 1, 1, true).Fit());
        Assert.Contains("the one group 's0'", error.Message);
    }

    [Fact]
    public void PlacebosEarnNothingOnNewStations()
    {
        Evaluation Evaluate(bool asGroups)
        {
            var (y, xs, options) = Stations(1, 20, 10, asGroups);
            var how = new EvaluationOptions { Fit = options, Methods = [Method.Crm], Level = null };
            return IntervalRegression.Evaluate(new(y, xs), how, null, Cancellation);
        }

        Evaluation leaky = Evaluate(false), grouped = Evaluate(true);
        Assert.InRange(leaky.Listed[0].Mean.Lower.RSquared, 0, 1);
        Assert.Contains(leaky.Warnings, warning => warning.Contains("Group"));
        Assert.InRange(grouped.Listed[0].Mean.Lower.RSquared, double.MinValue, 0);
        Assert.DoesNotContain(grouped.Warnings, warning => warning.Contains("Group"));
    }

    [Fact]
    public void TuningAndBandsHoldOutWholeGroups()
    {
        var (leaky, grouped) = (Stations(1, 20, 15, false), Stations(1, 20, 15, true));
        static FitOptions Tuned(FitOptions options) => options with { Bootstrap = 0, Penalty = Penalty.Auto };
        Assert.True(grouped.Fit(Tuned).Equations[0].Lambda > 10 * leaky.Fit(Tuned).Equations[0].Lambda);

        // With 20 groups, each is left out in turn.
        var plain = grouped with { Options = grouped.Options with { Bootstrap = 0 } };
        int[] own = [.. Enumerable.Range(0, plain.Response.Count).Where(i => plain.Response.Groups![i] == "s3")];
        var without = plain.Subset(Enumerable.Range(0, plain.Response.Count).Except(own)).Fit();
        var heldOut = plain.Fit().State.Training.HeldOut.Get(Cancellation).Ordered();
        Close.To(plain.Subset(own).PredictWith(without).Curves.Upper, heldOut.Upper.Rows(own), 1e-6);
    }

    [Fact]
    public void DatedCurvesGoForwardByDateWhateverTheirOrder()
    {
        // Two stations, one after the other, whose level jumps by 10 halfway through.
        var y = Arrays.Create(40, 1, (i, _) => i % 20 < 10 ? 0 : 10);
        var response = new IntervalCurves("y", [0], y, y)
        {
            Dates = [.. Enumerable.Range(0, 40).Select(i => new DateOnly(2020, 1, 1).AddDays(7 * (i % 20)))],
        };
        var options = new EvaluationOptions { Methods = [Method.Crm], Validation = Validation.Forward(1) };
        var evaluation = IntervalRegression.Evaluate(
            new(response, [Samples.Noise(new Random(1), "x", 40, [0])]), options, null, Cancellation);
        Assert.Equal(100, evaluation.Listed[0].Mean.Mse, 1e-9);
    }

    private static int Repeat(int times, Func<int, bool> happens) =>
        Enumerable.Range(1, times).AsParallel().Count(happens);

    /// <summary>
    /// Stations of 3 to 9 curves, each with a level of its own and some random numbers that describe it.
    /// </summary>
    private static Sample Stations(int seed, int stations, int placebos, bool asGroups, double effect = 0)
    {
        var random = new Random(seed);
        int[] stationOf = [.. Enumerable.Range(0, stations).SelectMany(s => Enumerable.Repeat(s, 3 + s % 7))];
        double[] OfStations()
        {
            double[] values = [.. Normal.Samples(random, 0, 1).Take(stations)];
            return Array.ConvertAll(stationOf, station => values[station]);
        }

        double[][] numbers = [.. Enumerable.Range(0, placebos).Select(_ => OfStations())];
        double[] levels = OfStations();
        var lower = Arrays.Create(
            stationOf.Length, 3, (i, _) => levels[i] + effect * numbers[0][i] + Normal.Sample(random, 0, 1));
        string[] labels = Array.ConvertAll(stationOf, station => $"s{station}");
        var y = new IntervalCurves("y", Samples.Grid(3), lower, lower.Map(value => value + 1))
        {
            Series = labels,
            Groups = asGroups ? labels : null,
        };
        IntervalCurves[] predictors =
        [
            Samples.Noise(random, "x", stationOf.Length, [0]),
            .. numbers.Select((values, m) => IntervalCurves.Scalar($"placebo{m}", values, values)),
        ];
        return new(y, predictors,
            new() { Method = Method.Crm, Bootstrap = 19, Seed = (ulong)seed, Backend = Backend.Cpu(1) });
    }
}
