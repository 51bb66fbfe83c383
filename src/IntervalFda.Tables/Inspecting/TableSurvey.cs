using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Inspecting;

/// <summary>What a column's first values are.</summary>
internal enum ColumnKind
{
    Empty,
    Numbers,
    Intervals,
    Dates,
    Clocks,
    Text,
}

/// <summary>A column, as its first rows show it.</summary>
/// <param name="Name">Its name, or else its number.</param>
/// <param name="Kind">What it holds.</param>
/// <param name="Values">Its first values, without the gaps.</param>
internal sealed record SurveyedColumn(string Name, ColumnKind Kind, string[] Values);

/// <summary>What a file shows of itself before any of its columns is chosen.</summary>
internal sealed class TableSurvey
{
    public TableSurvey(Table table)
    {
        var (top, header) = (table.Top, table.Header);
        (Name, Format, Separator) = (top.Source.Title, top.Source.Format, top.Source.Separator);
        HeaderLine = header.IsMadeUp ? null : top.Line;
        string Called(int column) => header.Names[column] is not "" and var name ? name : Phrases.Number(column + 1);
        Columns = [.. Enumerable.Range(0, header.Names.Length)
            .Select(column => Survey(Called(column), [.. table.SampleOf(column).Where(table.Notation.IsValue)]))];
        Unnamed = [.. Columns.Where((_, column) => header.Names[column] == "")];
        bool HoldsNumbers(int column) => Columns[column].Kind is ColumnKind.Numbers or ColumnKind.Empty;
        var stems = new NumberedColumns(Name, header);
        // Two or three numbered columns are more often x1, x2, x3 than a curve.
        bool IsCurve(int stem) => stems[stem].Columns is { Length: > 3 } columns && columns.All(HoldsNumbers);
        var curvePairs = stems.Stems.Pairs().Where(pair => IsCurve(pair.Lower)).ToArray();
        int[] curves = Array.FindAll(Arrays.Indices(stems.Stems.Names.Length), IsCurve);
        var inCurves = curves.SelectMany(stem => stems[stem].Columns).ToHashSet();
        // A limit that has a unit in each cell must be refused, and not passed over for the other one.
        bool IsLimit(int column) => HoldsNumbers(column) ||
            (Columns[column].Kind == ColumnKind.Text && Columns[column].Values.All(LevelText.LooksLikeNumber));
        Pairs = [.. header.Pairs().Where(pair => IsLimit(pair.Lower) && !inCurves.Contains(pair.Lower))
            .Select(pair => (pair.Name, header.Names[pair.Lower], header.Names[pair.Upper]))];
        var plainCurves = curves.Except(curvePairs.SelectMany(pair => new[] { pair.Lower, pair.Upper }));
        Curves = [.. curvePairs.Select(pair => pair.Name), .. plainCurves.Select(stem => stems.Stems.Names[stem])];
        InCurves = [.. inCurves.Select(column => Columns[column])];
        Mark = Columns.Where(column => column.Kind == ColumnKind.Numbers).SelectMany(column => column.Values)
            .Select(cell => NumberText.Evidence(MarkedNumber.Of(cell)?.Number ?? cell))
            .FirstOrDefault(mark => mark is not null);
    }

    public string Name { get; }

    public string Format { get; }

    public char? Separator { get; }

    /// <summary>The header's last line; null if there is none.</summary>
    public int? HeaderLine { get; }

    /// <summary>The decimal mark, if the first rows show it.</summary>
    public DecimalMark? Mark { get; }

    public SurveyedColumn[] Columns { get; }

    /// <summary>The columns that the header passes over, such as R's row names.</summary>
    public SurveyedColumn[] Unnamed { get; }

    public (string Name, string Lower, string Upper)[] Pairs { get; }

    /// <summary>The variables that have a column for each time.</summary>
    public string[] Curves { get; }

    public HashSet<SurveyedColumn> InCurves { get; }

    private static SurveyedColumn Survey(string name, string[] values)
    {
        // A row of units, a note or a flag should not decide.
        bool MostAre(Func<string, bool> test) => 2 * values.Count(test) > values.Length;
        var kind = values switch
        {
            [] => ColumnKind.Empty,
            _ when MostAre(DateText.IsDate) || MostAre(DateReader.IsCompact) => ColumnKind.Dates,
            _ when MostAre(TimeText.IsClock) => ColumnKind.Clocks,
            _ when ColumnContent.AreIntervals(values, mark: null) => ColumnKind.Intervals,
            _ when MostAre(cell => NumberText.IsNumber(MarkedNumber.Of(cell)?.Number ?? cell)) => ColumnKind.Numbers,
            _ => ColumnKind.Text,
        };
        return new(name, kind, values);
    }
}
