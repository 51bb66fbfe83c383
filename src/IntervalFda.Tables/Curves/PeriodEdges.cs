namespace IntervalFda.Tables;

/// <summary>
/// Leaves out the points of new periods that lie outside a model's domain. The calendar decides where a period's
/// readings begin and end, as with a year's first trading day, so such points are no fault of the file.
/// </summary>
internal static class PeriodEdges
{
    public static void Trim(Sheaf sheaf, ReadJob job)
    {
        if (sheaf.Keys.Calendar is null || job.Training is not { } training)
        {
            return;
        }
        foreach (var (readings, trained) in sheaf.Predictors.Zip(training.Predictors))
        {
            Trim(readings, trained, job);
        }
        if (sheaf.Response is { } response && training.Response is { } shape)
        {
            Trim(response, shape, job);
        }
    }

    private static void Trim(Readings readings, Precedent.Shape trained, ReadJob job)
    {
        if (trained is not { IsInterpolated: false, Grid: [var start, .., var end] })
        {
            return;
        }
        int count = 0, first = -1;
        for (int point = 0; point < readings.Points.Count; point++)
        {
            double time = readings.Points.Times[point];
            if ((time < start || time > end) && !double.IsNaN(readings.Lower[point]))
            {
                first = count++ == 0 ? point : first;
                readings.Lower[point] = readings.Upper[point] = double.NaN;
            }
        }
        if (count > 0 && !readings.IsOptional)
        {
            job.Warnings.Add($"'{readings.Name}': left out {Text.Count(count, "point")} outside the model's part of " +
                $"the period, {Text.Number(start)} to {Text.Number(end)}. The first is in {readings.Place(first, 0)}.");
        }
    }
}
