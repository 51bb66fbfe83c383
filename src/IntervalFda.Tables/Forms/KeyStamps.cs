using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>Gives the times of curves as their table had them.</summary>
internal static class KeyStamps
{
    /// <summary>They have a time of day if any of the grid's dates needs one.</summary>
    /// <returns>For a curve and a time, what to write; null for a date that does not exist.</returns>
    public static Func<int, double, Stamp?> Stamps(this CurveKeys keys, IEnumerable<double> grid)
    {
        bool withClock = keys.Calendar?.Period == Period.Day || !grid.All(double.IsInteger);
        return (curve, time) => keys.Calendar is null
            ? Stamp.OfTime(keys.TimeKind, time, withClock)?.In(keys.ConvertedTo)
            : Stamp.OfMoment(keys.Moment(curve, time), withClock)?.In(keys.ConvertedTo);
    }

    /// <summary>A time of a curve, for messages.</summary>
    public static string When(this CurveKeys keys, int curve, double time) => $"{keys.Stamps([time])(curve, time)}";

    /// <summary>The moment of a time in a dated curve, or −1 if there is none, as for 31 April.</summary>
    public static long Moment(this CurveKeys keys, int curve, double time) =>
        keys.Calendar?.Moment(keys.PeriodOf(curve), time) ?? TimeText.Moment(time);
}
