using CsCheck;

namespace IntervalFda.Tests.Backends;

public class BandQuantileTests
{
    private static readonly double[] Levels = [0.95, 0.5, 0.01, 0.9999];

    [Theory]
    [InlineData(0)]
    [InlineData(512)]
    [InlineData(256)]
    [InlineData(128)]
    public void Quantiles_are_of_type_7(int bits)
    {
        // The replicates are 1, 2, 4, 8 and 16, and the quantiles 0.1 and 0.9 are 0.4 and 3.6 steps along them.
        Matrix one = Matrices.Identity(1);
        var problem = new BandProblem(one, [8, 0, 16, 2, 3], one, new double[,] { { 0 }, { 1 } }, [0, 1, 0, 0, 1], 0.8);
        Engine engine = bits == 0 ? new MathNetEngine() : new CpuEngine(bits, 1);
        var band = engine.Band(problem, null, Runs.Cancellation);
        Assert.Equal(1.4, band.Low[0, 0], 1e-13);
        Assert.Equal(12.8, band.High[0, 0], 1e-13);
    }

    [Fact]
    public void Random_bands_agree_with_the_reference() =>
        Gen.Select(
            Gen.Int, Gen.OneOf(Gen.Int[1, 40], Gen.Int[1, 1500]), Gen.Int[1, 10], Gen.Int[0, 3].Select(n => Levels[n]))
            .Check(40, sizes =>
            {
                var (seed, replicates, curves, level) = sizes;
                var problem = Problem(seed, replicates, curves, level);
                var expected = new MathNetEngine().Band(problem, null, Runs.Cancellation);
                foreach (int bits in Runs.Widths)
                {
                    var found = new CpuEngine(bits, 2).Band(problem, null, Runs.Cancellation);
                    Close.To(expected.Low, found.Low, 1e-12);
                    Close.To(expected.High, found.High, 1e-12);
                }
            });

    [Fact]
    public void Threads_and_other_curves_change_no_bit_of_a_band()
    {
        var problem = Problem(1, 777, 23, 0.9);
        var expected = Runs.Widest(1).Band(problem, null, Runs.Cancellation);
        int done = 0;
        var threaded = Runs.Widest(5).Band(problem, count => done = count, Runs.Cancellation);
        var alone = Runs.Widest(1).Band(problem with { Design = problem.Design.Rows([14]) }, null, Runs.Cancellation);
        Assert.Equal(23, done);
        for (int edge = 0; edge < 2; edge++)
        {
            Close.To(expected[edge], threaded[edge], 0);
            Close.To(expected[edge].Rows([14]), alone[edge], 0);
        }
    }

    [Fact]
    public void A_band_too_long_for_a_table_of_residuals_is_the_same()
    {
        var random = new Random(1);
        Matrix values = Matrices.Create(1700, 1, (_, _) => random.NextDouble());
        var problem = new BandProblem(
            Matrices.Identity(1), [.. Enumerable.Range(0, 10_000).Select(_ => random.NextDouble())],
            values, Arrays.Create(9, 1700, (_, _) => random.NextDouble()),
            [.. Enumerable.Range(0, 10_000).Select(b => b % 9)], 0.9);
        double[,] residuals = Arrays.Create(9, 1, (i, _) => problem.Residuals[i, 1699]);
        var last = problem with { Values = values.Rows([1699]), Residuals = residuals };
        Assert.Equal(new MathNetEngine().Band(last, null, Runs.Cancellation).High[0, 0],
            Runs.Widest(1).Band(problem, null, Runs.Cancellation).High[0, 1699], 1e-13);
    }

    [Theory]
    [InlineData("random")]
    [InlineData("ties")]
    [InlineData("equal")]
    [InlineData("ascending")]
    [InlineData("descending")]
    public void Selection_finds_every_rank(string order)
    {
        var random = new Random(1);
        foreach (int count in new[] { 1, 2, 3, 7, 8, 9, 17, 64, 333 })
        {
            double[] sample = [.. Enumerable.Range(0, count).Select(b => order switch
            {
                "random" => random.NextDouble() - 0.5,
                "ties" => random.Next(-2, 3),
                "equal" => 7,
                "ascending" => b,
                _ => -b,
            })];
            Select<Lanes512<double>>(sample);
            Select<Lanes256<double>>(sample);
            Select<Lanes128<double>>(sample);
        }
    }

    private static unsafe void Select<T>(double[] sample) where T : unmanaged, ILanes<T>
    {
        using var arena = new Arena();
        int count = sample.Length, padded = Arena.RoundUp(count, T.Count);
        double* values = arena.Take<double>(padded);
        new Span<double>(values, padded).Fill(double.NaN);
        sample.CopyTo(new Span<double>(values, padded));
        double[] sorted = [.. sample.Order(), sample.Max()];
        var selection = new QuickSelect<T>(padded, arena);
        for (int rank = 0; rank < count; rank++)
        {
            Assert.Equal(
                0.75 * sorted[rank] + 0.25 * sorted[rank + 1], selection.Quantile(values, count, rank, 0.25), 1e-13);
        }
    }

    /// <summary>Φ is banded for an even seed, and full for an odd one.</summary>
    private static BandProblem Problem(int seed, int replicates, int curves, double level)
    {
        var random = new Random(seed);
        int rows = random.Next(1, 12), size = random.Next(1, 9), points = random.Next(1, 9);
        double Next() => random.NextDouble() - 0.5;
        return new(
            Matrices.Create(curves, rows, (_, _) => Next()),
            [.. Enumerable.Range(0, replicates * rows * size).Select(_ => Next())],
            Matrices.Create(points, size, (j, k) => seed % 2 == 0 && Math.Abs(j - k) > 1 ? 0 : Next()),
            Arrays.Create(13, points, (_, _) => Next()),
            [.. Enumerable.Range(0, replicates).Select(_ => random.Next(13))],
            level);
    }
}
