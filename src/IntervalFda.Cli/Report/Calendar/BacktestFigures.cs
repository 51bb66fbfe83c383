using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>An evaluation of series or dated curves on the calendar, from the predictions that it kept.</summary>
internal static class BacktestFigures
{
    /// <summary>Enough random splits to test most curves, and few enough to keep in memory.</summary>
    private const int RandomSplits = 10;

    private const int MostMethods = 3;

    /// <summary>The splits whose predictions these figures need.</summary>
    public static int SplitsToKeep(IntervalCurves response, Validation? validation)
    {
        bool isRandom = (validation ?? Validation.UsualFor(response)).Name == "random";
        return response.Dates is null ? 0 : isRandom ? RandomSplits : int.MaxValue;
    }

    public static Figure?[] Of(Evaluation evaluation, TableData tested, Wording words, bool isLog) =>
        Timeline.OfKeys(tested) is { } timeline && evaluation.Baseline.Predictions.Count > 0
            ? Of(evaluation, timeline, tested.CurvesOf, words, isLog)
            : [];

    public static Figure?[] OfSeries(Evaluation evaluation, Wording words, bool isLog) =>
        Of(evaluation, new TestedRows(evaluation.Baseline.Predictions), held => held.Indices, words, isLog);

    private static Figure?[] Of(
        Evaluation evaluation, IDatedRows timeline, Func<HeldOutPrediction, IReadOnlyList<int>> rowsOf,
        Wording words, bool isLog)
    {
        var baseline = evaluation.Baseline;
        MethodScores[] best = [.. evaluation.Methods.Where(method => !method.IsBaseline).Take(MostMethods)];
        ComparedCurves[] Parts(MethodScores method) =>
            [.. method.Predictions.Select(held => ComparedCurves.Of(held) with { Rows = rowsOf(held) })];
        // Each dot is smaller than the one before, so that equal errors do not hide each other.
        Ink Dot(int rank) => new(Mark.Dot, Ink.OfMethod[rank], 2 + best.Length - rank, best[rank].Name);
        Predictions[] compared =
        [
            .. best.Select((method, rank) => new Predictions(Dot(rank), Parts(method))),
            new(new(Mark.Triangle, Ink.Black, 2, $"{baseline.Name} (baseline)"), Parts(baseline)),
        ];
        int kept = baseline.Predictions.Count;
        string methods = evaluation.Methods.Count(method => !method.IsBaseline) > MostMethods
            ? $" These are the best {MostMethods} methods."
            : "";
        string splits = kept < evaluation.Splits ? $" Only the first {kept} splits count here." : "";
        var breakdowns = new BreakdownFigures(timeline, compared, evaluation.Level, isLog).All(methods + splits);
        if (evaluation.Validation is not ("forward" or "test"))
        {
            return breakdowns;
        }
        // A user's own predictions have no bands to show.
        var shown = Array.Find(best, method => method.Bands is not null) ?? best[0];
        return
        [
            StretchFigure.Of(shown, Parts(shown), timeline, evaluation.Level, words, isLog),
            RunningSkill(best, baseline, Parts, timeline, methods),
            SeriesFigure.OfBacktest(shown, Parts(shown), timeline, evaluation.Level, isLog),
            .. breakdowns,
        ];
    }

    private static Figure RunningSkill(
        MethodScores[] methods, MethodScores baseline, Func<MethodScores, ComparedCurves[]> parts, IDatedRows timeline,
        string note)
    {
        var panel = new Panel("", Scale.OfCalendar(), Scale.OfShare($"MSE saved over '{baseline.Name}'"));
        foreach (var (method, colour) in methods.Zip(Ink.OfMethod))
        {
            var (days, saved) = Breakdown.RunningSkill(parts(method), parts(baseline), timeline.Day);
            panel.Line(new(Mark.Line, colour, 1.8, method.Name), days, saved);
        }
        string caption = "A line rises while a method beats the best baseline, falls while it loses, and ends at " +
            $"its skill.{note}";
        return new("skill", "Skill as it accrued", caption, [panel.Rule(Ink.Guide, 0)]) { Width = Figure.FullWidth };
    }
}
