namespace IntervalFda.Tables.Writing;

/// <summary>Writes predicted curves as a long table.</summary>
internal static class PredictionWriter
{
    private static readonly string[] Suffixes = ["min", "max", "min_lo", "min_hi", "max_lo", "max_hi"];

    public static void Write(CsvWriter csv, TableData data, Prediction prediction)
    {
        var (keys, curves) = (data.Keys, prediction.Curves);
        if (curves.Count != data.Curves.Length)
        {
            throw new IntervalFdaException($"The prediction has {curves.Count} curves and the table " +
                $"{data.Curves.Length}. Give the table whose predictors were predicted from.");
        }
        double[][,] columns = prediction is { LowerBand: { } low, UpperBand: { } high }
            ? [curves.Lower, curves.Upper, low.Lower, low.Upper, high.Lower, high.Upper]
            : [curves.Lower, curves.Upper];
        csv.Cells(keys.IdNames);
        // A scalar response has no date that would tell one period of a series from another.
        string? timeName = curves.IsScalar ? keys.Calendar?.Period.ToString().ToLowerInvariant() : keys.TimeName;
        csv.Cells(timeName is null ? [] : [timeName]);
        csv.Cells(Suffixes.Take(columns.Length).Select(suffix => $"{curves.Name}_{suffix}"));
        csv.EndRow();
        var format = curves.IsScalar
            ? (curve, _) => keys.Calendar?.Label(keys.PeriodOf(curve))
            : keys.TimeFormat(curves.Grid);
        for (int i = 0; i < curves.Count; i++)
        {
            string[] id = keys.Id(data.Curves[i]);
            for (int j = 0; j < curves.Times.Length; j++)
            {
                string? time = format(data.Curves[i], curves.Times[j]);
                if (time is null && timeName is not null)
                {
                    continue;
                }
                csv.Cells(time is null ? id : [.. id, time]);
                foreach (double[,] column in columns)
                {
                    csv.Cell(column[i, j]);
                }
                csv.EndRow();
            }
        }
    }
}
