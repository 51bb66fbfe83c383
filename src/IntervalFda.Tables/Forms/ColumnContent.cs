using System.Globalization;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>Tells from a column's first values what it holds.</summary>
internal static class ColumnContent
{
    /// <summary>Whether the cells are intervals: some beyond doubt, or most in a spelling that no number has.</summary>
    public static bool AreIntervals(string[] values, DecimalMark? mark)
    {
        bool IsNumber(string cell) => NumberText.FromLedger(cell) is not null ||
            (mark is { } given ? !double.IsNaN(NumberText.Parse(cell, given)) : NumberText.IsNumber(cell));
        string[] others = Array.FindAll(values, cell => !IsNumber(cell));
        if (others.Length == 0)
        {
            return false;
        }
        IntervalText[] intervals = [.. others.Select(IntervalText.Of).OfType<IntervalText>()];
        bool areMostOfOthers = 10 * intervals.Length >= 9 * (others.Length - 1);
        return areMostOfOthers &&
            (Array.Exists(intervals, cell => cell.IsUnmistakable) || 2 * intervals.Length > values.Length);
    }

    /// <summary>Whether every cell is like 73,83: a number with a decimal comma, or else two limits in order.</summary>
    public static bool MayBePairs(string[] values)
    {
        HashSet<long> firsts = [], seconds = [];
        foreach (string cell in values)
        {
            if (cell.Trim('(', ')').Split(',') is not [var first, not ['0', _, ..] and var second] ||
                Whole(first) is not { } lower || Whole(second) is not { } upper || lower > upper)
            {
                return false;
            }
            firsts.Add(lower);
            seconds.Add(upper);
        }
        // A fraction is above a small whole part by itself, and prices end alike.
        return values.Length >= 5 && firsts.Count >= 3 && seconds.Count >= 3;
    }

    private static long? Whole(string text) =>
        long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out long value) ? value : null;
}
