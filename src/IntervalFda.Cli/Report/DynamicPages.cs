namespace IntervalFda.Cli;

/// <summary>The pages of a dynamic model: what each one holds, in its order.</summary>
internal static class DynamicPages
{
    private const int MostSeries = 3, LatestRows = 170;

    public static void OfFit(TextWriter writer, DynamicModel model, SeriesData data, Wording words) =>
        Page.Write(writer, words.Title ?? $"What is usual for {model.Response}", page =>
        {
            string axis = words.Axis(model.Response);
            page.Facts(DynamicText.Facts(model, words.Unit ?? ""));
            page.Warnings([.. data.TaggedWarnings, .. model.TaggedWarnings]);
            page.Paragraph(model.Series.Count <= MostSeries ? null
                : $"These are the first {MostSeries} series. ifda coefficients has the numbers of all.");
            int figures = 0;
            foreach (string key in model.Series.Take(MostSeries).Select(series => series.Key))
            {
                var curves = model.Usual(key);
                var text = new UsualText(model.Response, words.Unit ?? "", curves);
                page.Heading(key is "" ? "What is usual" : key);
                page.Paragraph(curves is [] ? "The rows show no day, week or year, and no predictor's effect." : null);
                foreach (var group in UsualFigures.Groups(text.Curves))
                {
                    page.Finding(string.Join(' ', group.Select(text.Sentence)));
                    page.Figures(UsualFigures.Of($"usual-{++figures}", group, axis));
                }
            }
            page.Section("Data", SeriesFigure.OfResponse(data.Response, axis, model.IsLog));
        });

    public static void OfForecast(
        TextWriter writer, DynamicModel model, SeriesData? data, SeriesForecast forecast, Wording words) =>
        Page.Write(writer, words.Title ?? $"Forecast of {model.Response}", page =>
        {
            // With no rows of a series, the model still knows its last value.
            IEnumerable<SeriesRow> History(ForecastRow row) =>
                model.State.Series.GetValueOrDefault(row.Key)?.Last is { Limits: var last } reading
                    ? Observed(data, row.Key).UnionBy(
                        [new(row.Key, model.Calendar.At(reading.Position), last.First, last.Second)], x => x.Time)
                    : Observed(data, row.Key);
            string axis = words.Axis(model.Response);
            page.Facts(
            [
                ["Known up to", Shown.Time(forecast.Rows.Max(row => row.Origin), model.Calendar)],
                .. Facts(model, forecast, "Forecast", words),
            ]);
            page.Warnings([.. data?.TaggedWarnings ?? [], .. forecast.TaggedWarnings]);
            Fan[] fans = [.. BySeries(forecast).Select(rows => Fan.Of(rows, History(rows[0])))];
            page.Section("Forecast", FanFigure.Of(fans, axis, model.IsLog));
            page.Paragraph(forecast.Rows[0].Bands is [var band, ..]
                ? $"The {Shown.Level(band.Level)} band is meant to hold what happens {Shown.Level(band.Level)} " +
                    "of the time. ifda evaluate measures how often it did."
                : null);
            ForecastNumbers.Write(page, ForecastNumbers.Lines(forecast, model.Calendar), axis);
        });

    public static void OfPrediction(
        TextWriter writer, DynamicModel model, SeriesData data, SeriesForecast prediction, Wording words) =>
        Page.Write(writer, words.Title ?? $"Prediction of {model.Response}", page =>
        {
            string[][] Errors(string label, bool wereFitted)
            {
                var rows = prediction.Rows.Where(row => row.Time <= model.Training.To == wereFitted);
                var (count, miss, coverage) = DynamicResults.Errors(rows, data.Response);
                return count == 0 ? [] : [[label, Shown.Count(count), Shown.Number(miss), Shown.Percent(coverage)]];
            }

            string axis = words.Axis(model.Response);
            string[][] fresh = Errors("After the training rows", false), fitted = Errors("In the training span", true);
            page.Facts(Facts(model, prediction, "Predicted", words));
            if (fresh.Length + fitted.Length > 0)
            {
                page.Table([["Observed", "rows", "average miss", "inside the band"], .. fresh, .. fitted], 1);
            }
            page.Paragraph(fitted is [] ? null
                : "Errors in the training span flatter the model, and are no test: ifda evaluate makes one.");
            page.Warnings([.. data.TaggedWarnings, .. prediction.TaggedWarnings]);
            Fan Latest(ForecastRow[] rows) =>
                Fan.Of(rows, Observed(data, rows[0].Key).Where(x => x.Time >= rows[0].Time));
            Fan[] fans = [.. BySeries(prediction).Select(rows => Latest([.. rows.TakeLast(LatestRows)]))];
            page.Section("Predictions", FanFigure.OfPredicted(fans, axis, model.IsLog));
            page.Section("Data", SeriesFigure.OfResponse(data.Response, axis, model.IsLog));
        });

    private static IEnumerable<SeriesRow> Observed(SeriesData? data, string key) =>
        (data?.Response.Of(key) ?? []).Where(row => !double.IsNaN(row.Lower));

    private static IEnumerable<ForecastRow[]> BySeries(SeriesForecast forecast) =>
        forecast.Rows.GroupBy(row => row.Key, (_, rows) => rows.ToArray());

    private static string[][] Facts(DynamicModel model, SeriesForecast forecast, string label, Wording words)
    {
        var rows = forecast.Rows;
        string Time(DateTime time) => Shown.Time(time, model.Calendar);
        string series = rows[0].Key is "" ? "" : $", for {Shown.Count(rows.DistinctBy(row => row.Key).Count())} series";
        string levels = string.Join(", ", rows[0].Bands.Select(band => Shown.Level(band.Level)));
        return
        [
            [label, $"from {Time(rows.Min(row => row.Time))} to {Time(rows.Max(row => row.Time))}{series}"],
            .. words.Facts,
            ["Bands", levels is "" ? "none" : levels],
            ["Method", $"{DynamicFlags.Method}, fitted to the rows up to {Time(model.Training.To)}"],
        ];
    }
}
