using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>The pages of --report: what each one holds, in its order.</summary>
internal static class Report
{
    private const int MostNamesInTitle = 4;

    public static void OfFit(TextWriter writer, IntervalModel model, TableData data) =>
        Page.Write(writer, $"Fit of {Regression(model.Response.Name, data)}", page =>
        {
            page.Facts(ModelText.Facts(model));
            page.Table(ModelText.Errors(model.TrainingScore, "Training error"), 1);
            page.Warnings([.. data.Warnings, .. model.Warnings]);
            page.Heading("Data");
            page.Figures(DataFigure.Of(data, model));
            page.Heading("Coefficients");
            if (model.Response.IsScalar)
            {
                var numbers = CoefficientTable.OfSingleNumbers(model, BandFlags.UsualLevel);
                page.Table(ModelText.Coefficients(numbers), CoefficientTable.NameColumns);
                page.Paragraph(model.MonteCarlo is null ? null
                    : "The mc columns show variation inside the intervals, and are no test of significance.");
            }
            page.Figures(new CoefficientFigures(model, data).All());
            page.Heading("Fit");
            page.Paragraph(
                "These are the training data, which flatter a model. ifda evaluate measures it on held-out data.");
            var scored = ScoredCurves.OfTraining(model);
            page.Figures([.. new PredictionFigures(scored, data).All(), .. ResidualFigures.Of(scored, data)]);
            if (ConvergenceFigure.Of(model) is { } convergence)
            {
                page.Heading("Monte Carlo error");
                page.Figures(convergence);
            }
        });

    public static void OfPrediction(TextWriter writer, IntervalModel model, TableData data, Prediction prediction) =>
        Page.Write(writer, $"Prediction of {Regression(model.Response.Name, data)}", page =>
        {
            var scored = ScoredCurves.OfPrediction(model, prediction, data.Response);
            string noun = Label.Noun(prediction.Curves);
            page.Facts(
            [
                ["Method", ModelText.Describe(model.Method, model.Penalty)],
                ["Fitted to", Shown.Count(model.Count, noun)],
                ["Predicted", Shown.Count(prediction.Curves.Count, noun)],
                ["Bands", prediction.Bands is { } kind ? $"{kind.Name()}, {Shown.Level(scored.Level)}" : "none"],
            ]);
            if (scored.HasObserved)
            {
                page.Table(Scores(scored.Score(), model.Response.IsScalar), 1);
            }
            else
            {
                page.Paragraph($"The data have no {model.Response.Name} to compare the prediction with.");
            }
            page.Warnings([.. data.Warnings, .. prediction.Warnings]);
            page.Heading("Predictions");
            page.Figures([.. new PredictionFigures(scored, data).All(), .. ResidualFigures.Of(scored, data)]);
            page.Heading("Data");
            page.Figures(DataFigure.Of(data, model));
        });

    public static void OfEvaluation(TextWriter writer, Evaluation evaluation, TableData data) =>
        Page.Write(writer, $"Methods compared for {Regression(data.Response!.Name, data)}", page =>
        {
            page.Paragraph(EvaluationText.Caption(evaluation));
            page.Table(EvaluationText.Ranking(evaluation), 2);
            page.Paragraph(EvaluationText.Choices(evaluation));
            page.Paragraph(SkillText.Caption(evaluation));
            page.Table(SkillText.Table(evaluation), 1);
            page.Paragraph(SkillText.Verdict(evaluation));
            page.Warnings([.. data.Warnings, .. evaluation.Warnings]);
            page.Heading("Held-out errors");
            page.Figures(ScoreFigures.Of(evaluation));
            page.Heading("Data");
            page.Figures(DataFigure.Of(data));
        });

    public static void OfStudy(TextWriter writer, IReadOnlyList<Evaluation> cases) =>
        Page.Write(writer, "The simulation study of Beyaztas, Shang and Abdel-Salam", page =>
        {
            page.Paragraph($"Each case has {Shown.Count(cases[0].Splits, "replication")}, which fit every method " +
                "to 100 curves and predict 100 more. The intervals widen from case 1 to case 4.");
            page.Warnings(cases[^1].Warnings);
            page.Figures(ScoreFigures.OfStudy(cases));
            page.Heading("Means");
            string[] header = ["case", "method", "AMSE, lower", "AMSE, upper", "coverage, lower", "coverage, upper"];
            page.Table([header, .. cases.SelectMany(MeansOfCase)], 2);
        });

    private static IEnumerable<string[]> MeansOfCase(Evaluation evaluation, int index) =>
        evaluation.Listed.Select(string[] (method, row) =>
        [
            row == 0 ? $"{index + 1}" : "", method.Name,
            Shown.Fixed(method.Mean.Lower.Amse, 4), Shown.Fixed(method.Mean.Upper.Amse, 4),
            Shown.Percent(method.Mean.Lower.Coverage), Shown.Percent(method.Mean.Upper.Coverage),
        ]);

    private static string Regression(string response, TableData data)
    {
        var names = data.Predictors.Select((predictor, m) => predictor.Name + Label.Lag(data, m));
        int count = data.Predictors.Count;
        string predictors = count > MostNamesInTitle ? Shown.Count(count, "predictor") : string.Join(", ", names);
        return $"{response} from {predictors}";
    }

    private static string[][] Scores(Score score, bool isScalar)
    {
        string[] OfBand(Errors errors) =>
        [
            Shown.Percent(errors.Coverage),
            isScalar ? "" : Shown.Percent(errors.CurveCoverage),
            Shown.Number(errors.Width),
        ];
        string[][] bands = [["coverage", "whole curves", "width"], OfBand(score.Lower), OfBand(score.Upper)];
        return [.. ModelText.Errors(score, "Error").Zip(bands, string[] (errors, band) => [.. errors, .. band])];
    }
}
