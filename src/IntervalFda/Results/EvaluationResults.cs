using System.Text.Json.Nodes;
using IntervalFda.Bands;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;

namespace IntervalFda.Results;

/// <summary>An evaluation for programs.</summary>
internal static class EvaluationResults
{
    public static JsonObject ToJson(Evaluation evaluation) => new()
    {
        ["validation"] = evaluation.Validation,
        ["splits"] = evaluation.Splits,
        ["level"] = Json.Number(evaluation.Level),
        ["backend"] = evaluation.Backend.Name,
        ["methods"] = Json.Array(evaluation.Methods, ToJson),
        ["warnings"] = Json.Array(evaluation.Warnings, warning => warning),
    };

    /// <summary>A row for each split and method.</summary>
    public static ResultTable BySplit(Evaluation evaluation)
    {
        var rows = from split in Enumerable.Range(0, evaluation.Splits)
                   from method in evaluation.Listed
                   select new SplitRow(split, method);
        return ResultTable.Of(rows,
        [
            new("split", row => row.Split + 1),
            new("method", row => row.Method.Name),
            .. Measure.All.Select(measure => measure.ToColumn<SplitRow>(row => row.Score)),
            new("chosen", row => row.Chosen?.Method.Name()),
            new("chosen_penalty", row => row.Chosen?.Penalty?.Name()),
        ]);
    }

    /// <summary>What the automatic choice fell on, and in how many splits, with the most frequent first.</summary>
    public static IEnumerable<(Method Method, PenaltyKind? Penalty, int Splits)> Choices(Evaluation evaluation) =>
        evaluation.Methods.SelectMany(method => method.Chosen)
            .CountBy(chosen => (chosen.Method, chosen.Penalty))
            .OrderByDescending(count => count.Value)
            .Select(count => (count.Key.Method, count.Key.Penalty, count.Value));

    private static JsonObject ToJson(MethodScores method) => new(
    [
        new("method", method.Name),
        new("bands", method.Bands?.Name()),
        new("mse", Json.Number(method.Mean.Mse)),
        .. Measure.All.Select(measure => measure.ToJson(method.Mean)),
        .. Measure.All.Select(measure => measure.ToJson(method.Deviation, "_sd")),
    ]);

    private sealed record SplitRow(int Split, MethodScores Method)
    {
        public Score Score => Method.Splits[Split];

        public Candidate? Chosen => Method.Chosen.ElementAtOrDefault(Split);
    }
}
