using System.Globalization;
using System.Text.Json.Nodes;
using IntervalFda.Bands;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Numerics;

namespace IntervalFda.Results;

/// <summary>An evaluation for programs.</summary>
internal static class EvaluationResults
{
    public static JsonObject ToJson(Evaluation evaluation, Func<string, string> spell) => new()
    {
        ["validation"] = evaluation.Validation,
        ["splits"] = evaluation.Splits,
        ["level"] = Json.Number(evaluation.Level),
        ["backend"] = evaluation.Backend.Name,
        ["methods"] = Json.Array(evaluation.Methods, method => ToJson(method, evaluation.Baseline)),
        ["warnings"] = Json.Array(evaluation.TaggedWarnings, warning => spell(warning)),
        ["baseline"] = evaluation.Baseline.Name,
        ["later_times"] = Json.Array(evaluation.LaterTimes, name => name),
        ["rows"] = evaluation.Rows,
        ["period"] = evaluation.Origins is { } origins ? Phrases.Word(origins.Periods.Period) : null,
        ["horizon"] = evaluation.Horizon,
        ["origin"] = evaluation.Origins?.TimeOfDay?.ToString("HH:mm", CultureInfo.InvariantCulture),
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
            .. Measure.OfLimitsAndBands.Select(measure => measure.ToColumn<SplitRow>(row => row.Score)),
            new("chosen", row => row.Chosen?.Method.Name()),
            new("chosen_penalty", row => row.Chosen?.Penalty?.Name()),
            .. Measure.IntervalScore.Select(measure => measure.ToColumn<SplitRow>(row => row.Score)),
            new("skill", row => row.Method.SkillIn(row.Split, evaluation.Baseline)),
            new("from", row => Text(evaluation.Dates[row.Split]?.From)),
            new("to", row => Text(evaluation.Dates[row.Split]?.To)),
            .. Measure.Mae.Select(measure => measure.ToColumn<SplitRow>(row => row.Score)),
        ]);
    }

    /// <summary>What the automatic choice fell on, and in how many splits, with the most frequent first.</summary>
    public static IEnumerable<(Method Method, PenaltyKind? Penalty, int Splits)> Choices(Evaluation evaluation) =>
        evaluation.Methods.SelectMany(method => method.Chosen)
            .CountBy(chosen => (chosen.Method, chosen.Penalty))
            .OrderByDescending(count => count.Value)
            .Select(count => (count.Key.Method, count.Key.Penalty, count.Value));

    /// <summary>The skill in one split, against the baseline that is best over all of them.</summary>
    public static double SkillIn(this MethodScores method, int split, MethodScores baseline) =>
        1 - method.Splits[split].Mse / baseline.Splits[split].Mse;

    public static int SplitsWon(this MethodScores method, MethodScores baseline) =>
        method.Splits.Zip(baseline.Splits).Count(pair => pair.First.Mse < pair.Second.Mse);

    private static string? Text(DateOnly? date) => date?.ToString("O", CultureInfo.InvariantCulture);

    private static JsonObject ToJson(MethodScores method, MethodScores baseline) => new(
    [
        new("method", method.Name),
        new("bands", method.Bands?.Name()),
        new("mse", Json.Number(method.Mean.Mse)),
        .. Measure.OfLimitsAndBands.Select(measure => measure.ToJson(method.Mean)),
        .. Measure.OfLimitsAndBands.Select(measure => measure.ToJson(method.Deviation, "_sd")),
        .. Measure.IntervalScore.Select(measure => measure.ToJson(method.Mean)),
        .. Measure.IntervalScore.Select(measure => measure.ToJson(method.Deviation, "_sd")),
        new("skill", Json.Number(method.Skill.Value)),
        new("skill_lo", Json.Number(method.Skill.Low)),
        new("skill_hi", Json.Number(method.Skill.High)),
        new("splits_won", method.SplitsWon(baseline)),
        new("uses_later_times", method.LaterTimes.Count > 0),
        new("mae", Json.Number(method.Mean.Mae)),
        .. Measure.Mae.Select(measure => measure.ToJson(method.Mean)),
        .. Measure.Mae.Select(measure => measure.ToJson(method.Deviation, "_sd")),
    ]);

    private sealed record SplitRow(int Split, MethodScores Method)
    {
        public Score Score => Method.Splits[Split];

        public Candidate? Chosen => Method.Chosen.ElementAtOrDefault(Split);
    }
}
