using System.Globalization;

namespace IntervalFda.Tests;

/// <summary>The classical methods for one interval an observation, and scalars beside curves.</summary>
public class ScalarTests
{
    [Theory]
    [InlineData("cardiological", "Pulse Syst Diast", 21.170806, 0.328888, 0.169851, 20.214926, -0.146696, 0.348008)]
    [InlineData("soccer", "y t1 t2", -18.058022, 0.556990, -0.303528, -1.489929, 0.704590, 0.525223)]
    public void CrmHasThePublishedCoefficients(
        string file, string names, double c0, double c1, double c2, double range0, double r1, double r2)
    {
        var model = Field(file, names).Fit(Method.Crm);
        Close.To(new[,] { { c0, range0 / 2, c1, c2, r1, r2 } }, Coefficients(model), 5e-7);
    }

    [Fact]
    public void CcrmSetsTheNegativeCardiologicalCoefficientToZero()
    {
        var sample = Field("cardiological", "Pulse Syst Diast");
        static double[] Half(IntervalCurves x) => [.. x.Upper.Minus(x.Lower).Cast<double>().Select(width => width / 2)];
        var (intercept, slope) = MathNet.Numerics.Fit.Line(Half(sample.Predictors[1]), Half(sample.Response));
        Close.To(new[,] { { 21.170806, intercept, 0.328888, 0.169851, 0, slope } },
            Coefficients(sample.Fit(Method.Ccrm)), 5e-7);
    }

    [Fact]
    public void CcrmIsTheBestOfAllNonNegativeSubsetFits()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            var sample = Samples.Random(seed, 9, 1, predictors: 3, size: 1);
            static Matrix Half(IntervalCurves x) => Matrix.Build.DenseOfArray(x.Upper.Minus(x.Lower)) / 2;
            Matrix y = Half(sample.Response);
            Matrix[] columns = [Matrix.Build.Dense(9, 1, 1), .. sample.Predictors.Select(Half)];
            double least = Enumerable.Range(1, 15).Min(subset =>
            {
                Matrix z = columns.Where((_, k) => (subset >> k) % 2 == 1).Aggregate((a, b) => a.Append(b)),
                    beta = z.QR().Solve(y);
                return beta.ForAll(value => value >= 0) ? (y - z * beta).FrobeniusNorm() : double.PositiveInfinity;
            });
            Assert.Equal(least, (y - Half(sample.Fit(Method.Ccrm).Fitted)).FrobeniusNorm(), 1e-9);
        }
    }

    [Theory]
    [InlineData(Method.Cm)]
    [InlineData(Method.Mcm)]
    public void BothLimitsShareOneIntercept(Method method)
    {
        var sample = Samples.Random(3, 20, 1, predictors: 1, size: 1);
        var model = sample.Fit(method);
        double[,] beta = Coefficients(model);
        var x = IntervalCurves.Scalar("x1", [0], [10]);
        double[] ends = [beta[0, 0], beta[0, 0] + 10 * beta[0, 1]];
        var predicted = (sample with { Predictors = [x] }).PredictWith(model).Curves;
        Close.To(IntervalCurves.Scalar("y", [ends.Min()], [ends.Max()]), predicted, 1e-12);
    }

    [Fact]
    public void McmIsTheMeanOfOrdinaryFitsToUniformDraws()
    {
        var sample = Samples.Random(5, 12, 1, predictors: 1, size: 1);
        var random = new Random(1);
        double[] Draw(IntervalCurves x) =>
            [.. Enumerable.Range(0, 12).Select(i => double.Lerp(x.Lower[i, 0], x.Upper[i, 0], random.NextDouble()))];
        var lines = Enumerable.Range(0, 100_000).Select(
            _ => MathNet.Numerics.Fit.Line(Draw(sample.Predictors[0]), Draw(sample.Response))).ToArray();
        double[,] beta = Coefficients(sample.Fit(options => options with { Resamples = 100_000 }));
        double Allowed(IEnumerable<double> values) =>
            5 * MathNet.Numerics.Statistics.Statistics.StandardDeviation(values) * Math.Sqrt(2e-5);
        Assert.Equal(lines.Average(line => line.A), beta[0, 0], Allowed(lines.Select(line => line.A)));
        Assert.Equal(lines.Average(line => line.B), beta[0, 1], Allowed(lines.Select(line => line.B)));
    }

    [Fact]
    public void AScalarResponseOnCurvesRecoversBetaAtOneTime()
    {
        var curves = Truth.Sample(1, 12, noise: 0);
        double[] At(double[,] limit) => [.. Enumerable.Range(0, 12).Select(i => limit[i, 7])];
        var scalar = IntervalCurves.Scalar("y", At(curves.Response.Lower), At(curves.Response.Upper));
        var model = (curves with { Response = scalar }).Fit();
        Close.To(new[,] { { Truth.Beta(0, 0.5) }, { Truth.Beta(0.3, 0.5) } },
            model.Slopes[0].Evaluate([0, 0.3]).Estimate, 1e-10);
    }

    [Theory]
    [InlineData(Method.Crm)]
    [InlineData(Method.Mcm)]
    public void CurvesOnAPlainNumberRecoverItsEffectCurve(Method method)
    {
        double[] altitude = [0, 120, 450, 800, 2100], grid = Samples.Grid(9);
        double[,] y = Arrays.Create(5, 9, (i, j) => 20 - 0.006 * altitude[i] * (1 + grid[j] * grid[j]));
        var sample = new Sample(new("y", grid, y, y), [IntervalCurves.Scalar("altitude", altitude, altitude)], new());
        Close.To(new[,] { { -0.006, -0.0075 } }, sample.Fit(method).Slopes[0].Evaluate(t: [0, 0.5]).Estimate, 1e-12);
    }

    /// <summary>The intercepts and then the slopes.</summary>
    private static double[,] Coefficients(IntervalModel model)
    {
        Term[] terms = [.. model.Intercepts, .. model.Slopes];
        return Arrays.Create(1, terms.Length, (_, k) => terms[k].Evaluate().Estimate[0, 0]);
    }

    private static Sample Field(string file, string names)
    {
        string[][] rows = [.. File.ReadLines(DataFiles.External($"field/{file}.csv")).Select(line => line.Split(','))];
        double[] Column(string name) =>
            [.. rows.Skip(1).Select(
                row => double.Parse(row[Array.IndexOf(rows[0], name)], CultureInfo.InvariantCulture))];
        IntervalCurves[] all = [.. names.Split(' ').Select(
            name => IntervalCurves.Scalar(name, Column($"{name}Min"), Column($"{name}Max")))];
        return new(all[0], all[1..], new());
    }
}
