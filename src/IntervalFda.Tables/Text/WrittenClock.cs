using System.Text.RegularExpressions;
using NodaTime.Text;

namespace IntervalFda.Tables.Text;

/// <summary>What follows the date in a cell. The end of a span is passed over.</summary>
/// <param name="Time">The time of day in milliseconds, or −1 if there is none.</param>
/// <param name="Offset">The milliseconds by which the clock is ahead of UTC, if the cell tells.</param>
/// <param name="Zone">The zone that is named after the offset, as in 06:00+09:00[Asia/Tokyo].</param>
internal sealed partial record WrittenClock(long Time, long? Offset, ClockZone? Zone = null)
{
    private static readonly WrittenClock None = new(-1, null);

    /// <summary>Null for text that is no such thing.</summary>
    public static WrittenClock? Of(string text)
    {
        if (text == "")
        {
            return None;
        }
        var parts = Grammar().Match(text).Groups;
        if (!parts["time"].Success)
        {
            return parts[0].Success ? None : null;
        }
        long time = Milliseconds(parts["time"].Value);
        if (parts["half"].Success)
        {
            const long Noon = 12 * DateText.Hour;
            time = time >= Noon + DateText.Hour ? -1 : time % Noon + (parts["half"].Value is "p" or "P" ? Noon : 0);
        }
        long size = parts["offset"].Success ? Milliseconds(parts["offset"].Value) : 0;
        long? offset = parts["offset"].Success
            ? parts["sign"].Value == "-" ? -size : size
            : Zones.OffsetOf(parts["zone"].Value);
        var zone = offset is not null && parts["name"].Success ? Zones.Named(parts["name"].Value) : null;
        return time < 0 || size is < 0 or > DateText.Day ? null : new(time, offset, zone);
    }

    [GeneratedRegex("""
        ^(\ *[-/]\ *[0-9]+[-/.][0-9]+[-/.][0-9]+    # the last day of a span
        | [-/.,\ _]*
          (?<time> [0-9]{1,5}:[0-9]{1,2}(:[0-9]{1,2}([.,][0-9]+)?)? | [0-9]{6} | [0-9]{4} | [0-9]{1,2})
          \ *((?<half>[AaPp])[Mm])?
          \ *(?<zone>Z|[A-Z]{3,4})? ((?<sign>[+-])(?<offset>[0-9]{1,2}(:?[0-9]{2})?))?
          (\ ?\((?<zone>[A-Z]{3,4})\) | \[(?<name>[\w/+-]+)\])?
        | [-/.,\ _]*)
        (\ *(\ -|\ to\ |--|[/–~])\ *[0-9].*)?$    # the end of any other span
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Grammar();

    /// <summary>−1 for minutes or seconds past 59. Hours may go on past 24, as those of an experiment do.</summary>
    private static long Milliseconds(string time)
    {
        int colons = time.Count(':');
        if (colons == 0 && time.Length > 2)
        {
            return PackedClock.Parse(time, Math.Max(4, time.Length));
        }
        var parsed = Patterns.ByColons[colons].Parse(time[..Math.Min(time.Length, 18)].Replace(',', '.'));
        return parsed.Success ? (long)Math.Round(parsed.Value.TotalMilliseconds) : -1;
    }

    /// <summary>Apart, so that a table without times of day does not load them.</summary>
    private static class Patterns
    {
        public static readonly DurationPattern[] ByColons =
            Array.ConvertAll(["%H", "H:m", "H:m:s.FFFFFFFFF"], DurationPattern.CreateWithInvariantCulture);
    }
}
