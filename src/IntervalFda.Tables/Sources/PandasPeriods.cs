namespace IntervalFda.Tables.Sources;

/// <summary>pandas stores a period as its number, counted from 1970.</summary>
internal static class PandasPeriods
{
    /// <summary>Gives the start of each period; null for an unknown frequency.</summary>
    /// <param name="frequency">Such as 15min or Q-MAR. What follows the dash is the last day or month.</param>
    public static Func<long, DateTime>? Starts(string frequency)
    {
        string[] parts = frequency.TrimStart([.. "0123456789"]).Split('-');
        int Index(string names) => parts is [_, var end] ? names.IndexOf(end, StringComparison.Ordinal) / 4 : 0;
        int monthsEarly = Index("DEC NOV OCT SEP AUG JUL JUN MAY APR MAR FEB JAN");
        int daysLate = Index("SUN MON TUE WED THU FRI SAT");
        var epoch = DateTime.UnixEpoch;
        return parts[0] switch
        {
            "Y" or "A" => n => epoch.AddMonths(checked((int)(12 * n - monthsEarly))),
            "Q" => n => epoch.AddMonths(checked((int)(3 * n - monthsEarly))),
            "M" => n => epoch.AddMonths(checked((int)n)),
            // 1970 began on a Thursday, 3 days after a Monday.
            "W" => n => epoch.AddDays(7 * (n - 1) - 3 + daysLate),
            "B" => n => epoch.AddDays(n + 2 * Math.Floor((n + 3) / 5.0)),
            "D" => n => epoch.AddDays(n),
            "h" or "H" => n => epoch.AddHours(n),
            "min" or "T" => n => epoch.AddMinutes(n),
            "s" or "S" => n => epoch.AddSeconds(n),
            "ms" or "L" => n => epoch.AddMilliseconds(n),
            _ => null,
        };
    }
}
