namespace IntervalFda.Benchmarks;

/// <summary>The paper's simulation, fitted and predicted as a user would, on the device and on the CPU.</summary>
internal static class WholeFits
{
    private const int Curves = 100, Points = 100, Predicted = 4;

    public static bool Compare(TextWriter writer, ComputeDevice device, int resamples, CancellationToken cancellation)
    {
        var (response, predictors) = Simulation.Generate(caseNumber: 2, Curves, Points);
        IntervalCurves[] fresh = [.. predictors.Select(x => x.Subset(Arrays.Indices(Predicted)))];
        var paper = JobSize.Paper.Options with { Resamples = resamples };
        (IntervalModel Model, Prediction Prediction) Run(Backend backend, Precision precision)
        {
            var options = paper with { Precision = precision, Backend = backend };
            var model = IntervalRegression.Fit(response, predictors, options, null, cancellation);
            return (model, model.Predict(fresh, 0.95, new() { Backend = backend }, null, cancellation));
        }

        var (reference, expected) = Run(Backend.Cpu(), Precision.Double);
        double deviation = Deviation(reference.Predict(predictors, cancellation: cancellation).Curves.Lower);
        double Difference(Func<Prediction, IntervalCurves?> part, Prediction found) => Math.Max(
            Spans.Difference(part(found)!.Lower.Flat(), part(expected)!.Lower.Flat()),
            Spans.Difference(part(found)!.Upper.Flat(), part(expected)!.Upper.Flat())) / deviation;

        writer.WriteLine($"\n{resamples:N0} resamples of the paper's second simulated case, against `cpu` in double " +
            $"precision, which took {reference.MonteCarlo!.Elapsed.TotalSeconds:F2} s. Differences are shares of the " +
            "predictions' standard deviation, and may be 1e-8 in double precision and 1e-4 in single.");
        writer.Header("kernels", "seconds", "predictions", "95% bands", "result");
        bool allAgree = true;
        foreach (var variant in Variant.Of(device))
        {
            var (model, found) = Run(variant.On(device), variant.Precision);
            double curves = Difference(x => x.Curves, found);
            double bands = Math.Max(Difference(x => x.LowerBand, found), Difference(x => x.UpperBand, found));
            bool isClose = Math.Max(curves, bands) <= (variant.Precision == Precision.Single ? 1e-4 : 1e-8);
            // A fallback gives the right answer, and shows only in a warning.
            string[] problems =
            [
                .. model.Warnings.Except(reference.Warnings),
                .. found.Warnings.Except(expected.Warnings),
                .. isClose ? [] : new[] { "It disagrees." },
            ];
            writer.Row(
                variant.Name, $"{model.MonteCarlo!.Elapsed.TotalSeconds:F2}", $"{curves:0.0e0}", $"{bands:0.0e0}",
                problems.Length == 0 ? "passed" : $"FAILED: {string.Join(' ', problems)}");
            allAgree &= problems.Length == 0;
        }
        return allAgree;
    }

    private static double Deviation(double[,] curves) =>
        Math.Sqrt(Matrices.FromRowMajor(curves.Flat(), Curves, Points).Centred().SquaredNorm() / curves.Length);
}
