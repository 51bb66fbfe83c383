namespace IntervalFda.Tables;

/// <summary>Finds codes for gaps that were not declared, and limits in the wrong order.</summary>
internal static class Dirt
{
    /// <summary>Leaves valid intervals, and NaN in the lower limit of each gap.</summary>
    public static void Clean(Sheaf sheaf, ReadJob job)
    {
        foreach (var readings in sheaf.Predictors.Prepend(sheaf.Response).OfType<Readings>().Distinct())
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (!readings.IsOptional && job.Layout.RefusesCodes)
            {
                RefuseCodes(readings);
            }
            if (!readings.IsPlain)
            {
                Uncross(readings, job);
            }
        }
    }

    private static void RefuseCodes(Readings readings)
    {
        var watch = new CodeWatch();
        for (int side = 0; side < (readings.IsPlain ? 1 : 2); side++)
        {
            var values = side == 0 ? readings.Lower : readings.Upper;
            for (int point = 0; point < values.Count; point++)
            {
                watch.See(values[point], point, side);
            }
        }
        watch.Check(readings.Place);
    }

    private static void Uncross(Readings readings, ReadJob job)
    {
        var (lower, upper, rule) = (readings.Lower, readings.Upper, job.Layout.Crossed ?? CrossedLimits.Swap);
        int crossed = 0, ordered = 0;
        string first = "";
        for (int point = 0; point < lower.Count; point++)
        {
            ref double low = ref lower[point], high = ref upper[point];
            if (low < high)
            {
                ordered++;
            }
            else if (low > high)
            {
                first = crossed++ > 0 ? first : $"{readings.Place(point, 0)}: {Text.Number(low)} is above {Text.Number(high)}";
                (low, high) = rule == CrossedLimits.Missing ? (double.NaN, double.NaN) : (high, low);
            }
            else if (double.IsNaN(high))
            {
                low = double.NaN;
            }
        }
        if (crossed == 0 || readings.IsOptional)
        {
            return;
        }
        string finding = $"'{readings.Name}' has {Text.Count(crossed, "lower limit")} above the upper one";
        if (crossed > ordered)
        {
            throw new IntervalFdaException($"{finding}, of {crossed + ordered}, so its limits are reversed. The first " +
                $"is in {first}. Name the lower one first ({readings.Name}=LOWER,UPPER).");
        }
        job.Warnings.Add(rule == CrossedLimits.Error
            ? throw new IntervalFdaException($"{finding}. The first is in {first}. Correct them, or allow them " +
                "(--crossed swap or --crossed missing).")
            : $"{finding}, {(rule == CrossedLimits.Swap ? "swapped" : "taken as gaps")} (--crossed). The first is in {first}.");
    }
}
