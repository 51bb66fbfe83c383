namespace IntervalFda.Cli;

/// <summary>What study prints.</summary>
internal static class StudyText
{
    public static void Write(TextWriter writer, IReadOnlyList<Evaluation> cases)
    {
        static string Text(object? cell) => cell is double number ? Shown.Fixed(number, 4) : $"{cell}";

        writer.WriteLine(
            $"Means of {Shown.Count(cases[0].Splits, "replication")}. Coverage is that of MCM's 95% bands.");
        writer.WriteLine();
        var means = StudyResults.Means(cases);
        var table = new TextTable(textColumns: 2) { means.Columns.ToArray() };
        table.AddRange(means.Rows.Select(row => Array.ConvertAll(row, Text)));
        table.Write(writer);
    }
}
