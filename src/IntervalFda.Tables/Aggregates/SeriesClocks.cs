using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Aggregates;

/// <summary>
/// Keeps each series on one clock, by the rule that fitting has. Offsets an hour apart are winter and summer time, and
/// a series that was pieced together from several zones is put on the clock of its start.
/// </summary>
internal sealed class SeriesClocks
{
    private readonly List<Offsets?> seen = [];
    private bool isSettled;

    /// <summary>Whether some series has stamps of several zones.</summary>
    public bool AreMixed => seen.Exists(offsets => offsets is { AreMixed: true });

    /// <summary>Ends the pass in which the offsets are learned, and stamps stay as they are.</summary>
    public void Settle() => isSettled = true;

    /// <summary>The offset at which a stamp is to be pooled. All are in milliseconds.</summary>
    public long OffsetFor(int id, long moment, long offset)
    {
        while (seen.Count <= id)
        {
            seen.Add(null);
        }
        var offsets = seen[id] ??= new();
        offsets.See(moment - offset, offset);
        return isSettled && offsets.AreMixed ? offsets.First : offset;
    }

    private sealed class Offsets
    {
        private long start = long.MaxValue, least = long.MaxValue, most = long.MinValue;

        public long First { get; private set; }

        public bool AreMixed => most - least > DateText.Hour;

        public void See(long instant, long offset)
        {
            (least, most) = (Math.Min(least, offset), Math.Max(most, offset));
            if (instant < start)
            {
                (start, First) = (instant, offset);
            }
        }
    }
}
