using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Forms;

/// <summary>A table with a row for each observation, which has curves in numbered columns beside any scalars.</summary>
internal sealed class WideTable
{
    private readonly ReadJob job;
    private readonly Table table;
    private readonly RowPoints rows;
    private readonly NumberedColumns numbered;
    private readonly List<Field> fields = [];
    private readonly OrderedDictionary<(int Lower, int Upper, VariableForm Form), Readings> curves = [];

    private WideTable(Table table, ReadJob job) =>
        (this.job, this.table, rows, numbered) = (job, table, new(job, table.Name), new(table.Name, table.Header));

    public static bool Fits(FormInput input)
    {
        var (job, table) = (input.Job, input.Tables[0]);
        var lacking = job.Needed.Where(variable => !table.Header.Has(variable));
        return job.Layout.Time.Count == 0 && lacking.Any() &&
            lacking.Any(new NumberedColumns(table.Name, table.Header).Stems.Has);
    }

    public static RawCurves Read(FormInput input) => new WideTable(input.Tables[0], input.Job).Read();

    private RawCurves Read()
    {
        var keyColumns = rows.Begin(table);
        var columns = new ColumnSet(
            table.Header, table.ValuesOf, (point, column) => table.Place(rows.LineOf(point), column));
        var variables = new VariableFinder(job, columns with { FindCurve = FindCurve }, rows.Points);
        fields.AddRange(variables.Fields);
        var cells = new FieldReader(table, keyColumns, fields);
        while (table.Read())
        {
            rows.Add();
            cells.Read();
            rows.CheckMemory(2 * fields.Count);
        }
        cells.Finish();
        var keys = rows.MakeCurves(variables.All);
        keys.TimeKind = TimeKind.Number;
        new Repeats(rows, keys, job.Log).Arrange();
        foreach (var (stems, readings) in curves)
        {
            AddPoints(readings, numbered[stems.Lower], keys.Count);
        }
        return variables.Result(table.Name, keys);
    }

    /// <summary>Null if the variable is not in numbered columns.</summary>
    private Readings? FindCurve(TableVariable variable, Mention option, bool isOptional)
    {
        if (variable.Form == VariableForm.Factor || table.Header.Has(variable) || !numbered.Stems.Has(variable))
        {
            return null;
        }
        bool wasPair = job.Training?.IsFromTable == true && variable.Form != VariableForm.Interval;
        int[] stems = numbered.Stems.Columns(variable, option, wasFitted: wasPair);
        var (lower, upper) = (numbered[stems[0]], numbered[stems[1]]);
        if (!lower.Times.SequenceEqual(upper.Times) || lower.Times.Distinct().Count() < lower.Times.Length)
        {
            throw new IntervalFdaException($"{table.Name}: the numbered columns of '{variable.Name}' repeat a time, " +
                "or its two limits have different ones. Give each limit one column for each time.");
        }
        bool areCells = stems[0] == stems[1] &&
            ColumnContent.AreIntervals(table.ValuesOf(lower.Columns[0]), job.Layout.DecimalMark);
        var form = areCells ? VariableForm.Interval : variable.Form;
        if (!curves.TryGetValue((stems[0], stems[1], form), out var readings))
        {
            int size = lower.Times.Length;
            string Place(int point, int side) =>
                table.Place(rows.LineOf(point / size), numbered[stems[side]].Columns[point % size]);
            bool isPlain = stems[0] == stems[1] && form != VariableForm.Interval;
            readings = new(variable.Name, new(), isPlain, Place) { IsOptional = isOptional, Form = form };
            curves[(stems[0], stems[1], form)] = readings;
            AddFields(readings, lower, form == VariableForm.Interval ? null : readings.Lower);
            if (stems[0] != stems[1])
            {
                AddFields(readings, upper, readings.Upper);
            }
        }
        return readings;
    }

    private void AddFields(Readings readings, NumberedColumns.Run run, Chunks<double>? values) =>
        fields.AddRange(run.Columns.Select(column => new Field(column, readings, values)));

    private static void AddPoints(Readings readings, NumberedColumns.Run run, int curveCount)
    {
        for (int curve = 0; curve < curveCount; curve++)
        {
            foreach (double time in run.Times)
            {
                readings.Points.Add(curve, time);
            }
        }
        readings.Points.Arrange(curveCount, (earlier, _) => earlier);
    }
}
