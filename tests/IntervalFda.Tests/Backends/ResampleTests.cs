using CsCheck;

namespace IntervalFda.Tests.Backends;

/// <summary>The SIMD engine against the reference, resample by resample, at every vector width.</summary>
public class ResampleTests
{
    public static TheoryData<string> Awkward => [.. Samples.AwkwardNames];

    [Theory]
    [MemberData(nameof(Awkward))]
    public void Awkward_data_agree(string name) => Agree(Samples.Awkward(name).Problem(), 19, tolerance: 1e-9);

    [Fact]
    public void The_example_agrees() => Agree(Samples.Nyc("train.csv").Problem(), 11, tolerance: 1e-9);

    [Fact]
    public void The_Oman_data_agree() => Agree(Samples.Oman("train.csv").Problem(), 19, tolerance: 1e-7);

    [Fact]
    public void The_last_resamples_agree() =>
        Agree(Samples.Random(1, 20, 9).Problem(), 11, first: int.MaxValue - 11, tolerance: 1e-9);

    [Theory]
    [InlineData(BasisKind.BSpline, 365, 20)]
    [InlineData(BasisKind.BSpline, 129, 31)]
    [InlineData(BasisKind.Fourier, 130, 9)]
    [InlineData(BasisKind.Gaussian, 131, 6)]
    public void Long_grids_agree(BasisKind kind, int points, int size)
    {
        var sample = Samples.Random(2, 79, points, 2, size);
        var options = sample.Options with { Basis = new() { Kind = kind, Size = size } };
        Agree((sample with { Options = options }).Problem(), 9, tolerance: 1e-8);
    }

    [Theory]
    [InlineData(50, 0)]
    [InlineData(50, 1e-6)]
    [InlineData(50, 1e-3)]
    [InlineData(50, 3e-3)]
    [InlineData(12, 0)]
    [InlineData(12, 1e-6)]
    [InlineData(12, 1e-3)]
    public void Very_smooth_predictors_agree_and_lose_rank(int curves, double width)
    {
        var sample = Samples.Random(3, curves, 40, 1, 12).With(Runs.Smooth(new(4), "smooth", curves, 40, width));
        var problem = (curves < 20 ? sample with { Predictors = sample.Predictors[1..] } : sample).Problem();
        Assert.InRange(Agree(problem, 19, tolerance: 1e-6), 3, Math.Min(curves - 1, problem.Columns) - 1);
    }

    [Theory]
    [InlineData(PenaltyKind.Roughness, 1e-3)]
    [InlineData(PenaltyKind.Roughness, 1e6)]
    [InlineData(PenaltyKind.Size, 1e-12)]
    [InlineData(PenaltyKind.Size, 1e100)]
    public void Light_and_heavy_penalties_agree(PenaltyKind kind, double lambda)
    {
        foreach (var sample in new[] { "odd sizes", "few curves", "constant" }.Select(Samples.Awkward))
        {
            Agree((sample with { Options = sample.Options with { Penalty = new(lambda, kind) } }).Problem(), 9,
                tolerance: 1e-6);
        }
    }

    [Fact]
    public void Lanes_of_full_and_of_lower_rank_share_a_vector()
    {
        var problem = Runs.AtCutoff();
        int[] ranks = [.. Enumerable.Range(0, 32).Select(b => MathNetEngine.Resample(problem, b).Inverse.Rank)];
        Assert.Equal([7, 8], ranks.Distinct().Order());
        Agree(problem, 32, tolerance: 1e-6);
    }

    [Fact]
    public void Constant_predictors_alone_give_no_slope()
    {
        var sample = Samples.Awkward("constant");
        Assert.Equal(0, Agree((sample with { Predictors = sample.Predictors[^1..] }).Problem(), 9, tolerance: 1e-9));
    }

    [Fact]
    public void Random_problems_agree() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[2, 60], Gen.Int[1, 3], Gen.Int[0, 100_000]).Check(150, sizes =>
        {
            var (seed, curves, predictors, first) = sizes;
            Agree(RandomSample(seed, curves, predictors).Problem(), 9, first);
        });

    [Theory]
    [MemberData(nameof(Awkward))]
    public void Fast_fits_of_awkward_data_agree(string name) =>
        Agree(Samples.Awkward(name).Problem().Fast(), 19, tolerance: 1e-9);

    [Fact]
    public void Fast_fits_of_random_problems_agree() =>
        Gen.Select(Gen.Int[0, 1_000_000], Gen.Int[2, 110], Gen.Int[1, 3]).Check(60, sizes =>
        {
            var (seed, curves, predictors) = sizes;
            Agree(RandomSample(seed, curves, predictors).Problem().Fast(), 9, first: seed);
        });

    /// <summary>Every variable has its own grid, basis and oddity.</summary>
    internal static Sample RandomSample(int seed, int curves, int predictors)
    {
        var random = new Random(seed);
        var bases = new Dictionary<string, BasisOptions>();
        IntervalCurves Variable(string name)
        {
            int points = random.Next(6) == 0 ? 1 : random.Next(2, 90);
            int size = random.Next(1, Math.Min(13, 2 + points / 3));
            var kind = size < 3 ? BasisKind.BSpline : (BasisKind)(random.Next(5) % 3);
            double[] grid =
                [.. Samples.Grid(points).Select(t => kind == BasisKind.BSpline && seed % 2 == 0 ? t * t : t)];
            if (points > 1)
            {
                bases[name] = kind == BasisKind.BSpline ? new() { Size = size, Order = random.Next(1, 6) }
                    : new() { Kind = kind, Size = size | 1 };
            }
            var x = Samples.Noise(random, name, curves, grid);
            return random.Next(9) switch
            {
                0 => x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j]),
                1 => x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j] + 1.5),
                2 when name != "y" => x.Change((_, j) => j, (_, j) => j + 2),
                3 => x.Map(value => 1e6 * value),
                4 => x.Map(value => 1e3 + value),
                5 when points > 1 => Runs.Smooth(random, name, curves, points, Math.Pow(10, -6 * random.NextDouble())),
                _ => x,
            };
        }

        var response = Variable("y");
        IntervalCurves[] all = [.. Enumerable.Range(1, predictors).Select(m => Variable($"x{m}"))];
        Penalty? penalty = random.Next(4) == 0 ? new(Math.Pow(10, 1 - 6 * random.NextDouble())) : null;
        return new(response, random.Next(5) == 0 ? [.. all, all[0]] : all,
            new() { Seed = (ulong)random.NextInt64(), Bases = bases, Penalty = penalty });
    }

    /// <summary>
    /// Each fit is within what rounding explains, and within the tolerance if there is one, which does not rest on
    /// <see cref="Agreement"/>. Gives the lowest rank.
    /// </summary>
    private static int Agree(ResamplingProblem problem, int count, int first = 0, double? tolerance = null)
    {
        var expected = new MathNetEngine().Tally(problem, count, first);
        foreach (int bits in Runs.Widths)
        {
            var found = new CpuEngine(bits, 1).Tally(problem, count, first);
            for (int b = first; b < first + count; b++)
            {
                Assert.InRange(Agreement.Mismatch(problem, b, found.Slot(b)), 0, 1);
            }
            Assert.Equal(expected.LowestRank, found.LowestRank);
            if (tolerance is { } allowed)
            {
                Assert.InRange(Runs.Distance(expected.Kept, found.Kept), 0, allowed);
            }
        }
        return expected.LowestRank;
    }
}
