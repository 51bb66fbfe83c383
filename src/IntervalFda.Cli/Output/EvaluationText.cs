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
        foreach (string method in evaluation.LeftOut.Select(method => method.Name()))
        {
            writer.WriteLine($"{method} was left out to save time: it is tried in up to 10 rounds of moderate size. " +
                $"To add it, name the methods, as in --method auto,{method}.");
        }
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
        return $"Errors{ahead} over {rounds}{Span(evaluation)}{spread}, best first.{bands}";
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
            ["method", "limit", "AMSE", "MSE", "R²", "bands", "coverage", "whole curves", "width", "interval score"];
        var table = new TextTable(textColumns: 2) { header };
        foreach (var method in evaluation.Methods)
        {
            table.Add([method.Name, "lower", .. Measures(method.Mean.Lower, method.Deviation.Lower, method.Bands)]);
            table.Add(["", "upper", .. Measures(method.Mean.Upper, method.Deviation.Upper, method.Bands)]);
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

    private static string Span(Evaluation evaluation) =>
        evaluation is { Validation: "forward" or "test", Dates: [{ } first, ..] and [.., { } last] }
            ? $" ({first.From:O} to {last.To:O})"
            : "";

    private static string[] Measures(Errors mean, Errors deviation, BandKind? bands) =>
    [
        PlusMinus(Shown.Number(mean.Amse), Shown.Number(deviation.Amse, 2)),
        PlusMinus(Shown.Number(mean.Mse), Shown.Number(deviation.Mse, 2)),
        PlusMinus(Shown.Fixed(mean.RSquared, 3), Shown.Fixed(deviation.RSquared, 2)),
        bands?.Name() ?? "",
        Shown.Percent(mean.Coverage),
        Shown.Percent(mean.CurveCoverage),
        Shown.Number(mean.Width),
        Shown.Number(mean.IntervalScore),
    ];

    private static string PlusMinus(string mean, string deviation) => deviation == "" ? mean : $"{mean} ± {deviation}";
}
