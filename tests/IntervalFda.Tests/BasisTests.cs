namespace IntervalFda.Tests;

public class BasisTests
{
    private static readonly double[] YieldCurve = [1 / 12.0, 0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30];

    [Theory]
    [InlineData(BasisKind.BSpline, 1, null)]
    [InlineData(BasisKind.BSpline, 3, null)]
    [InlineData(BasisKind.BSpline, 9, null)]
    [InlineData(BasisKind.BSpline, 6, 1)]
    [InlineData(BasisKind.BSpline, 7, 5)]
    [InlineData(BasisKind.Gaussian, 5, null)]
    public void FunctionsSumToOneAtBothEndsAndBetween(BasisKind kind, int size, int? order)
    {
        var basis = Basis.Create(YieldCurve, new() { Kind = kind, Size = size, Order = order });
        double[,] values = basis.Evaluate([YieldCurve[0], 0.3, 4, 29.99, 30]);
        Assert.All(Enumerable.Range(0, 5), row => Assert.Equal(1, values.Row(row).ToArray().Sum(), 1e-14));
    }

    [Fact]
    public void FourCubicsHaveTheBernsteinGramMatrix()
    {
        double[,] times140 = { { 20, 10, 4, 1 }, { 10, 12, 9, 4 }, { 4, 9, 12, 10 }, { 1, 4, 10, 20 } };
        Close.To(times140.Map(n => n / 140), Basis.Create(Samples.Grid(9), new() { Size = 4 }).Gram(), 1e-15);
    }

    [Fact]
    public void InnerCubicsHaveTheCardinalGramRow()
    {
        // 14 functions on 0 to 11 have their knots at the whole numbers.
        double[,] gram = Basis.Create([.. Samples.Grid(45).Select(t => 11 * t)], new() { Size = 14 }).Gram();
        double[] times5040 = [0, 1, 120, 1191, 2416, 1191, 120, 1, 0];
        Assert.All(Enumerable.Range(0, 9), k => Assert.Equal(times5040[k] / 5040, gram[7, 3 + k], 1e-14));
    }

    [Fact]
    public void KnotsAreQuantilesOfAnUnevenGrid()
    {
        // Three linear functions have one inner knot, at the median 3, where the middle one peaks.
        var basis = Basis.Create(YieldCurve, new() { Size = 3, Order = 2 });
        Close.To(new[,] { { 0, 1, 0 }, { 0, 0.5, 0.5 } }, basis.Evaluate([3, 16.5]), 1e-15);
    }

    [Fact]
    public void FourierFunctionsAreOrthogonalOverOneCycle()
    {
        var basis = Basis.Create(Samples.Grid(30), new() { Kind = BasisKind.Fourier, Size = 7, Cycle = 1 });
        Close.To(Arrays.Create(7, 7, (k, l) => k == l ? 1 : 0), basis.Gram(), 1e-13);
    }

    [Fact]
    public void TwelveMonthsMakeACycleOfTwelve()
    {
        var basis = Basis.Create(
            [.. Enumerable.Range(1, 12).Select(m => (double)m)], new() { Kind = BasisKind.Fourier, Size = 3 });
        Close.To(new[,] { { 1, 0, Math.Sqrt(2) }, { 1, -Math.Sqrt(2), 0 } }, basis.Evaluate([4, 7]), 1e-14);
    }

    [Theory]
    [InlineData(24, 10)]
    [InlineData(7, 7)]
    [InlineData(2, 2)]
    public void TheDefaultSizeIsTenOrTheNumberOfPoints(int points, int size) =>
        Assert.Equal(size, Basis.Create(Samples.Grid(points)).Size);

    [Theory]
    [InlineData(6, 7, "too few for 7")]
    [InlineData(100, 100, "condition number")]
    public void ARefusedSizeNamesOneThatWorks(int points, int size, string reason)
    {
        double[] grid = Samples.Grid(points);
        string message = Assert.Throws<IntervalFdaException>(() => Basis.Create(grid, new() { Size = size })).Message;
        Assert.Contains(reason, message);
        int works = int.Parse(message.Split("BasisOptions.Size = ")[1].Split(' ')[0], provider: null);
        var values = Matrix.Build.DenseOfArray(Basis.Create(grid, new() { Size = works }).Evaluate(grid));
        Assert.InRange(values.ConditionNumber(), 1, 1e4);
    }

    [Fact]
    public void CrossValidationFindsTheNumberOfHarmonics()
    {
        var random = new Random(1);
        double[] grid = [.. Enumerable.Range(0, 60).Select(j => j / 60.0)];
        double[,] phases = Arrays.Create(40, 3, (_, _) => 2 * random.NextDouble());
        double[,] values = Arrays.Create(40, 60, (i, j) => random.NextDouble() +
            Enumerable.Range(0, 3).Sum(h => double.SinPi(2 * (h + 1) * grid[j] + phases[i, h])));
        var x = new IntervalCurves("x", grid, values, values);
        var sample = new Sample(x, [x], new() { Basis = new() { Kind = BasisKind.Fourier, AutoSize = true } });
        Assert.Equal(7, sample.Fit(Method.Cm).Response.Basis.Size);
    }
}
