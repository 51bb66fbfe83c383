using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>The skill's 95% interval, on made-up errors whose true skill is known.</summary>
public class SkillTests
{
    private const int Replications = 2000;

    [Theory]
    [InlineData(26, 0)]
    [InlineData(26, 0.8)]
    [InlineData(100, 0)]
    [InlineData(100, 0.8)]
    [InlineData(700, 0.8)]
    [InlineData(700, 0.9)]
    public void TheIntervalHoldsWhenErrorsPersist(int periods, double persistence) =>
        Assert.InRange(Coverage(periods, persistence, areSerial: true), 0.9, 0.97);

    [Fact]
    public void AnIntervalForIndependentUnitsWouldNot() =>
        Assert.InRange(Coverage(700, 0.8, areSerial: false), 0.5, 0.75);

    [Theory]
    [InlineData("folds")]
    [InlineData("random")]
    public void TheIntervalHoldsForUndatedObservations(string validation)
    {
        // y = x + e, both standard normal. A line fitted to n has an MSE of (1 + 1/n)(1 + 1/(n − 3)), and the mean
        // one of 2(1 + 1/n).
        const int Count = 100, Fitted = 80, Runs = 1000;
        const double Truth = 1 - (1 + 1.0 / (Fitted - 3)) / 2;
        var random = new Random(1);
        var options = new EvaluationOptions
        {
            Methods = [Method.Cm],
            Validation = validation == "folds" ? Validation.Folds(5) : Validation.Random(10),
            Level = null,
        };
        bool Covers(int _)
        {
            double[] x = Persistent(random, Count, 0), y = [.. x.Zip(Persistent(random, Count, 0), (a, b) => a + b)];
            var data = new IntervalData(IntervalCurves.Scalar("y", y, y), [IntervalCurves.Scalar("x", x, x)]);
            var skill = IntervalRegression.Evaluate(data, options, null, TestContext.Current.CancellationToken)
                .Listed[0].Skill;
            return skill.Low <= Truth && Truth <= skill.High;
        }

        Assert.InRange(Enumerable.Range(0, Runs).Count(Covers) / (double)Runs, 0.92, 0.98);
    }

    [Fact]
    public void FewUnitsGiveASkillWithNoInterval()
    {
        var skill = new Skill([1, 2, 3, 4], [4, 4, 8, 4], areSerial: true);
        Assert.Equal((0.5, double.NaN, double.NaN), (skill.Value, skill.Low, skill.High));
    }

    /// <summary>The baseline errs by what the method does and by as much again, so the true skill is ½.</summary>
    private static double Coverage(int periods, double persistence, bool areSerial)
    {
        var random = new Random(periods);
        bool Covers(int _)
        {
            double[] own = Persistent(random, periods, persistence), more = Persistent(random, periods, persistence);
            var skill = new Skill(
                Array.ConvertAll(own, e => e * e), [.. own.Zip(more, (a, b) => (a + b) * (a + b))], areSerial);
            return skill is { Low: <= 0.5, High: >= 0.5 };
        }

        return Enumerable.Range(0, Replications).Count(Covers) / (double)Replications;
    }

    /// <summary>A standard normal autoregression of order 1.</summary>
    private static double[] Persistent(Random random, int count, double persistence)
    {
        double[] values = new double[count];
        Normal.Samples(random, values, 0, 1);
        for (int n = 1; n < count; n++)
        {
            values[n] = persistence * values[n - 1] + Math.Sqrt(1 - persistence * persistence) * values[n];
        }
        return values;
    }
}
