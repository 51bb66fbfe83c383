using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Cleaning;

/// <summary>Finds codes for gaps that were not declared, and limits in the wrong order.</summary>
internal static class Cleaner
{
    /// <summary>Leaves valid intervals, and NaN in the lower limit of each gap.</summary>
    public static void Clean(RawCurves raw, ReadJob job)
    {
        Readings?[] variables = [raw.Response, .. raw.Predictors];
        for (int v = 0; v < variables.Length; v++)
        {
            job.Log.StopIfCancelled();
            if (variables[v] is not { Levels: null } readings || Array.IndexOf(variables, readings) < v)
            {
                continue;
            }
            if (!readings.IsOptional && job.Layout.RefusesCodes)
            {
                RefuseCodes(readings, v == 0 ? job.Training?.Response : job.Training?.Predictors[v - 1]);
            }
            if (!readings.IsPlain)
            {
                Uncross(readings, job);
            }
        }
        if (raw.Keys.Calendar is not null && job.Training is { } training)
        {
            PeriodEdges.Trim(raw, training, job.Log);
        }
    }

    private static void RefuseCodes(Readings readings, TrainedVariable? trained)
    {
        var watch = new CodeWatch(trained?.Range);
        for (int side = 0; side < (readings.IsPlain ? 1 : 2); side++)
        {
            var values = side == 0 ? readings.Lower : readings.Upper;
            for (int point = 0; point < values.Count; point++)
            {
                watch.See(values[point], point, side);
            }
        }
        watch.Check(readings.Place);
        readings.Range = watch.Range;
    }

    private static void Uncross(Readings readings, ReadJob job)
    {
        var watch = new CrossWatch(readings.Name, job.Layout.Crossed, point => readings.Place(point, 0));
        var (lower, upper) = (readings.Lower, readings.Upper);
        for (int point = 0; point < lower.Count; point++)
        {
            watch.Mend(ref lower[point], ref upper[point], point);
        }
        if (!readings.IsOptional)
        {
            watch.Report(job.Log);
        }
    }
}
