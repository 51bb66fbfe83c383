using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>The pages of --report: what each one holds, in its order.</summary>
internal static class Report
{
    private const int MostNamesInTitle = 4;

    public static void OfFit(TextWriter writer, IntervalModel model, TableData data) =>
        Page.Write(writer, $"Fit of {Regression(model.Response.Name, data)}", page =>
        {
            page.Facts(ModelSummary.Facts(model));
            page.Table(ModelSummary.Errors(model.TrainingScore, "Training error"), 1);
            page.Warnings([.. data.Warnings, .. model.Warnings]);
            page.Heading("Data");
            page.Figures(DataFigure.Of(data, model));
            page.Heading("Coefficients");
            if (model.Response.IsScalar)
            {
                // The terms that are single numbers, which have no time s.
                var numbers = Coefficient.Of(model, 2, BandFlags.UsualLevel, default)
                    .Where(row => double.IsNaN(row.Numbers[0]));
                page.Table(ModelSummary.Table([.. numbers]), Coefficient.TextColumns);
                page.Paragraph(model.MonteCarlo is null ? null
                    : "The mc columns show variation inside the intervals, and are no test of significance.");
            }
            page.Figures(new CoefficientFigures(model, data).All());
            page.Heading("Fit");
            page.Paragraph(
                "These are the training data, which flatter a model. ifda evaluate measures it on held-out data.");
            var comparison = Comparison.Of(model);
            page.Figures([.. new PredictionFigures(comparison, data).All(), .. ResidualFigures.Of(comparison, data)]);
            if (ConvergenceFigure.Of(model) is { } convergence)
            {
                page.Heading("Monte Carlo error");
                page.Figures(convergence);
            }
        });

    public static void OfPrediction(TextWriter writer, IntervalModel model, TableData data, Prediction prediction) =>
        Page.Write(writer, $"Prediction of {Regression(model.Response.Name, data)}", page =>
        {
            var comparison = Comparison.Of(model, prediction, data.Response);
            string noun = Label.Noun(prediction.Curves);
            page.Facts(
            [
                ["Method", ModelSummary.Describe(model.Method, model.Penalty)],
                ["Fitted to", Shown.Count(model.Count, noun)],
                ["Predicted", Shown.Count(prediction.Curves.Count, noun)],
                ["Bands", prediction.Bands is { } kind ? $"{kind.Name()}, {Shown.Level(comparison.Level)}" : "none"],
            ]);
            if (comparison.HasObserved)
            {
                page.Table(Scores(comparison.Score(), model.Response.IsScalar), 1);
            }
            else
            {
                page.Paragraph($"The data have no {model.Response.Name} to compare the prediction with.");
            }
            page.Warnings([.. data.Warnings, .. prediction.Warnings]);
            page.Heading("Predictions");
            page.Figures([.. new PredictionFigures(comparison, data).All(), .. ResidualFigures.Of(comparison, data)]);
            page.Heading("Data");
            page.Figures(DataFigure.Of(data, model));
        });

    public static void OfEvaluation(TextWriter writer, Evaluation evaluation, TableData data) =>
        Page.Write(writer, $"Methods compared for {Regression(data.Response!.Name, data)}", page =>
        {
            page.Paragraph(Ranking.Caption(evaluation));
            page.Table(Ranking.Table(evaluation), 2);
            page.Paragraph(Ranking.Choices(evaluation));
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
            var rows = cases.SelectMany((evaluation, c) => evaluation.Listed.Select(string[] (method, m) =>
            [
                m == 0 ? $"{c + 1}" : "", method.Name,
                Shown.Fixed(method.Mean.Lower.Amse, 4), Shown.Fixed(method.Mean.Upper.Amse, 4),
                Shown.Percent(method.Mean.Lower.Coverage), Shown.Percent(method.Mean.Upper.Coverage),
            ]));
            page.Table(
                [["case", "method", "AMSE, lower", "AMSE, upper", "coverage, lower", "coverage, upper"], .. rows], 2);
        });

    private static string Regression(string response, TableData data) => $"{response} from " +
        (data.Predictors.Count > MostNamesInTitle ? Shown.Count(data.Predictors.Count, "predictor")
            : string.Join(", ", data.Predictors.Select((predictor, m) => predictor.Name + Label.Lag(data, m))));

    private static string[][] Scores(Score score, bool isScalar)
    {
        string[] OfBand(Errors errors) =>
        [
            Shown.Percent(errors.Coverage),
            isScalar ? "" : Shown.Percent(errors.CurveCoverage),
            Shown.Number(errors.Width),
        ];
        string[][] bands = [["coverage", "whole curves", "width"], OfBand(score.Lower), OfBand(score.Upper)];
        return [.. ModelSummary.Errors(score, "Error").Zip(bands, string[] (errors, band) => [.. errors, .. band])];
    }
}
