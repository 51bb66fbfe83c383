using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>The report of evaluate.</summary>
internal static class EvaluationPage
{
    /// <summary>The tested curves are the data's own, unless there was a test file.</summary>
    public static void OfCurves(
        TextWriter writer, Evaluation evaluation, TableData data, TableData tested, Wording words, bool isLog) =>
        Page.Write(writer, words.Title ?? UsualTitle(data), page =>
        {
            words = words.For(data);
            Findings(page, evaluation, words, Label.Units(data.Response!.Name, isLog), data.TaggedWarnings);
            Details(page, evaluation, BacktestFigures.Of(evaluation, tested, words, isLog));
            page.Section("Data", SeriesFigure.OfResponse(data, isLog), DataFigure.Of(data));
        });

    public static void OfSeries(TextWriter writer, Evaluation evaluation, SeriesData data, Wording words, bool isLog) =>
        Page.Write(writer, words.Title ?? $"Backtest of {data.Response.Name}", page =>
        {
            words = words with { Unit = words.Unit ?? data.Table?.Unit };
            Findings(page, evaluation, words, Label.Units(data.Response.Name, isLog), data.TaggedWarnings);
            Details(page, evaluation, BacktestFigures.OfSeries(evaluation, words, isLog));
        });

    private static string UsualTitle(TableData data) =>
        $"Methods compared for {Report.Regression(data.Response!.Name, data)}";

    private static void Findings(
        Page page, Evaluation evaluation, Wording words, string? scale, IEnumerable<string> ofData)
    {
        page.Finding(SkillText.Verdict(evaluation));
        page.Paragraph(EvaluationText.Foresight(evaluation));
        page.Paragraph(SkillText.Caption(evaluation));
        page.Table(SkillText.Table(evaluation), 1);
        page.Paragraph(words.Unit is null or "" ? null : $"MAE is in {words.Unit}, and MSE in its square.");
        page.Paragraph(scale);
        page.Warnings([.. ofData, .. evaluation.TaggedWarnings]);
    }

    private static void Details(Page page, Evaluation evaluation, Figure?[] onCalendar)
    {
        page.Section("By date and by series", onCalendar);
        page.Heading("Held-out errors");
        page.Paragraph(EvaluationText.Caption(evaluation));
        page.Table(EvaluationText.Ranking(evaluation), 2);
        page.Paragraph(EvaluationText.Choices(evaluation));
        page.Figures(ScoreFigures.Of(evaluation));
    }
}
