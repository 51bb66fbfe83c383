using System.Text;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Text;

/// <summary>How cells are written: what the user said, and what the table has shown so far.</summary>
/// <param name="layout">The options.</param>
/// <param name="training">The training table, which settles what a later one leaves open.</param>
internal sealed class Notation(TableLayout layout, TrainingSchema? training = null)
{
    public TableFindings? Trained => training?.Found;

    public double? LargestTrained => training?.LargestSize;

    public IReadOnlyList<string> Missing => layout.Missing;

    public DecimalMark? GivenMark => layout.DecimalMark;

    /// <summary>The mark that a cell has shown.</summary>
    public DecimalMark? FoundMark { get; set; }

    public IReadOnlyDictionary<string, double> Replace => layout.Replace;

    public DateOrder? DateOrder { get; set; } = layout.DateOrder;

    /// <summary>Whether the cell is a word for a gap, a usual one or the user's.</summary>
    public bool IsGap(string cell) => NumberText.IsMissing(Encoding.UTF8.GetBytes(cell)) ||
        layout.Missing.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>The value that the user has given to a mark such as T.</summary>
    public double? Replacement(string cell)
    {
        foreach (var (mark, value) in layout.Replace)
        {
            if (mark.Equals(cell, StringComparison.OrdinalIgnoreCase))
            {
                return value;
            }
        }
        return null;
    }

    /// <summary>Whether the cell must speak for itself, being neither a gap nor a replaced mark.</summary>
    public bool IsValue(string cell) => !IsGap(cell) && Replacement(cell) is null;

    /// <summary>Whether the cell is neither a gap nor a value in any spelling.</summary>
    public bool IsWord(string cell) => !NumberText.IsNumber(cell) && !IsGap(cell) && Replacement(cell) is null &&
        MarkedNumber.Of(cell) is not { Meaning: Suffix.Percent } and not { Meaning: Suffix.Flag, Mark: "*" };
}
