using System.Text;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Text;

/// <summary>How cells are written: what the user said, and what the table has shown so far.</summary>
/// <param name="layout">The options.</param>
/// <param name="trained">What the training table showed, which settles what a later one leaves open.</param>
internal sealed class Notation(TableLayout layout, TableFindings? trained = null)
{
    public TableFindings? Trained => trained;

    public IReadOnlyList<string> Missing => layout.Missing;

    public DecimalMark? GivenMark => layout.DecimalMark;

    public DateOrder? DateOrder { get; set; } = layout.DateOrder;

    /// <summary>Whether the cell is a word for a gap, a usual one or the user's.</summary>
    public bool IsGap(string cell) => NumberText.IsMissing(Encoding.UTF8.GetBytes(cell)) ||
        layout.Missing.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public bool IsWord(string cell) => !NumberText.IsNumber(cell) && !IsGap(cell);
}
