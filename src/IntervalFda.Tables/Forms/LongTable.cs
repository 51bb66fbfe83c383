namespace IntervalFda.Tables.Forms;

/// <summary>A table with a row for each curve and time, or for each scalar observation.</summary>
internal static class LongTable
{
    public static RawCurves Read(FormInput input)
    {
        var (job, table) = (input.Job, input.Tables[0]);
        job.Training?.CheckTable(job.Layout);
        var rows = new RowPoints(job, table.Name);
        var keyColumns = rows.Begin(table);
        var columns = new ColumnSet(
            table.Header, table.ValuesOf, (point, column) => table.Place(rows.LineOf(point), column));
        var variables = new VariableFinder(job, columns, rows.Points);
        var fields = variables.Fields;
        var cells = new FieldReader(table, keyColumns, fields);
        while (table.Read())
        {
            rows.Add();
            cells.Read();
            rows.CheckMemory(fields.Count);
        }
        cells.Finish();
        var keys = rows.MakeCurves(variables.All);
        if (job is { Purpose: ReadPurpose.Training, IsSeries: false })
        {
            int[] used = [.. keyColumns.Ids, .. fields.Select(field => field.Column)];
            ForgottenOptions.Check(table, job.Layout, keys, rows.Placed, rows.IdCount, used);
        }
        new Repeats(rows, keys, job.Log).Arrange();
        return variables.Result(table.Name, keys);
    }
}
