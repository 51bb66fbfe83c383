using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;

namespace IntervalFda.Tables.Forms;

/// <summary>Where a column of the joined table comes from.</summary>
/// <param name="Table">The table.</param>
/// <param name="Column">Its column.</param>
/// <param name="Name">The rows that hold it, by the number of their name; null for all rows.</param>
/// <param name="Values">Gives its first values.</param>
internal sealed record ColumnOrigin(Table Table, int Column, int? Name, Func<string[]> Values);

/// <summary>
/// The columns that several tables have between them, and those that their rows name. Columns of one name in different
/// files are one, and each is also known with its file's name before it.
/// </summary>
internal sealed class JoinedColumns
{
    private const int MostNames = 10_000;

    private readonly TableLayout layout;
    private readonly List<(string Name, List<ColumnOrigin> Origins)> columns = [];
    private readonly Dictionary<string, int> byName = new(StringComparer.OrdinalIgnoreCase);
    private readonly Dictionary<Table, LabelSet> rowNames = [];

    public JoinedColumns(Table[] tables, TableLayout layout, string name)
    {
        this.layout = layout;
        // If no table has the names, the first says that it lacks them.
        var named = Array.FindAll(tables,
            table => layout.NamesFrom.Count > 0 && layout.NamesFrom.All(table.Header.Has));
        foreach (var table in named.Length == 0 && layout.NamesFrom.Count > 0 ? tables[..1] : named)
        {
            AddNamedRows(table);
        }
        foreach (var table in tables)
        {
            AddColumns(table);
        }
        foreach (var (shared, origins) in columns.FindAll(column => column.Origins.Count > 1))
        {
            static string FileOf(Table table) => Path.GetFileName(table.Top.Source.Title).Split('.')[0];
            origins.ForEach(origin => Add($"{FileOf(origin.Table)}.{shared}", origin));
        }
        Header = new(name, [.. columns.Select(column => column.Name)]);
    }

    public Header Header { get; }

    public string[] Values(int column) => [.. columns[column].Origins.SelectMany(origin => origin.Values())];

    /// <summary>Null if the table has no part in the column.</summary>
    public ColumnOrigin? Origin(int column, Table table) => columns[column].Origins.Find(part => part.Table == table);

    /// <summary>Reads the number of a row's name; null if the table's rows have none.</summary>
    public LabelReader? NameReader(Table table, RowReader row) => rowNames.TryGetValue(table, out var names)
        ? new(row, table.Header.Columns(layout.NamesFrom, Opt.NamesFrom), names.Take)
        : null;

    private void Add(string name, ColumnOrigin origin)
    {
        if (byName.TryGetValue(name, out int known) && Origin(known, origin.Table) is null)
        {
            columns[known].Origins.Add(origin);
            return;
        }
        byName[name] = columns.Count;
        columns.Add((name, [origin]));
    }

    private void AddColumns(Table table)
    {
        var header = table.Header;
        int[] taken = rowNames.ContainsKey(table)
            ? header.Columns([.. layout.NamesFrom, .. layout.ValuesFrom], Opt.NamesFrom)
            : [];
        foreach (int column in Enumerable.Range(0, header.Names.Length).Except(taken))
        {
            if (header.Names[column] != "")
            {
                Add(header.Names[column], new(table, column, null, () => table.ValuesOf(column)));
            }
        }
    }

    /// <summary>Adds a column for each name that the rows have, and each column of values.</summary>
    private void AddNamedRows(Table table)
    {
        var names = rowNames[table] = new(joinsLookalikes: true);
        int[] valueColumns = table.Header.Columns(layout.ValuesFrom, Opt.ValuesFrom);
        var samples = Samples(table, valueColumns);
        foreach (var (number, parts) in names.All.Index().Where(name => name.Item.Any(part => part != "")))
        {
            foreach (var (k, column) in valueColumns.Index())
            {
                string[] values = [.. samples[number][k]];
                string[] words = valueColumns.Length == 1 ? parts : [.. parts, table.Header.Names[column]];
                Add(string.Join('_', words), new(table, column, number, () => values));
            }
        }
    }

    /// <summary>For each name and each column, the first values.</summary>
    private List<List<string>[]> Samples(Table table, int[] valueColumns)
    {
        var samples = new List<List<string>[]>();
        var row = table.FromTop();
        for (var names = NameReader(table, row)!; row.Read();)
        {
            table.Log.StopIfCancelled();
            int name = names.Read();
            if (name == MostNames)
            {
                throw row.Error($"there are over {MostNames} names. Name the column that says which limit or " +
                    $"variable a row holds ({Opt.NamesFrom}).");
            }
            if (name == samples.Count)
            {
                samples.Add(Array.ConvertAll(valueColumns, _ => new List<string>()));
            }
            for (int k = 0; k < valueColumns.Length; k++)
            {
                if (samples[name][k].Count < Preview.MostRows && table.Notation.IsValue(row.Decode(valueColumns[k])))
                {
                    samples[name][k].Add(row.Decode(valueColumns[k]));
                }
            }
        }
        return samples;
    }
}
