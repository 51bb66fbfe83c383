using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>The page of predict, which keeps errors on new curves apart from those on training curves.</summary>
internal static class PredictionPage
{
    public static void Write(Page page, IntervalModel model, TableData data, Prediction prediction, Wording words)
    {
        var all = ScoredCurves.OfPrediction(model, prediction, data.Response);
        var (fresh, training) = all.SplitByTraining(data.Predictors.Labelled());
        ScoredCurves[] scored = [.. new[] { fresh, training }.Where(some => some.HasObserved)];
        string noun = Label.Noun(prediction.Curves);
        page.Facts(
        [
            ["Method", ModelText.Describe(model.Method, model.Penalty)],
            ["Fitted to", Shown.Count(model.Count, noun)],
            ["Predicted", Shown.Count(prediction.Curves.Count, noun)],
            ["Bands", prediction.Bands is { } kind ? $"{kind.Name()}, {Shown.Level(all.Level)}" : "none"],
            .. words.Facts,
        ]);
        Array.ForEach(scored, some => page.Table(Scores(some), 1));
        page.Paragraph(scored.Length == 0
            ? $"The data have no {model.Response.Name} to compare the prediction with."
            : Label.Units(model.Response.Name, model.Response.IsLog));
        if (training.HasObserved)
        {
            page.Finding($"The model was fitted to {Shown.Count(training.Predicted.Count)} of these {noun}s. Their " +
                "errors and coverage flatter it, and are no test of prediction: ifda evaluate makes one.");
        }
        if (fresh.HasObserved && data.Previous is not null)
        {
            page.Paragraph("R² compares with the training mean, which any persistent series beats. ifda evaluate " +
                "also compares with the last observed limits and with the season.");
        }
        page.Warnings([.. data.TaggedWarnings, .. prediction.TaggedWarnings]);
        var fans = FanFigure.Of(Fan.Of(all, data), words.Axis(model.Response.Name), model.Response.IsLog);
        page.Section(fans is null ? "Predictions" : "Forecast", fans ?? new PredictionFigures(all, data).Unobserved());
        if (scored is [var shown, ..])
        {
            page.Section(shown.IsTraining ? $"Fit to the training {noun}s" : $"Predictions of new {noun}s",
                [new PredictionFigures(shown, data).Observed("predicted"), .. ResidualFigures.Of(shown, data)]);
            page.Section("By date and by series", Breakdowns(scored, data));
        }
        page.Section("Data", SeriesFigure.OfResponse(data, model.Response.IsLog), DataFigure.Of(data, model));
    }

    /// <summary>By year and by series, for dated curves.</summary>
    public static Figure?[] Breakdowns(ScoredCurves[] scored, TableData data)
    {
        string noun = Label.Noun(scored[0].Predicted);
        Ink training = new(Mark.Triangle, Ink.Grey, 3, $"Training {noun}s");
        Ink fresh = new(Mark.Dot, Ink.OfMethod[0], 3.5, $"New {noun}s");
        Predictions Labelled(ScoredCurves some) => new(some.IsTraining ? training : fresh, [some.Compared]);
        bool isLog = scored[0].Model.Response.IsLog;
        return Timeline.Of(data) is { } timeline
            ? new BreakdownFigures(timeline, Array.ConvertAll(scored, Labelled), scored[0].Level, isLog).All()
            : [];
    }

    private static string[][] Scores(ScoredCurves scored)
    {
        string[] OfBand(Errors errors) =>
        [
            Shown.Percent(errors.Coverage),
            scored.Predicted.IsScalar ? "" : Shown.Percent(errors.CurveCoverage),
            Shown.Number(errors.Width),
            Shown.Number(errors.IntervalScore),
        ];
        var score = scored.Score();
        int count = Arrays.Indices(scored.Predicted.Count).Count(scored.IsObserved);
        string kind = scored.IsTraining ? "training" : "new";
        string title = $"Error on {Shown.Count(count, $"{kind} {Label.Noun(scored.Predicted)}")}";
        string[][] bands =
            [["coverage", "whole curves", "width", "interval score"], OfBand(score.Lower), OfBand(score.Upper)];
        return [.. ModelText.Errors(score, title).Zip(bands, string[] (errors, band) => [.. errors, .. band])];
    }
}
