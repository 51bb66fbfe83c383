namespace IntervalFda.Benchmarks;

internal static class Markdown
{
    /// <summary>Starts a table whose first column is text.</summary>
    public static void Header(this TextWriter writer, params string[] names)
    {
        writer.WriteLine();
        writer.Row(names);
        writer.Row([.. names.Select((_, column) => column == 0 ? "---" : "---:")]);
    }

    public static void Row(this TextWriter writer, params string[] cells) =>
        writer.WriteLine($"| {string.Join(" | ", cells.Select(cell => cell.Replace("|", "\\|")))} |");
}
