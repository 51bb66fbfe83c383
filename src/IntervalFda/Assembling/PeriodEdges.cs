using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>
/// Leaves out the points of new periods that lie outside a model's domain. The calendar decides where a period's
/// readings begin and end, as with a year's first trading day, so such points are no fault of the file.
/// </summary>
internal static class PeriodEdges
{
    public static void Trim(RaggedCurves raw, CurveRecipe training, ReadLog log)
    {
        foreach (var (readings, trained) in raw.Predictors.Zip(training.Predictors))
        {
            Trim(readings, trained, log);
        }
        if (raw.Response is { } response && training.Response is { } trainedResponse)
        {
            Trim(response, trainedResponse, log);
        }
    }

    private static void Trim(Observations readings, VariableRecipe trained, ReadLog log)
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
                readings.Clear(point);
            }
        }
        if (count > 0 && !readings.IsOptional)
        {
            log.Warn($"'{readings.Name}': left out {Phrases.Count(count, "point")} outside the model's part of " +
                $"the period, {Phrases.Number(start)} to {Phrases.Number(end)}. " +
                $"The first is in {readings.Place(first, 0)}.");
        }
    }
}
