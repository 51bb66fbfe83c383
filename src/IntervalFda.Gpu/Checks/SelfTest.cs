namespace IntervalFda.Gpu;

/// <summary>One comparison of a device with MathNet.</summary>
/// <param name="Name">What was compared.</param>
/// <param name="Difference">The largest difference, as a share of the largest value; null if the device failed.</param>
/// <param name="Problem">Why it did not pass, if it did not.</param>
internal sealed record CheckResult(string Name, double? Difference, string? Problem);

/// <summary>Runs every kernel on a device, on well-conditioned problems, and compares with MathNet.</summary>
internal sealed class SelfTest(ComputeDevice device, CancellationToken cancellation)
{
    private const double Tolerance = 1e-8, SingleTolerance = 1e-4;

    /// <summary>More than one thread's share of a reduction, and no whole number of blocks.</summary>
    private const int Resamples = FitsOnDevice.FitsInPart + 3;

    private static readonly MathNetEngine Reference = new();

    /// <summary>A device that cannot be opened has a single result, which says so.</summary>
    public static CheckResult[] Run(FoundDevice found, IProgress<double>? progress, CancellationToken cancellation)
    {
        try
        {
            using var device = new ComputeDevice(found);
            return new SelfTest(device, cancellation).Run(progress);
        }
        catch (DeviceException failure)
        {
            return [new("opening", null, failure.Message)];
        }
    }

    /// <summary>Each form of the kernels that the device has, in each precision that it has.</summary>
    public CheckResult[] Run(IProgress<double>? progress = null)
    {
        bool usesGroups = device.UsesGroups;
        Check[] portable = [.. Checks().Where(check => check.IsSingle || device.Found.HasDoubles)];
        var inGroups = portable.Where(check => usesGroups && check.HasGroupForm);
        (Check Check, bool InGroups)[] runs =
            [.. portable.Select(check => (check, false)), .. inGroups.Select(check => (check, true))];
        var results = new CheckResult[runs.Length];
        try
        {
            for (int n = 0; n < runs.Length; n++)
            {
                device.UsesGroups = runs[n].InGroups;
                results[n] = Run(runs[n].Check, runs[n].InGroups);
                progress?.Report((n + 1.0) / runs.Length);
            }
        }
        finally
        {
            device.UsesGroups = usesGroups;
        }
        return results;
    }

    private static CheckResult Run(Check check, bool inGroups)
    {
        string name = check.Name + (check.IsSingle ? ", single" : "") + (inGroups ? ", in groups" : "");
        try
        {
            double difference = check.Compare();
            bool agrees = difference <= (check.IsSingle ? SingleTolerance : Tolerance);
            return new(name, difference, agrees ? null : "it disagrees with MathNet");
        }
        catch (DeviceException failure)
        {
            return new(name, null, failure.Message);
        }
    }

    private Check[] Checks()
    {
        double[] grid = [.. Enumerable.Range(0, 50).Select(j => j * (j + 5.0))], knots = BSplines.Knots(grid, 9, 4);
        Matrix values = BSplines.Values(knots, 4, grid), gram = BSplines.Gram(knots, 4);
        var usual = new FitOptions { Method = Method.Mcm, Seed = 0x9E3779B97F4A7C15, Basis = new() { Size = 6 } };
        var fourier = usual with { Basis = new() { Kind = BasisKind.Fourier, Size = 7 } };
        (string Name, ResamplingProblem Problem)[] problems =
        [
            ("resamples", Problem(41, usual)),
            ("many curves", Problem(300, usual)),
            ("few curves", Problem(7, usual)),
            ("deficient rank", Problem(41, usual, repeatsPredictor: true)),
            ("penalty", Problem(7, usual with { Penalty = new(0.05) })),
            ("Fourier basis", Problem(41, fourier)),
            ("fast", Problem(41, usual).Controlled()),
            ("fast with few curves", Problem(7, usual).Controlled()),
        ];
        return
        [
            new("B-splines", () => Distance(DeviceSplines.Values(device, knots, 4, grid).Flat(), values.Flat()), false),
            new("quadrature", () => Distance(DeviceSplines.Gram(device, knots, 4).Flat(), gram.Flat()), false),
            .. problems.Select(each => new Check(each.Name, () => Fits(each.Problem))),
            new("bands", () => Bands(values)),
            .. from each in problems
               let single = each.Problem with { Whitening = Whitening.Of(each.Problem) }
               where single.Whitening is not null
               select new Check(each.Name, () => Fits(single), IsSingle: true),
        ];
    }

    private static double Distance(ReadOnlySpan<double> found, ReadOnlySpan<double> expected) =>
        Spans.Difference(found, expected) / Spans.Largest(expected);

    private static double[,] Noise(int stream, int rows, int columns)
    {
        var values = new double[rows, columns];
        Philox.Uniforms(1, Purpose.Simulation, 0, stream, 0, values.Flat());
        return values;
    }

    /// <summary>A predictor with no width never varies, so a copy of it makes every resample deficient.</summary>
    private static ResamplingProblem Problem(int curves, FitOptions options, bool repeatsPredictor = false)
    {
        double[] grid = [.. Enumerable.Range(0, 13).Select(j => (double)j)];
        IntervalCurves Variable(string name, int stream, double width) => new(
            name, grid, Noise(stream, curves, grid.Length),
            Noise(stream, curves, grid.Length).Map(u => u + width * (1 + u)));
        IntervalCurves[] predictors = repeatsPredictor
            ? [Variable("a", 1, 0.3), Variable("b", 2, 0), Variable("c", 2, 0)]
            : [Variable("a", 1, 0.3), Variable("b", 2, 0.5)];
        return Fitting.Problem(Variable("y", 0, 0.4), predictors, options);
    }

    private double Fits(ResamplingProblem problem)
    {
        FitTally Tally(IResampler resampler)
        {
            using (resampler)
            {
                var tally = new FitTally(problem, Resamples);
                resampler.Advance(tally, Resamples, null, cancellation);
                return tally;
            }
        }

        var onDevice = new DeviceResampler(device, Reference, problem);
        FitTally found = Tally(onDevice), expected = Tally(Reference.Prepare(problem));
        // The CPU would hide the faults of a device that solves nothing.
        if (expected.LowestRank == problem.FullRank && onDevice.Unproven > Resamples / 2)
        {
            throw new DeviceException("it takes systems of full rank for singular ones");
        }
        double moments = Math.Max(
            Distance(found.Moments.Mean, expected.Moments.Mean),
            Distance(found.Moments.Products, expected.Moments.Products));
        return found.LowestRank == expected.LowestRank
            ? Math.Max(moments, Distance(found.Kept, expected.Kept))
            : throw new DeviceException($"it finds rank {found.LowestRank}, and MathNet {expected.LowestRank}");
    }

    private double Bands(Matrix values)
    {
        const int curves = 3, rows = 5, replicates = 1001, residuals = 17;
        var problem = new BandProblem(
            Matrices.FromRowMajor(Noise(0, curves, rows).Flat(), curves, rows),
            Noise(1, replicates, rows * values.ColumnCount).Map(u => u - 0.5).Flat().ToArray(),
            values,
            Noise(2, residuals, values.RowCount),
            Philox.Picks(1, Purpose.ResidualPicks, 0, 0, replicates, residuals),
            Level: 0.937);
        var found = BandEdges.Zero(curves, values.RowCount);
        using var bands = new DeviceBands(device);
        bands.Find(problem, found, _ => { }, cancellation);
        var expected = Reference.Band(problem, null, cancellation);
        return Math.Max(
            Distance(found.Low.Flat(), expected.Low.Flat()), Distance(found.High.Flat(), expected.High.Flat()));
    }

    private sealed record Check(string Name, Func<double> Compare, bool HasGroupForm = true, bool IsSingle = false);
}
