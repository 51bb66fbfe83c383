using System.Text.Json.Nodes;

namespace IntervalFda.Results;

/// <summary>The simulation study for programs. Its cases are numbered from 1.</summary>
internal static class StudyResults
{
    public static JsonObject ToJson(IReadOnlyList<Evaluation> cases, Func<string, string> spell) =>
        new() { ["cases"] = Json.Array(cases.Index(), numbered => ToJson(numbered.Index + 1, numbered.Item, spell)) };

    /// <summary>A row for each case and method.</summary>
    public static ResultTable Means(IReadOnlyList<Evaluation> cases)
    {
        var rows = from index in Enumerable.Range(0, cases.Count)
                   from method in cases[index].Listed
                   select new CaseRow(index + 1, method);
        Measure[] measures = [.. Measure.Amse, .. Measure.Coverage];
        return ResultTable.Of(rows,
        [
            new("case", row => row.Case),
            new("method", row => row.Method.Name),
            .. measures.Select(measure => measure.ToColumn<CaseRow>(row => row.Method.Mean)),
        ]);
    }

    private static JsonObject ToJson(int number, Evaluation evaluation, Func<string, string> spell)
    {
        var json = EvaluationResults.ToJson(evaluation, spell);
        json.Insert(0, "case", number);
        return json;
    }

    private sealed record CaseRow(int Case, MethodScores Method);
}
