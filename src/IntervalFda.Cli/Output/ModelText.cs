namespace IntervalFda.Cli;

/// <summary>A model for people: what fit and show print, and the report of a fit repeats.</summary>
internal static class ModelText
{
    /// <summary>A smaller margin would be shown as 0.0%.</summary>
    private const double TieMargin = 0.0005;

    public static void Write(TextWriter writer, IntervalModel model, double level)
    {
        var coefficients = CoefficientTable.ForSummary(model, level);
        var facts = new TextTable(textColumns: 2);
        facts.AddRange(Facts(model));
        facts.Write(writer);
        writer.WriteLine();
        Errors(model.TrainingScore, "Training error").Write(writer);
        if (model.TermSummaries.Count > 0)
        {
            writer.WriteLine();
            Terms(model).Write(writer);
        }
        if (coefficients is null)
        {
            return;
        }
        writer.WriteLine();
        Coefficients(coefficients).Write(writer);
        if (model.Bootstrap is not null && model.Slopes.Any(slope => slope.Evaluate().IsShrunk()))
        {
            writer.WriteLine("The estimate is shrunk. The intervals are for the true value, about the unshrunk one.");
        }
        if (model.MonteCarlo is not null)
        {
            string advice = model.Bootstrap is null ? " For tests, fit with --bootstrap." : "";
            writer.WriteLine($"The mc columns show variation inside the intervals, and are no test.{advice}");
        }
    }

    /// <summary>Pairs of a label and its text.</summary>
    public static IEnumerable<string[]> Facts(IntervalModel model)
    {
        string estimator = model.Estimator == Estimator.LeastSquares ? "" : $", {model.Estimator.Name()} estimator";
        yield return ["Method", Describe(model.Method, model.Penalty) + estimator];
        if (model.Selection is { Candidates.Count: > 1 } selection)
        {
            yield return ["Chosen by", Describe(selection, model.Response)];
        }
        if (ErrorSums.IsOff(model.WidthRatio))
        {
            yield return ["Widths are off", Widths(model)];
        }
        yield return [model.Response.IsScalar ? "Observations" : "Curves", Shown.Count(model.Count)];
        bool isSmoothed = model.TermSummaries.Count == 0;
        yield return ["Response", Describe(model.Response, isSmoothed)];
        foreach (var (predictor, lag) in model.Predictors.Zip(model.Lags))
        {
            string when = model.Lags.Max() > 0 ? $", {Describe(lag)}" : "";
            yield return ["Predictor", Describe(predictor, isSmoothed) + when];
        }
        foreach (var equation in model.Equations)
        {
            string name = model.Equations.Count > 1 ? $"{equation.Response.Name()}: " : "";
            double freedom = model.TermSummaries.Where(term => term.Response == equation.Response)
                .Sum(term => term.DegreesOfFreedom);
            yield return isSmoothed
                ? ["Rank", name + Describe(equation)]
                : ["Size", $"{name}{Shown.Count(equation.Columns, "column")}, {Shown.Fixed(freedom, 1)} effective"];
        }
        if (model.LaterTimes is [_, ..] names)
        {
            yield return ["Later times",
                $"of {string.Join(", ", names)} are used, so a forecast needs the whole curve in advance, or a --lag"];
        }
        yield return ["Back end", Describe(model.Backend)];
        if (model.Backend.Shares.Count > 0)
        {
            yield return ["Shares", Describe(model.Backend.Shares)];
        }
        if (model.MonteCarlo is { } monteCarlo)
        {
            if (monteCarlo.StartUpSeconds() is { } startUp)
            {
                yield return ["Start-up", $"{Shown.Number(startUp, 2)} s to open the device and compile its kernels"];
            }
            yield return ["Resamples", Resamples(monteCarlo, model.Seed)];
            yield return ["Monte Carlo error", MonteCarloError(monteCarlo, model.Response)];
            if (monteCarlo.PlainEquivalent is > 0 and double equivalent)
            {
                yield return ["Worth", Worth(equivalent)];
            }
            if (monteCarlo.PrecisionDifference is { } difference)
            {
                yield return ["Precision", monteCarlo.Precision == Precision.Double
                    ? "double, in place of single"
                    : $"single, which moved the first resamples' fitted curves by {Shown.Number(difference, 2)} of " +
                        "their standard deviation"];
            }
        }
        if (model.Swapped > 0)
        {
            yield return ["Swapped", $"the fitted limits crossed at {Shown.Count(model.Swapped, "point")}"];
        }
        if (model.Bootstrap is { } tests)
        {
            yield return ["P-values", PValues(tests, model.Predictors)];
        }
    }

    public static TextTable Errors(Score score, string title)
    {
        string[] Row(string limit, Errors errors) =>
            [$"  {limit}", Shown.Number(errors.Amse), Shown.Number(errors.Mse), Shown.Fixed(errors.RSquared, 3)];
        return [[title, "AMSE", "MSE", "R²"], Row("lower", score.Lower), Row("upper", score.Upper)];
    }

    /// <summary>Each term's effective degrees of freedom, and its share of what its regression explains.</summary>
    public static TextTable Terms(IntervalModel model)
    {
        static string[] Cells(TermSummary term) => [Shown.Fixed(term.DegreesOfFreedom, 1), Shown.Percent(term.Share)];
        var byPart = model.TermSummaries.ToLookup(term => term.Response);
        TextTable table = [["Term", "centre: edf", "share", "half-range: edf", "share"]];
        table.AddRange(byPart[IntervalPart.Centre].Zip(byPart[IntervalPart.HalfRange],
            string[] (centre, half) => [$"  {centre.Name}", .. Cells(centre), .. Cells(half)]));
        return table;
    }

    /// <summary>Without the columns of numbers that are empty throughout.</summary>
    public static TextTable Coefficients(ResultTable coefficients)
    {
        object?[][] rows = [.. coefficients.Rows];
        var names = coefficients.Columns;
        bool IsShown(int column) => column < CoefficientTable.NameColumns || rows.Any(row => row[column] is not null);
        string Text(object?[] row, int column) => row[column] is double number
            ? Shown.Number(number, digits: names[column] is "estimate" or "unshrunk" ? 6 : 4)
            : $"{row[column]}";

        // The unshrunk estimate stands beside its interval.
        double Place(int column) => names[column] == "unshrunk" ? names.ToList().IndexOf("se") - 0.5 : column;
        int[] shown = [.. Arrays.Indices(names.Count).Where(IsShown).OrderBy(Place)];
        var table = new TextTable(CoefficientTable.NameColumns) { Array.ConvertAll(shown, column => names[column]) };
        table.AddRange(rows.Select(row => Array.ConvertAll(shown, column => Text(row, column))));
        return table;
    }

    public static string Describe(Method method, PenaltyKind? penalty) =>
        penalty is { } kind ? $"{method.Name()} with a {kind.Name()} penalty" : method.Name();

    public static string Describe(int lag) => lag > 0 ? $"lag {lag}" : "no lag";

    private static string Widths(IntervalModel model)
    {
        string remedy = model.Selection is null ? "Fit with --method auto" : "Try other predictors, or --log";
        return $"held-out predictions are {Shown.Number(model.WidthRatio, 2)} times as wide as what was observed. " +
            $"{remedy}.";
    }

    private static string Describe(BackendInfo backend)
    {
        string reason = backend.Reason is null ? "" : $": {backend.Reason}";
        return $"{backend.Name} ({backend.Device}){reason}";
    }

    private static string Describe(IReadOnlyList<WorkShare> shares)
    {
        const int most = 8;
        var named = shares.Take(most).Select(share => $"{share.Worker} {Shown.Percent(share.Share)}");
        return string.Join(", ", named) + (shares.Count > most ? $", and {Shown.Count(shares.Count - most)} more" : "");
    }

    private static string Describe(Selection selection, ModelVariable response)
    {
        var (best, next) = (selection.Candidates[0], selection.Candidates[1]);
        string lead = selection.Margin() < TieMargin ? "ties with" : $"is {Shown.Percent(selection.Margin())} below";
        string validation = selection.Validation == "folds" ? "cross-validated" : selection.Validation;
        return $"{validation} MSE {Shown.Number(best.Mse)}{InLogs(response)}, " +
            $"which {lead} that of {Describe(next.Method, next.Penalty)}";
    }

    private static string Describe(ModelVariable variable, bool isSmoothed)
    {
        if (variable.Levels is { } levels)
        {
            return $"{variable.Name}: factor of {Shown.Count(levels.Count, "level")}";
        }
        var basis = variable.Basis.Options;
        string functions = basis.Kind switch
        {
            BasisKind.Fourier =>
                $"{Shown.Count(basis.Size!.Value, "Fourier function")}, cycle {Shown.Number(basis.Cycle!.Value)}",
            BasisKind.Gaussian => Shown.Count(basis.Size!.Value, "Gaussian function"),
            _ => $"{Shown.Count(basis.Size!.Value, "B-spline")} of order {basis.Order}",
        };
        string points = Shown.Count(variable.Grid.Count, "point") + (isSmoothed ? $", {functions}" : "");
        string shape = variable.IsScalar ? "scalar" : points;
        string scale = variable.IsLog ? ", log scale" : "";
        return $"{variable.Name}: {shape}{scale}";
    }

    private static string Describe(ModelEquation equation)
    {
        string penalty = equation.Lambda is { } lambda ? $", λ = {Shown.Number(lambda, 3)}" : "";
        string components = equation.Components is { } count ? $", {Shown.Count(count, "component")}" : "";
        return $"{equation.Rank} of {Shown.Count(equation.Columns, "column")}{penalty}{components}";
    }

    private static string Resamples(MonteCarloSummary monteCarlo, ulong seed)
    {
        string speed = monteCarlo.Seconds() is { } seconds && monteCarlo.ResamplesPerSecond() is { } rate
            ? $" in {Shown.Number(seconds, 2)} s ({Shown.Count(rate)} a second)"
            : "";
        var (made, kept) = monteCarlo.PlainEquivalent is null ? ("", "") : (" fast", " plain ones");
        return $"{Shown.Count(monteCarlo.Resamples)}{made}{speed}, seed {seed}, " +
            $"{Shown.Count(monteCarlo.Kept)}{kept} kept";
    }

    /// <summary>It is an estimate, so two digits are shown.</summary>
    private static string Worth(double plainResamples)
    {
        double unit = Math.Pow(10, Math.Max(0, Math.Floor(Math.Log10(plainResamples)) - 1));
        return double.IsInfinity(plainResamples)
            ? "any number of plain resamples, since the mean is exact"
            : $"about {Shown.Count(Math.Round(plainResamples / unit) * unit)} plain resamples";
    }

    private static string MonteCarloError(MonteCarloSummary monteCarlo, ModelVariable response) =>
        monteCarlo.Resamples < 2
            ? "unknown from one resample"
            : $"{Shown.Number(monteCarlo.Error, 2)}{InLogs(response)} " +
                $"({Shown.Number(monteCarlo.RelativeError, 2)} of the response's standard deviation)";

    private static string InLogs(ModelVariable response) => response.IsLog ? " in logs" : "";

    private static string PValues(BootstrapSummary tests, IReadOnlyList<ModelVariable> predictors)
    {
        static string Text(double p) => double.IsNaN(p) ? "withheld" : Shown.Number(p, 2);
        var ofPredictors = predictors.Zip(tests.PValues, (predictor, p) => $"{predictor.Name} {Text(p)}");
        string units = tests.Units.Count == 0 ? "" : $" of {string.Join(" or ", tests.Units)}";
        return $"model {Text(tests.ModelPValue)}, {string.Join(", ", ofPredictors)} " +
            $"({Shown.Count(tests.Replicates, "replicate")}{units})";
    }
}
