namespace IntervalFda.Cli;

/// <summary>What fit and show print.</summary>
internal static class ModelSummary
{
    public static void Write(TextWriter writer, IntervalModel model, bool asJson, double level)
    {
        Coefficient[] coefficients = model.Predictors.Append(model.Response).All(variable => variable.IsScalar)
            ? [.. Coefficient.Of(model, null, level, default)]
            : [];
        if (asJson)
        {
            Json.Write(writer, ModelJson.Of(model, coefficients));
            return;
        }
        var facts = new TextTable(2);
        facts.AddRange(Facts(model));
        facts.Write(writer);
        writer.WriteLine();
        Errors(model.TrainingScore, "Training error").Write(writer);
        if (coefficients.Length > 0)
        {
            writer.WriteLine();
            Table(coefficients).Write(writer);
            if (model.MonteCarlo is not null)
            {
                writer.WriteLine("The mc columns show variation inside the intervals, and are no test." +
                    (model.Bootstrap is null ? " For tests, fit with --bootstrap." : ""));
            }
        }
    }

    /// <summary>Pairs of a label and its text.</summary>
    public static IEnumerable<string[]> Facts(IntervalModel model)
    {
        string estimator = model.Estimator == Estimator.LeastSquares ? "" : $", {model.Estimator.Name()} estimator";
        yield return ["Method", Describe(model.Method, model.Penalty) + estimator];
        if (model.Selection is { Candidates: [var best, var next, ..] } selection)
        {
            string lead = Margin(selection) < 0.0005 ? "ties with" : $"is {Shown.Percent(Margin(selection))} below";
            yield return ["Chosen by", $"{selection.Validation} MSE {Shown.Number(best.Mse)}, " +
                $"which {lead} that of {Describe(next.Method, next.Penalty)}"];
        }
        yield return [model.Response.IsScalar ? "Observations" : "Curves", Shown.Count(model.Count)];
        yield return ["Response", Describe(model.Response)];
        foreach (var predictor in model.Predictors)
        {
            yield return ["Predictor", Describe(predictor)];
        }
        foreach (var equation in model.Equations)
        {
            yield return ["Rank", (model.Equations.Count > 1 ? $"{equation.Response.Name()}: " : "") +
                $"{equation.Rank} of {Shown.Count(equation.Columns, "column")}" +
                (equation.Lambda is { } lambda ? $", λ = {Shown.Number(lambda, 3)}" : "") +
                (equation.Components is { } components ? $", {Shown.Count(components, "component")}" : "")];
        }
        yield return ["Back end", Describe(model.Backend)];
        if (model.MonteCarlo is { } mcm)
        {
            double seconds = mcm.Elapsed.TotalSeconds;
            string speed = seconds > 0
                ? $" in {Shown.Number(seconds, 2)} s ({Shown.Count(mcm.Resamples / seconds)} a second)"
                : "";
            yield return ["Resamples",
                $"{Shown.Count(mcm.Resamples)}{speed}, seed {model.Seed}, {Shown.Count(mcm.Kept)} kept"];
            yield return ["Monte Carlo error", mcm.Resamples < 2 ? "unknown from one resample"
                : $"{Shown.Number(mcm.Error, 2)} " +
                    $"({Shown.Number(mcm.RelativeError, 2)} of the response's standard deviation)"];
        }
        if (model.Swapped is > 0 and int swapped)
        {
            yield return ["Swapped", $"the fitted limits crossed at {Shown.Count(swapped, "point")}"];
        }
        if (model.Bootstrap is { } tests)
        {
            var each = model.Predictors.Zip(tests.PValues, (predictor, p) => $"{predictor.Name} {Shown.Number(p, 2)}");
            yield return ["P-values", $"model {Shown.Number(tests.ModelPValue, 2)}, {string.Join(", ", each)} " +
                $"({Shown.Count(tests.Replicates, "permutation")})"];
        }
    }

    public static TextTable Errors(Score score, string title)
    {
        string[] Row(string limit, Errors errors) =>
            [$"  {limit}", Shown.Number(errors.Amse), Shown.Number(errors.Mse), Shown.Fixed(errors.RSquared, 3)];
        return [[title, "AMSE", "MSE", "R²"], Row("lower", score.Lower), Row("upper", score.Upper)];
    }

    /// <summary>Without the columns that are empty throughout.</summary>
    public static TextTable Table(Coefficient[] coefficients)
    {
        int[] used = Array.FindAll(
            Arrays.Indices(coefficients[0].Numbers.Length),
            c => coefficients.Any(row => !double.IsNaN(row.Numbers[c])));
        const int Texts = Coefficient.TextColumns;
        string[] header = [.. Coefficient.Columns[..Texts], .. used.Select(c => Coefficient.Columns[Texts + c])];
        var table = new TextTable(Texts) { header };
        table.AddRange(coefficients.Select(string[] (row) =>
            [row.Equation, row.Term, row.Part ?? "",
                .. used.Select(c => Shown.Number(row.Numbers[c], c == 2 ? 6 : 4))]));
        return table;
    }

    /// <summary>By what share the chosen method's error is below the runner-up's.</summary>
    public static double Margin(Selection selection) =>
        selection.Candidates[1].Mse > 0 ? 1 - selection.Candidates[0].Mse / selection.Candidates[1].Mse : 0;

    public static string Describe(Method method, PenaltyKind? penalty) =>
        penalty is { } kind ? $"{method.Name()} with a {kind.Name()} penalty" : method.Name();

    public static string Describe(BackendInfo backend) =>
        $"{backend.Name} ({backend.Device}){(backend.Reason is null ? "" : $": {backend.Reason}")}";

    private static string Describe(ModelVariable variable)
    {
        var basis = variable.Basis.Options;
        string functions = basis.Kind switch
        {
            BasisKind.Fourier =>
                $"{Shown.Count(basis.Size!.Value, "Fourier function")}, cycle {Shown.Number(basis.Cycle!.Value)}",
            BasisKind.Gaussian => Shown.Count(basis.Size!.Value, "Gaussian function"),
            _ => $"{Shown.Count(basis.Size!.Value, "B-spline")} of order {basis.Order}",
        };
        string shape = variable.IsScalar ? "scalar" : $"{Shown.Count(variable.Grid.Count, "point")}, {functions}";
        return $"{variable.Name}: {shape}{(variable.IsLog ? ", log scale" : "")}";
    }
}
