namespace IntervalFda.Tests;

/// <summary>The penalty search and the block solver that the additive and dynamic models share.</summary>
public class AdditiveSolverTests
{
    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    [Fact]
    public void ThePenaltysGradientIsThatOfDifferences()
    {
        var job = Job.OnCpu(1, Cancellation);
        var search = SolverOf(AdditiveTests.Weeks(2, stations: 3, weeks: 60), int.MaxValue).Solver.Search();

        var random = new Random(1);
        double[] at = [.. Enumerable.Range(0, search.Parameters).Select(_ => random.NextDouble() - 0.5)];
        double Moved(int n, double by)
        {
            double[] moved = [.. at.Select((value, k) => k == n ? value + by : value)];
            return search.Objectives([moved, moved], job)[0].Value;
        }

        double[] gradient = search.Objectives([at, at], job)[0].Gradient;
        for (int n = 0; n < at.Length; n++)
        {
            Assert.Equal((Moved(n, 1e-4) - Moved(n, -1e-4)) / 2e-4, gradient[n], 1e-5);
        }
    }

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(0, 0, 131)]
    [InlineData(5, 7, 30)]
    [InlineData(3, 17, 2)]
    public void AnArrowMatrixSolvesAsMathNetDoes(int blocks, int blockSize, int shared)
    {
        var random = new Random(1);
        int first = blocks * blockSize, unknowns = first + shared, size = unknowns + 2;
        bool Touches(int row, int column) => column >= first || column / blockSize == row % blocks;
        Matrix z = Matrices.Create(3 * size, size, (i, k) => Touches(i, k) ? random.NextDouble() - 0.5 : 0);
        Matrix full = z.TransposeThisAndMultiply(z);
        var arrow = new ArrowMatrix(blocks, blockSize, shared + 2);
        for (int row = 0; row < size; row++)
        {
            double[] own = row < first ? full.Row(row, row / blockSize * blockSize, blockSize).ToArray() : [];
            double[] entries = [.. own, .. full.Row(row, first, shared + 2)];
            var to = row < first ? arrow.Blocks[row / blockSize].Row(row % blockSize) : arrow.Shared.Row(row - first);
            entries.CopyTo(to);
        }
        double[] penalty = [.. Enumerable.Range(0, unknowns).Select(_ => random.NextDouble())];
        Matrix penalised = full.SubMatrix(0, unknowns, 0, unknowns) + Matrix.Build.DenseOfDiagonalArray(penalty);

        var factor = arrow.Empty();
        factor.Factor(arrow, penalty);
        double[] expected = penalised.Cholesky().Solve(full.Column(unknowns, 0, unknowns)).ToArray();
        double[] found = factor.Regress(unknowns, unknowns)[..unknowns];
        Assert.InRange(Spans.Difference(found, expected), 0, 1e-12);
        double[] variances = factor.InverseDiagonal(factor.InverseOfShared(unknowns));
        Assert.InRange(Spans.Difference(variances, penalised.Inverse().Diagonal().ToArray()), 0, 1e-12);
    }

    [Fact]
    public void LevelsInBatchesAreSolvedAsAllAtOnce()
    {
        var sample = AdditiveTests.Weeks(1, stations: 130, weeks: 5);
        (AdditiveRegression[] Fits, double[][] Freedoms) Solve(int batchEntries, int batches)
        {
            var (design, solver) = SolverOf(sample, batchEntries);
            Assert.Equal(batches, design.Batches);
            double[] penalty = Array.ConvertAll(design.Unknowns, unknown => 1 + unknown.Term + unknown.Roughness);
            return solver.Solve([[0, 1, 3]], [penalty, penalty], Job.OnCpu(1, Cancellation));
        }

        var (whole, batched) = (Solve(int.MaxValue, 1), Solve(1, 3));
        Close.To(whole.Fits[0].Coefficients[0].ToArray(), batched.Fits[0].Coefficients[0].ToArray(), 1e-9);
        Assert.InRange(Spans.Difference(whole.Freedoms[1], batched.Freedoms[1]), 0, 1e-8);
    }

    private static (AdditiveDesign Design, PenalisedSolver Solver) SolverOf(Sample sample, int batchEntries)
    {
        var (response, predictors, options) = sample;
        var job = Job.OnCpu(1, Cancellation);
        var data = new Design(new(response, predictors), options.Variables, job.Engine, _ => { });
        var plan = FoldPlan.For(data);
        var map = FeatureMap.Learn(data, null, plan);
        var inputs = new Inputs(map, predictors, response, _ => { }, Cancellation);
        var design = new AdditiveDesign(AdditiveFit.TermsOf(map), inputs, AdditiveFit.BasisOf(map), batchEntries);
        return (design, new(design, new([.. Channel.Parts.Select(part => response.Values.Part(part))]), plan, job));
    }
}
