using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Cleaning;

/// <summary>Finds undeclared codes and crossed limits.</summary>
internal static class Cleaner
{
    /// <summary>Leaves valid intervals, and NaN in the lower limit of each gap.</summary>
    public static void Clean(RawCurves raw, ReadJob job)
    {
        Readings?[] variables = [raw.Response, .. raw.Predictors];
        for (int v = 0; v < variables.Length; v++)
        {
            job.Log.StopIfCancelled();
            if (variables[v] is { Levels: null } readings && Array.IndexOf(variables, readings) == v)
            {
                Clean(readings, v == 0 ? job.Training?.Response : job.Training?.Predictors[v - 1], job);
            }
        }
    }

    private static void Clean(Readings readings, TrainedVariable? trained, ReadJob job)
    {
        if (!readings.IsOptional)
        {
            var codes = WatchCodes(readings, trained);
            if (job.Layout.RefusesCodes)
            {
                codes.Check(readings.Place);
            }
            readings.Range = codes.Range;
        }
        if (readings.Form is VariableForm.CentreAndRange or VariableForm.CentreAndHalfRange)
        {
            MakeLimits(readings);
        }
        if (!readings.IsPlain)
        {
            Uncross(readings, job);
        }
    }

    private static CodeWatch WatchCodes(Readings readings, TrainedVariable? trained)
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
        return watch;
    }

    private static void MakeLimits(Readings readings)
    {
        double share = readings.Form == VariableForm.CentreAndRange ? 0.5 : 1;
        var (lower, upper) = (readings.Lower, readings.Upper);
        for (int point = 0; point < lower.Count; point++)
        {
            var (centre, halfRange) = (lower[point], share * upper[point]);
            (lower[point], upper[point]) = (centre - halfRange, centre + halfRange);
        }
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
