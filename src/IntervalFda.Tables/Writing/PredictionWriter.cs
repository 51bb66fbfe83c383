using IntervalFda.Tables.Forms;

namespace IntervalFda.Tables.Writing;

/// <summary>Writes predicted curves as a long table.</summary>
internal static class PredictionWriter
{
    public static readonly string[] Suffixes = ["min", "max", "min_lo", "min_hi", "max_lo", "max_hi"];

    public static void Write(TableWriter table, TableData data, Prediction prediction, bool withObserved = false)
    {
        var curves = prediction.Curves;
        if (curves.Count != data.Curves.Length)
        {
            throw new IntervalFdaException($"The prediction has {curves.Count} curves and the table " +
                $"{data.Curves.Length}. Give the table whose predictors were predicted from.");
        }
        IntervalCurves[] columns =
            prediction is { LowerBand: { } low, UpperBand: { } high } ? [curves, low, high] : [curves];
        table.Cells(Header(data.Keys, curves, hasBands: columns.Length > 1));
        if (withObserved)
        {
            table.Cells(ObservedNames(curves));
            columns = [.. columns, curves.With(curves.Times, Gaps.At(curves.Times, data.Response, curves.Count))];
        }
        table.EndRow();
        Rows(table, [], data.Keys, data.Curves, columns);
    }

    /// <summary>The columns of a prediction, after the split and the method, and before the observed limits.</summary>
    public static void Write(TableWriter table, TableData data, Evaluation evaluation)
    {
        var kept = Kept(evaluation);
        int[][] curves = [.. kept.Select(data.CurvesOf)];
        if (curves.Any(tested => tested.Contains(-1)))
        {
            throw new IntervalFdaException("The evaluation tested other curves. Give the table that it tested.");
        }
        bool hasBands = evaluation.Listed.Any(method => method.Bands is not null);
        var response = kept[0].Observed;
        table.Cells(["split", "method", .. Header(data.Keys, response, hasBands)]);
        table.Row(ObservedNames(response));
        for (int split = 0; split < kept.Count; split++)
        {
            foreach (var method in evaluation.Listed)
            {
                var held = method.Predictions[split];
                IntervalCurves?[] bands = hasBands ? [held.LowerBand, held.UpperBand] : [];
                Rows(table, [split + 1, method.Name], data.Keys, curves[split], [held.Curves, .. bands, held.Observed]);
            }
        }
    }

    /// <summary>A baseline's predictions in every split, which tell what was tested.</summary>
    public static IReadOnlyList<HeldOutPrediction> Kept(Evaluation evaluation) =>
        evaluation.Baseline.Predictions.Count == evaluation.Splits
            ? evaluation.Baseline.Predictions
            : throw new InvalidOptionException("The evaluation has not kept its predictions. Set KeepPredictions.");

    private static string[] ObservedNames(IntervalCurves response) =>
        [$"{response.Name}_min_observed", $"{response.Name}_max_observed"];

    private static string[] Header(CurveKeys keys, IntervalCurves response, bool hasBands)
    {
        string[] time = keys.TimeNameOf(response) is { } name ? [name] : [];
        var suffixes = hasBands ? Suffixes : Suffixes[..2];
        return [.. keys.IdNames, .. time, .. suffixes.Select(suffix => $"{response.Name}_{suffix}")];
    }

    /// <summary>A row for each curve and time. A column fills a pair of cells, or if null leaves them empty.</summary>
    private static void Rows(
        TableWriter table, object[] leading, CurveKeys keys, int[] curves, IntervalCurves?[] columns)
    {
        var response = columns[0]!;
        var stamp = keys.Stamps(response.Grid);
        for (int i = 0; i < curves.Length; i++)
        {
            string? period = response.IsScalar ? keys.Calendar?.Label(keys.PeriodOf(curves[i])) : null;
            object[] first = [.. leading, .. keys.Id(curves[i]), .. period is null ? [] : new[] { period }];
            for (int j = 0; j < response.Times.Length; j++)
            {
                if (response.IsScalar)
                {
                    table.Cells(first);
                }
                else if (stamp(curves[i], response.Times[j]) is { } time)
                {
                    table.Cells(first);
                    table.Cell(time);
                }
                else
                {
                    continue;
                }
                foreach (var column in columns)
                {
                    table.Cell(column?.Lower[i, j] ?? double.NaN);
                    table.Cell(column?.Upper[i, j] ?? double.NaN);
                }
                table.EndRow();
            }
        }
    }
}
