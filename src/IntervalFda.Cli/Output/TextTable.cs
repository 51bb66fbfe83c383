namespace IntervalFda.Cli;

/// <summary>
/// Rows of text in aligned columns: the first few to the left, the rest, which are numbers, to the right.
/// </summary>
internal sealed class TextTable(int textColumns = 1) : List<string[]>
{
    public void Write(TextWriter writer)
    {
        var widths = new int[this.Max(row => row.Length)];
        foreach (string[] row in this)
        {
            for (int c = 0; c < row.Length; c++)
            {
                widths[c] = Math.Max(widths[c], row[c].Length);
            }
        }
        foreach (string[] row in this)
        {
            var cells = row.Select((cell, c) => c < textColumns ? cell.PadRight(widths[c]) : cell.PadLeft(widths[c]));
            writer.WriteLine(string.Join("  ", cells).TrimEnd());
        }
    }
}
