using System.Text;

namespace IntervalFda.Tables;

/// <summary>One reading of a table: what is asked for, and the warnings that arise.</summary>
internal sealed class ReadJob(TableLayout layout, CancellationToken cancellation)
{
    public TableLayout Layout => layout;

    public CancellationToken Cancellation => cancellation;

    public List<string> Warnings { get; } = [];

    /// <summary>What the training data were like, when these are test data or new curves.</summary>
    public Precedent? Training { get; init; }

    /// <summary>Whether the curves are to be predicted, so that the response may be absent.</summary>
    public bool Predicts { get; init; }

    public bool IsTest => Training is not null && !Predicts;

    /// <summary>The names of the training curves, when these are test data cut into periods.</summary>
    public HashSet<string>? TrainingIds { get; init; }

    /// <summary>The conventions that the table turned out to follow.</summary>
    public DateOrder? DateOrder { get; set; } = layout.DateOrder;

    /// <summary>Whether the cell is a word for a gap, a usual one or the user's.</summary>
    public bool IsGap(string cell) => NumberText.IsMissing(Encoding.UTF8.GetBytes(cell)) ||
        layout.Missing.Contains(cell, StringComparer.OrdinalIgnoreCase);

    public void WarnOfRows(string file, int leftOut, string origin)
    {
        if (leftOut > 0)
        {
            Warnings.Add($"{file}: left out {Text.Count(leftOut, "row")} from {origin}.");
        }
    }
}
