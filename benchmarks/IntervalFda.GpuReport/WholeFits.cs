namespace IntervalFda.Benchmarks;

/// <summary>The paper's simulation, fitted and predicted as a user would, on the device and on the CPU.</summary>
internal static class WholeFits
{
    private const int Curves = 100, Points = 100, Predicted = 4, Few = 48;

    /// <summary>How long the CPU alone is expected to take over the job that `auto` gets.</summary>
    private const double LongJobSeconds = 10;

    private static readonly IntervalData Data = Simulation.Generate(caseNumber: 2, Curves, Points);
    private static readonly IntervalCurves[] Fresh =
        [.. Data.Predictors.Select(x => x.Subset(Arrays.Indices(Predicted)))];

    public static bool Compare(Setting setting)
    {
        int resamples = setting.IsQuick ? Few : 1_000_000;
        using var device = new ComputeDevice(setting.Found);
        Outcome expected = Run(Backend.Cpu(), Precision.Double, resamples);
        setting.Writer.WriteLine($"\n{resamples:N0} resamples of the paper's second simulated case, against `cpu` in " +
            $"double precision, which took {expected.Seconds:F2} s. Differences are shares of the predictions' " +
            "standard deviation, and may be 1e-8 in double precision and 1e-4 in single. A row's start-up is that of " +
            "the kernels which no row above it has compiled.");
        WriteHeader(setting.Writer, "kernels");
        bool allAgree = true;
        foreach (var variant in Variant.Of(device))
        {
            Outcome found = Run(variant.On(device), variant.Precision, resamples);
            allAgree &= WriteRow(setting.Writer, variant.Name, found, expected);
        }
        return allAgree;
    }

    public static bool UnderAuto(Setting setting)
    {
        double each = Estimates.OnCpu(JobSize.Paper.Problem().Workload(1), Environment.ProcessorCount);
        int resamples = setting.IsQuick ? Few : (int)Math.Min(Capacity.Resamples, LongJobSeconds / each);
        Outcome expected = Run(Backend.Cpu(), Precision.Auto, resamples);
        setting.Writer.WriteLine($"\n{resamples:N0} default resamples of that case, which took `cpu` " +
            $"{expected.Seconds:F2} s. In the first job the CPU works while the GPUs start.");
        using var auto = GpuBackend.Auto();
        Outcome first = Run(auto, Precision.Auto, resamples), second = Run(auto, Precision.Auto, resamples);
        WriteHeader(setting.Writer, "job");
        bool[] agree =
            [WriteRow(setting.Writer, "first", first, expected), WriteRow(setting.Writer, "second", second, expected)];
        foreach (var (job, info) in new[] { ("first", first.Model.Backend), ("second", second.Model.Backend) })
        {
            var shares = info.Shares.Select(share => $" {share.Worker} made {share.Share:P0}.");
            setting.Writer.WriteLine($"\nThe {job} ran on `{info.Name}`: {info.Reason}.{string.Concat(shares)}");
        }
        return !agree.Contains(false);
    }

    /// <summary>A short fit comes first, so that .NET's own compiling is not timed.</summary>
    private static Outcome Run(Backend backend, Precision precision, int resamples)
    {
        var options = JobSize.Paper.Options with { Precision = precision, Backend = backend };
        IntervalModel Fit(int count) =>
            IntervalRegression.Fit(Data.Response, Data.Predictors, options with { Resamples = count });
        IntervalModel warming = Fit(Few), model = resamples == Few ? warming : Fit(resamples);
        IntervalModel[] models = [.. new[] { warming, model }.Distinct()];
        Prediction prediction = model.Predict(Fresh, 0.95, new() { Bands = BandKind.Mcm, Backend = backend });
        return new(
            model, prediction, models.Sum(each => each.MonteCarlo!.StartUp.TotalSeconds),
            [.. models.SelectMany(each => each.Warnings), .. prediction.Warnings], precision);
    }

    private static void WriteHeader(TextWriter writer, string first) =>
        writer.Header(first, "start-up, s", "resampling, s", "predictions", "95% bands", "result");

    /// <summary>Tells whether the two agree.</summary>
    private static bool WriteRow(TextWriter writer, string name, Outcome found, Outcome expected)
    {
        double[,] fitted = expected.Model.Predict(Data.Predictors).Curves.Lower;
        double squares = Matrices.FromRowMajor(fitted.Flat(), Curves, Points).Centred().SquaredNorm();
        double Difference(Func<Prediction, IntervalCurves?> part)
        {
            var (own, its) = (part(found.Prediction)!, part(expected.Prediction)!);
            double lower = Spans.Difference(own.Lower.Flat(), its.Lower.Flat());
            return Math.Max(lower, Spans.Difference(own.Upper.Flat(), its.Upper.Flat())) /
                Math.Sqrt(squares / fitted.Length);
        }

        double curves = Difference(x => x.Curves);
        double bands = Math.Max(Difference(x => x.LowerBand), Difference(x => x.UpperBand));
        bool isClose = Math.Max(curves, bands) <= (found.Precision == Precision.Double ? 1e-8 : 1e-4);
        // A fallback gives the right answer, and shows only in a warning.
        string[] problems = [.. found.Warnings.Except(expected.Warnings), .. isClose ? [] : new[] { "It disagrees." }];
        writer.Row(
            name, $"{found.StartUp:F2}", $"{found.Seconds:F2}", $"{curves:0.0e0}", $"{bands:0.0e0}",
            problems.Length == 0 ? "passed" : $"FAILED: {string.Join(' ', problems)}");
        return problems.Length == 0;
    }

    private sealed record Outcome(
        IntervalModel Model, Prediction Prediction, double StartUp, string[] Warnings, Precision Precision)
    {
        public double Seconds => Model.MonteCarlo!.Elapsed.TotalSeconds;
    }
}
