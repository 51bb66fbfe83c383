namespace IntervalFda.Tests;

/// <summary>The levels of a factor: how many a method takes, and how new labels are matched to them.</summary>
public class LevelTests
{
    [Theory]
    [InlineData(Method.Mcm)]
    [InlineData(Method.Crm)]
    public void TooManyLevelsAreRefusedBeforeAnyWork(Method method)
    {
        var sample = Means([.. Enumerable.Range(0, 2000).Select(level => $"L{level}")]);
        var options = new FitOptions { Method = method };
        var refusal = Assert.Throws<IntervalFdaException>(
            () => Checks.Options(options, [sample.Response, .. sample.Predictors]));
        Assert.StartsWith("'f' has 2000 levels, and this method takes 501.", refusal.Message);
    }

    [Fact]
    public void ALabelInAnotherLetterCaseIsItsLevel()
    {
        var sample = Means(["Monday", "Tuesday", "other"]);
        var asked = sample with { Predictors = [IntervalCurves.Factor("f", ["MONDAY", "other"])] };
        var prediction = asked.PredictWith(sample.Fit(Method.Crm));
        Close.To(new double[,] { { 1 }, { 3 } }, prediction.Curves.Lower, 1e-9);
        Assert.Contains("'MONDAY' was taken for 'Monday'", Assert.Single(prediction.Warnings));
    }

    [Fact]
    public void WhereLetterCaseTellsLevelsApartAnotherCaseIsANewLevel()
    {
        var sample = Means(["Bb", "AA", "Aa", "other"]);
        var asked = sample with { Predictors = [IntervalCurves.Factor("f", ["BB", "Aa", "aa"])] };
        var prediction = asked.PredictWith(sample.Fit(Method.Crm));
        Close.To(new double[,] { { 2.5 }, { 3 }, { 2.5 } }, prediction.Curves.Lower, 1e-9);
        Assert.Contains("not fitted to ('BB', 'aa')", Assert.Single(prediction.Warnings));
    }

    /// <summary>Two observations of each level, whose response is its number from 1.</summary>
    private static Sample Means(string[] levels)
    {
        double[] y = [.. Enumerable.Range(0, 2 * levels.Length).Select(i => 1.0 + i % levels.Length)];
        return new(IntervalCurves.Scalar("y", y, y), [IntervalCurves.Factor("f", [.. levels, .. levels])], new());
    }
}
