using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class ResultCsv
{
    public static void WriteCsv(this ResultTable table, TextWriter writer)
    {
        var csv = new CsvWriter(writer);
        csv.Row([.. table.Columns]);
        foreach (object?[] row in table.Rows)
        {
            csv.Row(row);
        }
    }
}
