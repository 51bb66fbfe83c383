using ILGPU;

namespace IntervalFda.Gpu.Tests;

/// <summary>Each stage behind the seam, on every back end, against MathNet or a known answer.</summary>
public class StageTests
{
    private static readonly MathNetEngine Reference = new();

    public static TheoryData<string, string> Shapes => OnEveryBackend(Samples.AwkwardNames);

    public static TheoryData<string, string> BandCases =>
        OnEveryBackend(
            "usual", "one fit", "two fits", "ties", "all equal", "wide range", "extreme level", "part of a curve");

    [Theory]
    [MemberData(nameof(Devices), MemberType = typeof(Target))]
    public void Philox_gives_the_known_answers_of_Random123(string name)
    {
        ComputeDevice device = Device(name);
        using var memory = new DeviceMemory(device);
        var words = memory.Upload<uint>(
        [
            0, 0, 0, 0, 0, 0,
            ~0u, ~0u, ~0u, ~0u, ~0u, ~0u,
            0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344, 0xa4093822, 0x299f31d0,
        ]);
        var found = new uint[18];
        device.Run(new Encryption(words), 3, Cancellation);
        device.Read<uint>(words, found);

        Assert.Equal([0x6627e8d5, 0xe169c58d, 0xbc57ac4c, 0x9b00dbd8], found[..4]);
        Assert.Equal([0x408f276d, 0x41c83b0e, 0xa20bc7c6, 0x6d5451fd], found[6..10]);
        Assert.Equal([0xd16cfe09, 0x94fdcceb, 0x5001e420, 0x24126ea1], found[12..16]);
    }

    [Theory]
    [MemberData(nameof(Devices), MemberType = typeof(Target))]
    public void Splines_and_their_quadrature_are_right_at_every_order(string name)
    {
        ComputeDevice device = Device(name);
        double[] grid = [.. Enumerable.Range(0, 61).Select(j => Math.Pow(j, 1.5) - 20)];
        for (int order = 1; order <= BSplines.HighestOrder; order++)
        {
            foreach (double[] knots in new[] { BSplines.Knots(grid, order, order), BSplines.Knots(grid, 21, order) })
            {
                Matrix values = DeviceSplines.Values(device, knots, order, grid);
                Matrix gram = DeviceSplines.Gram(device, knots, order);
                Agree.On(Reference.SplineValues(knots, order, grid).Flat(), values.Flat(), 1e-13);
                Agree.On(Reference.SplineGram(knots, order).Flat(), gram.Flat(), 1e-13);
                // The splines sum to 1, so a row of ζ sums to its spline's integral.
                double[] integrals = [.. knots.Zip(knots[order..], (start, end) => (end - start) / order)];
                Agree.On(integrals, gram.RowSums().ToArray(), 1e-12);
            }
        }
    }

    [Theory]
    [MemberData(nameof(Devices), MemberType = typeof(Target))]
    public void The_normal_equations_are_those_of_the_drawn_curves_plus_the_penalty(string name)
    {
        const int first = 1_000_003, count = 11;
        var problem = Samples.Awkward("penalised").Problem();
        ComputeDevice device = Device(name);
        using var memory = new DeviceMemory(device);
        var form = new PortableForm<double>(problem, memory);
        var space = new Workspace<double>(problem, form.MostSums, LaneMatrix.Padded(count), memory);
        var batch = new Batch(device, new((uint)problem.Seed, 0, first), count, Cancellation);
        var stages = new PortableStages<double>(form, space, batch);
        stages.Draw();
        stages.FormSystems();
        var systems = new double[space.System.Values.Length];
        device.Read<double>(space.System.Values, systems);

        for (int lane = 0; lane < count; lane++)
        {
            Matrix Draw(DrawnVariable x) => Arrays.Create(problem.Curves, x.Points, (i, j) =>
            {
                var uniforms = new double[x.Points];
                Philox.Draws(problem.Seed, first + lane, x.Index, i, uniforms);
                return x.Lower(i, j) + x.Width(i, j) * uniforms[j];
            }).Times(x.Projection).Centred();
            Matrix z = Matrices.SideBySide([.. problem.Predictors.Select(Draw)]);
            Matrix expected = (z.Transpose() * z + problem.Penalty!).Stack(Draw(problem.Response).Transpose() * z);
            var at = space.System.Lane(lane);
            Matrix found = Matrices.Create(
                at.Rows, at.Columns, (i, j) => systems[at.Offset + i * at.RowStride + j * at.ColumnStride]);
            Agree.On(expected.LowerTriangle().Flat(), found.LowerTriangle().Flat(), 1e-12);
        }
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void Any_range_of_resamples_has_MathNets_fits_rank_and_moments(string backend, string shape)
    {
        var problem = Samples.Awkward(shape).Problem() with { Seed = 0xFEDCBA9876543210 };
        const int count = 37, keep = 21, first = int.MaxValue - 200;
        Engine engine = Open(backend, 16, problem).Engine();
        Agree.On(Reference.Tally(problem, count, keep, first), engine.Tally(problem, count, keep, first));
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void So_has_any_range_of_fast_fits(string backend, string shape)
    {
        var problem = Samples.Awkward(shape).Problem().Controlled().Weighted(new(1.7, -0.6));
        const int count = 21, keep = 13, first = 1_000_003;
        Engine engine = Open(backend, 16, problem).Engine();
        Agree.On(Reference.Tally(problem, count, keep, first), engine.Tally(problem, count, keep, first));
    }

    /// <summary>With as many columns as free curves, some resamples are nearly singular.</summary>
    [Theory]
    [MemberData(nameof(Backends), MemberType = typeof(Target))]
    public void A_resample_that_floats_cannot_solve_is_made_in_double_precision(string backend)
    {
        const int count = 200;
        var problem = Samples.Random(1, 11, 13).Problem();
        FitTally expected = Reference.Tally(problem, count);
        FitTally found = Open(backend).Engine().Tally(problem.InSingle(), count);

        double[] errors = Array.ConvertAll(Arrays.Indices(count), b =>
            Spans.Difference(found.Slot(b), expected.Slot(b)) / Spans.Largest(expected.Slot(b)));
        int worst = Arrays.Indices(count).MaxBy(b => Spans.Largest(expected.Slot(b)));
        Assert.InRange(errors[worst], 0, 1e-8);
        // The CPU makes a whole vector of resamples again for one of them, which may leave none in single precision.
        Assert.InRange(errors.Max(), backend == "cpu" ? 0 : 1e-7, 2e-3);
    }

    [Theory]
    [MemberData(nameof(Backends), MemberType = typeof(Target))]
    public void A_large_batch_has_MathNets_moments_and_the_same_bits_each_time(string backend)
    {
        var problem = Samples.Random(2, 12, 5, 1, 3).Problem();
        Engine engine = Open(backend).Engine();
        FitTally once = engine.Tally(problem, 3001), again = engine.Tally(problem, 3001);

        Agree.On(Reference.Tally(problem, 3001), once);
        Assert.Equal(once.Moments.Mean, again.Moments.Mean);
        Assert.Equal(once.Moments.Products, again.Moments.Products);
    }

    [Theory]
    [MemberData(nameof(Backends), MemberType = typeof(Target))]
    public void Five_thousand_curves_of_1440_points_with_200_columns_work(string backend)
    {
        Engine engine = Open(backend).Engine();
        Agree.On(Largest.Expected, engine.Tally(Largest.Problem, 1));
    }

    [Theory]
    [MemberData(nameof(BandCases))]
    public void Bands_are_MathNets_quantiles(string backend, string name)
    {
        var random = new Random(7);
        var problem = name switch
        {
            "one fit" => Band(1, random.NextDouble),
            "two fits" => Band(2, random.NextDouble),
            "ties" => Band(333, () => random.Next(-1, 2), exact: true),
            "all equal" => Band(50, () => 0),
            "wide range" => Band(333, () => Math.ScaleB(random.NextDouble() - 0.5, random.Next(-900, 2)), exact: true),
            "extreme level" => Band(333, random.NextDouble) with { Level = 1 - 1e-15 },
            _ => Band(1001, () => random.NextDouble() - 0.5),
        };
        var reported = new List<int>();
        var band = Open(backend, name == "part of a curve" ? 80_000 : 300_000)
            .Engine().Band(problem, reported.Add, Cancellation);

        Agree.On(Reference.Band(problem, null, Cancellation), band, 1e-12);
        Assert.Equal(problem.Design.RowCount, reported[^1]);
    }

    /// <summary>With an exact basis, of 0s and 1s, equal numbers give equal replicates.</summary>
    internal static BandProblem Band(int replicates, Func<double> next, bool exact = false)
    {
        const int curves = 5, rows = 3, points = 11, size = 6, residuals = 7;
        int order = exact ? 1 : 4;
        return new(
            Matrices.Create(curves, rows, (_, _) => next()),
            [.. Enumerable.Range(0, replicates * rows * size).Select(_ => next())],
            BSplines.Values(BSplines.Knots(Samples.Grid(points), size, order), order, Samples.Grid(points)),
            Arrays.Create(residuals, points, (_, _) => next()),
            Philox.Picks(1, Purpose.ResidualPicks, 0, 0, replicates, residuals),
            Level: 0.95);
    }

    private static class Largest
    {
        static Largest()
        {
            var random = new Random(1);
            double[,] lower = Arrays.Create(5000, 1440, (_, _) => random.NextDouble());
            var y = new IntervalCurves("y", Samples.Grid(1440), lower, lower.Map(value => 2 * value + 0.5));
            IntervalCurves[] predictors =
                [.. Enumerable.Range(0, 5).Select(m => Samples.Noise(random, $"x{m}", 5000, Samples.Grid(60)))];
            Problem = Fitting.Problem(y, predictors, new() { Basis = new() { Size = 40 } });
            Expected = Reference.Tally(Problem, 1);
        }

        public static ResamplingProblem Problem { get; }

        public static FitTally Expected { get; }
    }

    /// <summary>Each lane has six words: a counter, which its output replaces, and a key.</summary>
    internal readonly record struct Encryption(ArrayView<uint> Words) : IKernel
    {
        public int Items => 1;

        public double Cost => 1;

        public void Run(int item, int lane)
        {
            var w = Words.SubView(6 * lane, 6);
            var (a, b, c, d) = new PhiloxBlock(w[0], w[1], w[2], 0).Begin(w[4], w[5]).Finish(w[4], w[5], w[3]);
            (w[0], w[1], w[2], w[3]) = ((uint)a, (uint)b, (uint)c, (uint)d);
        }
    }
}
