using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class ResultCsv
{
    public static void WriteCsv(this ResultTable table, TextWriter writer, CancellationToken cancellation = default)
    {
        var csv = new CsvWriter(writer);
        csv.Row([.. table.Columns]);
        foreach (object?[] row in table.Rows)
        {
            cancellation.ThrowIfCancellationRequested();
            csv.Row(row);
        }
    }
}
