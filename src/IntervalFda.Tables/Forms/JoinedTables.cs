using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables.Forms;

/// <summary>
/// Rows that each hold part of a point, and are matched by id and time: those of several files, or those that name
/// their limit or variable.
/// </summary>
internal sealed class JoinedTables
{
    private readonly ReadJob job;
    private readonly RowPoints rows;
    private readonly JoinedColumns columns;
    private readonly VariableFinder variables;
    private PointMerger? merger;

    private JoinedTables(Table[] tables, ReadJob job)
    {
        this.job = job;
        rows = new(job, string.Join(" + ", tables.Select(table => table.Name)), areJoined: true);
        columns = new(tables, job.Layout, rows.Name);
        variables = new(job, new(columns.Header, columns.Values, Place), rows.Points);
    }

    public static bool Fits(FormInput input) => input.Tables.Length > 1 || input.Job.Layout.NamesFrom.Count > 0;

    public static RawCurves Read(FormInput input)
    {
        var job = input.Job;
        InvalidOptionException.ThrowIf(job.Layout is { Id: [], Time: [] },
            $"Rows of several files, or with {Opt.NamesFrom}, are matched by id and time.",
            $"Name them ({Opt.Id}, {Opt.Time}).");
        job.Training?.CheckTable(job.Layout);
        return new JoinedTables(input.Tables, job).Read(input.Tables);
    }

    private RawCurves Read(Table[] tables)
    {
        Array.ForEach(tables, Read);
        var keys = rows.MakeCurves(variables.All);
        merger = new(variables.Fields, rows.Points.Count);
        new Repeats(rows, keys, job.Log, merger).Arrange();
        if (job is { Purpose: ReadPurpose.Training, IsSeries: false, Layout.Time.Count: > 0 })
        {
            int points = Enumerable.Range(0, keys.Count).Sum(curve => rows.Points.Of(curve).Length);
            ForgottenOptions.CheckCurves(rows.Name, job.Layout, keys.Count, points);
        }
        return variables.Result(rows.Name, keys);
    }

    private void Read(Table table)
    {
        var keyColumns = rows.Begin(table);
        var origins = variables.Fields.Select(field => (Field: field, Origin: columns.Origin(field.Column, table)));
        var own = origins.Where(part => part.Origin is not null).ToArray();
        var others = origins.Where(part => part.Origin is null).SelectMany(part => part.Field.Stores).ToArray();
        if (own.Length == 0)
        {
            job.Log.Warn($"{table.Name} has none of the variables, and was passed over.");
            return;
        }
        int current = 0;
        string[][] samples = Array.ConvertAll(own, part => part.Origin!.Values());
        var fields = own.Select(part => part.Field with { Column = part.Origin!.Column });
        var cells = new FieldReader(table, keyColumns, fields, _ => samples[current]);
        var names = columns.NameReader(table, table.Row);
        var wanted = own.Select(part => part.Origin!.Name).OfType<int>().ToHashSet();
        while (table.Read())
        {
            int? name = names?.Read();
            if (wanted.Count > 0 && !wanted.Contains(name!.Value))
            {
                continue;
            }
            rows.Add();
            AddGaps(others);
            for (current = 0; current < own.Length; current++)
            {
                if ((own[current].Origin!.Name ?? name) == name)
                {
                    cells.Read(current);
                }
                else
                {
                    AddGaps(own[current].Field.Stores);
                }
            }
            rows.CheckMemory(variables.Fields.Count);
        }
        cells.Finish();
    }

    private static void AddGaps(Chunks<double>[] stores) => Array.ForEach(stores, values => values.Add(double.NaN));

    private string Place(int point, int column)
    {
        int origin = merger?.Origin(point, column) ?? point;
        var table = rows.TableOf(origin);
        return columns.Origin(column, table) is { } part
            ? table.Place(rows.LineOf(origin), part.Column)
            : $"{table.Name}, {Mention.Row(rows.LineOf(origin))}";
    }
}
