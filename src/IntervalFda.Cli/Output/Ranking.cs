using System.Text.Json.Nodes;
using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>An evaluation as a table, as JSON or as CSV.</summary>
internal static class Ranking
{
    public static void Write(TextWriter writer, Evaluation evaluation, Format format)
    {
        if (format == Format.Json)
        {
            Json.Write(writer, ToJson(evaluation));
        }
        else if (format == Format.Csv)
        {
            WriteSplits(new CsvWriter(writer), evaluation);
        }
        else
        {
            writer.WriteLine(Caption(evaluation));
            writer.WriteLine();
            Table(evaluation).Write(writer);
            if (Choices(evaluation) is { } choices)
            {
                writer.WriteLine();
                writer.WriteLine(choices);
            }
        }
    }

    /// <summary>The first so many measures, each for both limits, under their names in files.</summary>
    public static IEnumerable<(string Name, double Value)> Measures(Score score, int count = int.MaxValue) =>
        Errors.Names.Take(count).SelectMany((name, m) =>
            new[] { ($"{name}_lower", score.Lower.Values[m]), ($"{name}_upper", score.Upper.Values[m]) });

    public static JsonObject ToJson(Evaluation evaluation) => new()
    {
        ["validation"] = evaluation.Validation,
        ["splits"] = evaluation.Splits,
        ["level"] = Json.Number(evaluation.Level),
        ["backend"] = evaluation.Backend.Name,
        ["methods"] = Json.Array(evaluation.Methods, method => new JsonObject(
        [
            new("method", method.Name),
            new("bands", method.Bands?.Name()),
            new("mse", Json.Number(method.Mean.Mse)),
            .. Measures(method.Mean).Select(Json.Pair),
            .. Measures(method.Deviation).Select(measure => Json.Pair(($"{measure.Name}_sd", measure.Value))),
        ])),
        ["warnings"] = Json.Array(evaluation.Warnings, warning => warning),
    };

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
        return $"Errors over {rounds}{(evaluation.Splits > 1 ? ", as mean ± standard deviation" : "")}, best first." +
            (evaluation.Level is { } level ? $" Bands are at {Shown.Level(level)}." : "");
    }

    public static TextTable Table(Evaluation evaluation)
    {
        static string Spread(string mean, string deviation) => deviation == "" ? mean : $"{mean} ± {deviation}";
        string[] header = ["method", "limit", "AMSE", "MSE", "R²", "bands", "coverage", "whole curves", "width"];
        var table = new TextTable(2) { header };
        foreach (var method in evaluation.Methods)
        {
            for (int side = 0; side < 2; side++)
            {
                Errors mean = method.Mean.Limits[side], deviation = method.Deviation.Limits[side];
                table.Add(
                [
                    side == 0 ? method.Name : "",
                    Names.Parts[side],
                    Spread(Shown.Number(mean.Amse), Shown.Number(deviation.Amse, 2)),
                    Spread(Shown.Number(mean.Mse), Shown.Number(deviation.Mse, 2)),
                    Spread(Shown.Fixed(mean.RSquared, 3), Shown.Fixed(deviation.RSquared, 2)),
                    method.Bands?.Name() ?? "",
                    Shown.Percent(mean.Coverage),
                    Shown.Percent(mean.CurveCoverage),
                    Shown.Number(mean.Width),
                ]);
            }
        }
        return table;
    }

    /// <summary>What auto chose and how often, if it took part.</summary>
    public static string? Choices(Evaluation evaluation)
    {
        string[] counts = [.. evaluation.Methods.SelectMany(method => method.Chosen)
            .CountBy(chosen => ModelSummary.Describe(chosen.Method, chosen.Penalty))
            .OrderByDescending(count => count.Value).Select(count => $"{count.Key} ({count.Value})")];
        return counts.Length == 0 ? null : $"auto chose {string.Join(", ", counts)}.";
    }

    private static void WriteSplits(CsvWriter csv, Evaluation evaluation)
    {
        var names = Measures(evaluation.Methods[0].Mean).Select(measure => measure.Name);
        csv.Row(["split", "method", .. names, "chosen", "chosen_penalty"]);
        for (int split = 0; split < evaluation.Splits; split++)
        {
            foreach (var method in evaluation.Listed)
            {
                var chosen = method.Chosen.ElementAtOrDefault(split);
                var measures = Measures(method.Splits[split]).Select(measure => Shown.Cell(measure.Value));
                csv.Row([split + 1, method.Name, .. measures, chosen?.Method.Name(), chosen?.Penalty?.Name()]);
            }
        }
    }
}
