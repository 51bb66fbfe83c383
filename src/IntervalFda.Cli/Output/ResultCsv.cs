using IntervalFda.Tables.Writing;

namespace IntervalFda.Cli;

internal static class ResultCsv
{
    public static void WriteCsv(this ResultTable table, TextWriter writer) => table.Write(new CsvWriter(writer));

    public static void Write(this ResultTable table, TableWriter output)
    {
        output.Row([.. table.Columns]);
        foreach (object?[] row in table.Rows)
        {
            output.Row(row);
        }
    }
}
