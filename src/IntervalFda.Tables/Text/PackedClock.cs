using System.Globalization;

namespace IntervalFda.Tables.Text;

/// <summary>Times of day without colons: 0130 or 130, and with seconds 013000.</summary>
internal static class PackedClock
{
    private const int WithMinutes = 4, WithSeconds = 6;

    /// <summary>How many digits a column's times have in full; 0 if they are plain hours.</summary>
    public static int Width(string[] sample)
    {
        string[] cells = [.. sample.Select(Digits).Where(digits => digits != "").Distinct()];
        int longest = cells.Select(digits => digits.Length).DefaultIfEmpty().Max();
        // One slip among hours is no such column.
        bool arePacked = longest is > 2 and <= WithSeconds &&
            2 * cells.Count(digits => digits.Length > 2) >= cells.Length;
        return !arePacked ? 0 : longest <= WithMinutes ? WithMinutes : WithSeconds;
    }

    /// <summary>Whether a column without dates is such times: even on the clock, and uneven as numbers.</summary>
    public static bool AreUnmistakable(string[] sample)
    {
        string[] cells = [.. sample.Where(cell => Digits(cell) != "").Distinct().Order(StringComparer.Ordinal)];
        long[] clocks = Array.ConvertAll(cells,
            cell => Digits(cell).Length == WithMinutes ? Parse(cell, WithMinutes) : -1);
        if (cells is not [['0', ..], _, _, ..] || clocks.Contains(-1) || clocks[^1] - clocks[0] < DateText.Hour)
        {
            return false;
        }
        long step = clocks[1] - clocks[0];
        bool hasZone = cells[0].Length > WithMinutes;
        bool areEven = step > 0 && DateText.Hour % step == 0 && Array.TrueForAll(clocks, clock => clock % step == 0);
        return hasZone || (areEven && step < DateText.Hour && 2 * clocks.Length * step > clocks[^1] - clocks[0]);
    }

    /// <summary>The time in milliseconds, up to 24:00; −1 if the cell is none.</summary>
    public static long Parse(string cell, int width)
    {
        string digits = Digits(cell);
        bool endsWell = cell[digits.Length..].Trim() is "" or "UTC" or "GMT" or "Z" or "h";
        if (digits == "" || digits.Length > width || !endsWell)
        {
            return -1;
        }
        int packed = int.Parse(digits, CultureInfo.InvariantCulture) * (width == WithMinutes ? 100 : 1);
        var (hour, minute, second) = (packed / 10000, packed / 100 % 100, packed % 100);
        return minute < 60 && second < 60 && packed <= 240_000 ? ((hour * 60 + minute) * 60 + second) * 1000L : -1;
    }

    private static string Digits(string cell) =>
        cell.AsSpan().IndexOfAnyExceptInRange('0', '9') is >= 0 and int end ? cell[..end] : cell;
}
