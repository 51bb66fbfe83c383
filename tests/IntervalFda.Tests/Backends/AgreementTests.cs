namespace IntervalFda.Tests.Backends;

/// <summary>The judge of every back end must itself be able to fail.</summary>
public class AgreementTests
{
    public static TheoryData<string> Awkward => [.. Samples.AwkwardNames];

    [Theory]
    [MemberData(nameof(Awkward))]
    public void It_refuses_another_resample_single_precision_and_one_wrong_entry(string name)
    {
        var problem = Samples.Awkward(name).Problem();
        double[] fit = new MathNetEngine().Tally(problem, 1).Kept;
        Assert.Equal(0, Agreement.Mismatch(problem, 0, fit));
        Assert.True(Agreement.Mismatch(problem, 1, fit) > 1);
        Assert.True(Agreement.Mismatch(problem, 0, [.. fit.Select(value => (double)(float)value)]) > 1);
        foreach (double error in new[] { 1e-6 * Runs.Largest(fit), double.NaN, double.PositiveInfinity })
        {
            Assert.True(Agreement.Mismatch(problem, 0, [fit[0] + error, .. fit[1..]]) > 1);
            Assert.True(Agreement.Mismatch(problem, 0, [.. fit[..^1], fit[^1] + error]) > 1);
        }
    }
}
