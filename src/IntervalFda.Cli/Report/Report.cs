using IntervalFda.Tables;

namespace IntervalFda.Cli;

/// <summary>The pages of --report: what each one holds, in its order.</summary>
internal static class Report
{
    private const int MostNamesInTitle = 4;

    public static void OfFit(TextWriter writer, IntervalModel model, TableData data, Wording words) =>
        Page.Write(writer, words.Title ?? $"Fit of {Regression(model.Response.Name, data)}", page =>
        {
            page.Facts([.. ModelText.Facts(model), .. words.Facts]);
            page.Table(ModelText.Errors(model.TrainingScore, "Training error"), 1);
            page.Paragraph(Label.Units(model.Response.Name, model.Response.IsLog));
            page.Warnings([.. data.TaggedWarnings, .. model.TaggedWarnings]);
            page.Section("Data", SeriesFigure.OfResponse(data, model.Response.IsLog), DataFigure.Of(data, model));
            page.Heading("Coefficients");
            if (model.TermSummaries.Count > 0)
            {
                page.Table(ModelText.Terms(model), 1);
                page.Paragraph("edf: effective degrees of freedom. share: a term's part of what is explained.");
            }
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
            page.Figures(new PredictionFigures(scored, data).Observed("fitted"));
            page.Figures([.. ResidualFigures.Of(scored, data), .. PredictionPage.Breakdowns([scored], data)]);
            page.Section("Monte Carlo error", ConvergenceFigure.Of(model));
        });

    public static void OfPrediction(
        TextWriter writer, IntervalModel model, TableData data, Prediction prediction, Wording words) =>
        Page.Write(writer, words.Title ?? $"Prediction of {Regression(model.Response.Name, data)}",
            page => PredictionPage.Write(page, model, data, prediction, words));

    public static void OfForecast(
        TextWriter writer, IntervalModel model, TableData data, Forecast forecast, Wording words) =>
        Page.Write(writer, words.Title ?? $"Forecast of {Regression(model.Response.Name, data)}", page =>
        {
            string levels = string.Join(", ", forecast.Bands.Select(band => Shown.Level(band.Level)));
            page.Facts(
            [
                ["Method", ModelText.Describe(model.Method, model.Penalty)],
                ["Fitted to", Shown.Count(model.Count, Label.Noun(forecast.Curves))],
                ["Horizon", Shown.Count(data.Steps.Max() ?? 0, "period")],
                ["Bands", forecast.Bands is [var first, ..] ? $"{first.Kind.Name()}, {levels}" : "none"],
                .. words.Facts,
            ]);
            page.Paragraph("ifda evaluate --horizon measures such forecasts, and the coverage of their bands.");
            page.Warnings([.. data.TaggedWarnings, .. forecast.TaggedWarnings]);
            // Numbered periods have no calendar to draw a fan on.
            page.Section("Forecast",
                FanFigure.Of(Fan.Of(forecast, data), words.Axis(model.Response.Name), model.Response.IsLog)
                ?? new PredictionFigures(ScoredCurves.OfForecast(model, forecast), data).Unobserved());
            ForecastNumbers.Write(page, ForecastNumbers.Lines(forecast, data), words.Axis(model.Response.Name));
            page.Section("Data", SeriesFigure.OfResponse(data, model.Response.IsLog));
        });

    public static void OfStudy(TextWriter writer, IReadOnlyList<Evaluation> cases) =>
        Page.Write(writer, "The simulation study of Beyaztas, Shang and Abdel-Salam", page =>
        {
            page.Paragraph($"Each case has {Shown.Count(cases[0].Splits, "replication")}, which fit every method " +
                "to 100 curves and predict 100 more. The intervals widen from case 1 to case 4.");
            page.Warnings(cases[^1].TaggedWarnings);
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

    public static string Regression(string response, TableData data)
    {
        var names = data.Predictors.Select(predictor => predictor.Name + Label.Lag(predictor));
        int count = data.Predictors.Count;
        string predictors = count > MostNamesInTitle ? Shown.Count(count, "predictor") : string.Join(", ", names);
        return $"{response} from {predictors}";
    }
}
