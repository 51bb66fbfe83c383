namespace IntervalFda.Cli;

/// <summary>An evaluation for people: what evaluate prints, and its report repeats.</summary>
internal static class EvaluationText
{
    public static void Write(TextWriter writer, Evaluation evaluation)
    {
        writer.WriteLine(Caption(evaluation));
        writer.WriteLine();
        Ranking(evaluation).Write(writer);
        if (Choices(evaluation) is { } choices)
        {
            writer.WriteLine();
            writer.WriteLine(choices);
        }
        writer.WriteLine();
        writer.WriteLine(SkillText.Caption(evaluation));
        writer.WriteLine();
        SkillText.Table(evaluation).Write(writer);
        writer.WriteLine();
        writer.WriteLine(SkillText.Verdict(evaluation));
        if (Foresight(evaluation) is { } foresight)
        {
            writer.WriteLine();
            writer.WriteLine(foresight);
        }
    }

    /// <summary>What the predictions knew: every lag if there is any, and the later times that were used.</summary>
    public static string? Foresight(Evaluation evaluation)
    {
        if (evaluation.Origins is { } origins)
        {
            return Knowledge(evaluation, origins);
        }
        List<string> sentences = [];
        if (evaluation.Predictors.Any(x => x.Lag > 0))
        {
            var predictors = evaluation.Predictors.Select(x => $"{x.Name} ({ModelText.Describe(x.Lag)})");
            sentences.Add($"The predictors are {string.Join(", ", predictors)}.");
        }
        var methods = evaluation.Listed.Where(method => method.LaterTimes.Count > 0).Select(method => method.Name);
        if (methods.Any())
        {
            sentences.Add($"Later times of {string.Join(", ", evaluation.LaterTimes)} are used by " +
                $"{string.Join(", ", methods)}. Their errors are those of a forecast only if the whole curve is " +
                "known in advance; otherwise give it a lag (--lag).");
        }
        return sentences is [] ? null : string.Join(' ', sentences);
    }

    public static string Caption(Evaluation evaluation)
    {
        string rounds = evaluation.Validation switch
        {
            "random" => Shown.Count(evaluation.Splits, "random split"),
            "folds" => Shown.Count(evaluation.Splits, "fold"),
            "forward" => $"{Shown.Count(evaluation.Splits, "step")} forward in time",
            "test" => "the test data",
            _ => Shown.Count(evaluation.Splits, "replication"),
        };
        string spread = evaluation.Splits > 1 ? $", pooled, ± their spread between {Round(evaluation)}s" : "";
        string bands = evaluation.Level is { } level ? $" Bands are at {Shown.Level(level)}." : "";
        string ahead = evaluation.Horizon > 1 ? $" {evaluation.Horizon} periods ahead" : "";
        string rows = evaluation.Origins is null ? "" : $" on {Shown.Count(evaluation.Rows, "row")}";
        return $"Errors{ahead}{rows} over {rounds}{Span(evaluation)}{spread}, best first.{bands}";
    }

    /// <summary>What one of its splits is called.</summary>
    public static string Round(Evaluation evaluation) => evaluation.Validation switch
    {
        "folds" => "fold",
        "forward" => "step",
        "simulation" => "replication",
        _ => "split",
    };

    public static TextTable Ranking(Evaluation evaluation)
    {
        string[] header =
        [
            "method", "limit", "AMSE", "MSE", "R²", "MAE", "bands", "coverage", "whole curves", "width",
            "interval score",
        ];
        // For rows of series these two would repeat MAE and coverage.
        string[] Kept(string[] cells) =>
            [.. cells.Where((_, c) => evaluation.Origins is null || header[c] is not ("AMSE" or "whole curves"))];
        var table = new TextTable(textColumns: 2) { Kept(header) };
        foreach (var method in evaluation.Methods)
        {
            var (mean, deviation) = (method.Mean, method.Deviation);
            table.Add(Kept([method.Name, "lower", .. Measures(mean.Lower, deviation.Lower, method.Bands)]));
            table.Add(Kept(["", "upper", .. Measures(mean.Upper, deviation.Upper, method.Bands)]));
        }
        return table;
    }

    /// <summary>What auto chose and how often, if it took part.</summary>
    public static string? Choices(Evaluation evaluation)
    {
        string[] counts = [.. EvaluationResults.Choices(evaluation)
            .Select(choice => $"{ModelText.Describe(choice.Method, choice.Penalty)} ({choice.Splits})")];
        return counts.Length == 0 ? null : $"auto chose {string.Join(", ", counts)}.";
    }

    /// <summary>When the rows of series were forecast, and from what.</summary>
    private static string Knowledge(Evaluation evaluation, Origins origins)
    {
        string period = Phrases.Word(origins.Periods.Period);
        string open = origins.Calendar.ClosedDays is [] ? "" : "open ";
        string when = (origins.TimeOfDay, origins.Horizon) switch
        {
            (null, 1) => "as it begins",
            (null, var ahead) => $"{Shown.Count(ahead - 1, period)} before it begins",
            ({ } time, 1) => $"at {time:HH:mm} on the {open}day before",
            ({ } time, var ahead) =>
                $"at {time:HH:mm}, {Shown.Count(ahead - 1, period)} earlier than the {open}day before",
        };
        string[] known = [.. evaluation.Predictors.Where(x => x.Lag == 0).Select(x => x.Name)];
        return $"Each {period} is forecast {when}, from the rows with earlier times." + (known is [] ? "" :
            $" The true values of {string.Join(", ", known)} are taken as known ahead. If they are not, " +
            "give them as --past.");
    }

    private static string Span(Evaluation evaluation) =>
        evaluation is { Validation: "forward" or "test", Dates: [{ } first, ..] and [.., { } last] }
            ? $" ({first.From:O} to {last.To:O})"
            : "";

    private static string[] Measures(Errors mean, Errors deviation, BandKind? bands) =>
    [
        PlusMinus(Shown.Number(mean.Amse), Shown.Number(deviation.Amse, 2)),
        PlusMinus(Shown.Number(mean.Mse), Shown.Number(deviation.Mse, 2)),
        PlusMinus(Shown.Fixed(mean.RSquared, 3), Shown.Fixed(deviation.RSquared, 2)),
        PlusMinus(Shown.Number(mean.Mae), Shown.Number(deviation.Mae, 2)),
        bands?.Name() ?? "",
        Shown.Percent(mean.Coverage),
        Shown.Percent(mean.CurveCoverage),
        Shown.Number(mean.Width),
        Shown.Number(mean.IntervalScore),
    ];

    private static string PlusMinus(string mean, string deviation) => deviation == "" ? mean : $"{mean} ± {deviation}";
}
