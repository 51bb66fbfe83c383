using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>An evaluation of dated curves on the calendar, from the predictions that it kept.</summary>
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

    public static Figure?[] Of(Evaluation evaluation, TableData tested, bool isLog)
    {
        var baseline = evaluation.Baseline;
        if (Timeline.OfKeys(tested) is not { } timeline || baseline.Predictions.Count == 0)
        {
            return [];
        }
        MethodScores[] best = [.. evaluation.Methods.Where(method => !method.IsBaseline).Take(MostMethods)];
        ComparedCurves[] Parts(MethodScores method) =>
            [.. method.Predictions.Select(held => ComparedCurves.Of(held) with { Rows = tested.CurvesOf(held) })];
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
        var backtest = SeriesFigure.OfBacktest(best[0], Parts(best[0]), timeline, evaluation.Level, isLog);
        return [RunningSkill(best, baseline, Parts, timeline, methods), backtest, .. breakdowns];
    }

    private static Figure RunningSkill(
        MethodScores[] methods, MethodScores baseline, Func<MethodScores, ComparedCurves[]> parts, Timeline timeline,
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
