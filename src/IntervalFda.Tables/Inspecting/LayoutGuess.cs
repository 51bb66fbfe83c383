using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Inspecting;

/// <summary>Completes a layout from the names and first values of the columns. What was given is kept.</summary>
internal sealed class LayoutGuess
{
    private const int MostIds = 3, MostPredictors = 5;

    private static readonly string[][] DateParts =
    [
        ["year", "yr", "yyyy", "ano", "año", "jahr"], ["month", "mon", "mo", "mn", "mm", "mes", "monat"],
        ["day", "dy", "dd", "dia", "tag"], ["hour", "h", "hr", "hh", "hora", "hhmm", "time", "horautc"],
    ];

    private static readonly string[] DateNames = ["date", "datetime", "timestamp", "datum", "fecha"];

    private static readonly string[] TimeNames =
        ["time", "t", "hour", "minute", "day", "month", "age", "week", "depth", "maturity", "wavelength"];

    private static readonly string[] IdNames =
        ["id", "curve", "station", "site", "subject", "ticker", "symbol", "name", "year", "week", "day"];

    private readonly TableSurvey[] tables;
    private readonly SurveyedColumn[] columns;
    private readonly TableLayout given;

    public LayoutGuess(TableSurvey[] tables, TableLayout given)
    {
        (this.tables, this.given) = (tables, given);
        string[] inPairs = [.. tables.SelectMany(table => table.Pairs).SelectMany(x => new[] { x.Lower, x.Upper })];
        columns = [.. tables.SelectMany(table => table.Columns.Except(table.Unnamed).Except(table.InCurves))
            .Where(column => !inPairs.Contains(column.Name)).DistinctBy(column => column.Name)];
    }

    /// <summary>Layouts to try, the likeliest first.</summary>
    public IEnumerable<TableLayout> Candidates()
    {
        var layout = WithNamedRows(given);
        return Keyed(layout).Append(layout).Select(WithVariables).Where(guess => guess.Response is not null);
    }

    /// <summary>Layouts of dated series to try, each with the first variable that has limits as its response.</summary>
    public IEnumerable<TableLayout> SeriesCandidates()
    {
        var layout = WithNamedRows(given);
        IReadOnlyList<string> dates = layout.Time.Count > 0 ? layout.Time : DateColumns();
        bool hasRowsOfSeries = dates.Count > 0 && Array.TrueForAll(tables, table => table.Curves.Length == 0);
        string[] inputs = [.. layout.Predictors.Concat(layout.Past).Select(variable => variable.Name)];
        return from id in hasRowsOfSeries ? Ids(layout, dates).Prepend(layout.Id).Distinct() : []
               let keyed = layout with { Id = id, Time = dates }
               let all = Variables(keyed)
               let unused = (all.Intervals.Length > 0 ? all.Intervals : all.Plain).ExceptBy(inputs, x => x.Name)
               let response = layout.Response ?? unused.OrderBy(x => x.Name is not ("y" or "Y")).FirstOrDefault()
               where response is not null
               select keyed with { Response = response };
    }

    private static bool IsCalled(SurveyedColumn column, string[] names) =>
        names.Any(new Header("", [column.Name]).Has);

    private static bool IsYear(string name) => DateParts[0].Any(new Header("", [name]).Has);

    private static bool IsDates(SurveyedColumn column) =>
        column.Kind == ColumnKind.Dates || IsUnixTime(column) || IsSpreadsheetDays(column);

    private static bool IsSpreadsheetDays(SurveyedColumn column) =>
        column.Kind == ColumnKind.Numbers && IsCalled(column, DateNames) &&
        Array.TrueForAll(column.Values, cell => NumberText.ParseOption(cell) is >= 30_000 and < 60_000);

    private static bool IsUnixTime(SurveyedColumn column) => column.Kind == ColumnKind.Numbers &&
        Array.TrueForAll(column.Values, cell => cell is ['1', ..] && cell.Length is 10 or 13 or 16 or 19 &&
            cell.All(char.IsAsciiDigit));

    /// <summary>Whether it is the number of a record, which beside dates and measurements is no variable.</summary>
    private static bool CountsRows(SurveyedColumn column) => column.Values is [_, _, _, ..] &&
        column.Values.Select((cell, row) => NumberText.ParseOption(cell) - row).Distinct().ToArray() is [>= 0];

    private static TableVariable OfPair((string Name, string Lower, string Upper) pair, Header header) =>
        pair.Name == "" || !header.HasPair(pair.Name)
            ? new(pair.Name == "" ? "value" : pair.Name, pair.Lower, pair.Upper)
            : new(pair.Name);

    private static Header NamesIn(SurveyedColumn column) => new("", [.. column.Values.Distinct()]);

    /// <summary>A column of words such as TMIN and TMAX names the limit that the next numbers are.</summary>
    private TableLayout WithNamedRows(TableLayout layout)
    {
        int names = Array.FindIndex(columns, column => column.Kind == ColumnKind.Text && NamesIn(column).Pairs().Any());
        var values = columns.Skip(names + 1).FirstOrDefault(column => column.Kind == ColumnKind.Numbers);
        return layout.NamesFrom.Count > 0 || names < 0 || values is null
            ? layout
            : layout with { NamesFrom = [columns[names].Name], ValuesFrom = [values.Name] };
    }

    private IEnumerable<TableLayout> Keyed(TableLayout layout)
    {
        if (layout.Scalar)
        {
            return [];
        }
        if (tables.Any(table => table.Curves.Length > 0) && layout.Time.Count == 0)
        {
            return Ids(layout, []).Select(id => layout with { Id = id });
        }
        IReadOnlyList<string> dates = layout.Time.Count > 0 ? layout.Time : DateColumns();
        Period[] periods =
            layout.Period is { } period ? [period] : [Period.Day, Period.Week, Period.Month, Period.Year];
        var dated =
            from length in dates.Count > 0 ? periods : []
            from id in Ids(layout, dates).Prepend(layout.Id).Distinct()
            select layout with { Id = id, Time = dates, Period = length };
        var plain =
            from time in layout.Time.Count > 0 ? [layout.Time] : TimeColumns()
            from id in Ids(layout, time)
            select layout with { Id = id, Time = time };
        // Whoever names ids and times, but no period, has most likely said all.
        return layout is { Id.Count: > 0, Time.Count: > 0, Period: null } ? plain.Concat(dated) : dated.Concat(plain);
    }

    private string[] DateColumns()
    {
        string? Part(int part) => Array.Find(columns, column => IsCalled(column, DateParts[part]) &&
            column.Kind is not (ColumnKind.Dates or ColumnKind.Empty))?.Name;
        if (Array.Find(columns, IsDates) is { } date)
        {
            bool hasClock = date.Kind != ColumnKind.Dates || date.Values.Any(cell => DateText.Of(cell)?.Clock > 0);
            string? clock = Array.Find(columns, column => column.Kind == ColumnKind.Clocks)?.Name ?? Part(3);
            return hasClock || clock is null ? [date.Name] : [date.Name, clock];
        }
        string[] parts = [.. Enumerable.Range(0, DateParts.Length).Select(Part).TakeWhile(name => name is not null)!];
        return parts.Length > 1 ? parts : [];
    }

    private IEnumerable<IReadOnlyList<string>> TimeColumns()
    {
        var named = TimeNames.SelectMany(name => columns.Where(column => IsCalled(column, [name])));
        var evident = columns.Where(column => column.Kind is ColumnKind.Clocks or ColumnKind.Dates);
        return named.Concat(evident).Distinct().Take(2).Select(column => new[] { column.Name });
    }

    private IEnumerable<IReadOnlyList<string>> Ids(TableLayout layout, IReadOnlyList<string> time)
    {
        if (layout.Id.Count > 0)
        {
            return [layout.Id];
        }
        var named = IdNames.SelectMany(name => columns.Where(column => IsCalled(column, [name])));
        string[] ids = [.. named.Concat(columns.Where(column => column.Kind == ColumnKind.Text)).Where(CanJoin)
            .Select(column => column.Name).Except(time).Except(layout.NamesFrom).Take(MostIds)];
        var singly = ids.Select(id => new[] { id });
        // A lag counts the last column of an id.
        return ids.Length > 1 ? singly.Append([.. ids[..2].OrderBy(IsYear)]) : singly;
    }

    /// <summary>Files of different variables can be joined only by an id that they share.</summary>
    private bool CanJoin(SurveyedColumn id)
    {
        string[] ValuesIn(TableSurvey table) => Array.Find(table.Columns, x => x.Name == id.Name)?.Values ?? [];
        var kinds = tables.GroupBy(table => string.Join('\0', table.Columns.Select(column => column.Name).Order()))
            .Select(alike => alike.SelectMany(ValuesIn).ToHashSet()).ToArray();
        // Only the first rows are known, so files that hold several ids may share later ones.
        return kinds.All(values => values.Overlaps(kinds[0])) ||
            tables.Any(table => ValuesIn(table).Distinct().Count() > 1);
    }

    /// <summary>The variables with two limits, and then the plain numbers.</summary>
    private (TableVariable[] Intervals, TableVariable[] Plain) Variables(TableLayout layout)
    {
        var joined = new Header("", [.. tables.SelectMany(table => table.Columns).Select(x => x.Name).Distinct()]);
        var rowNames = Array.Find(columns, column => layout.NamesFrom.Contains(column.Name));
        var header = rowNames is null ? joined : NamesIn(rowNames);
        (string Name, string Lower, string Upper)[] pairs = tables.Length == 1 && rowNames is null
            ? tables[0].Pairs
            : [.. header.Pairs().Select(pair => (pair.Name, header.Names[pair.Lower], header.Names[pair.Upper]))];
        string[] taken =
            [.. layout.Id, .. layout.Time, .. layout.ValuesFrom, .. pairs.SelectMany(x => new[] { x.Lower, x.Upper })];
        var free = columns.Where(column => !taken.Contains(column.Name)).ToArray();
        free = Array.Exists(free, x => x.Kind == ColumnKind.Numbers && !CountsRows(x)) && layout.Time.Count > 0
            ? Array.FindAll(free, column => !CountsRows(column))
            : free;
        IEnumerable<TableVariable> Of(ColumnKind kind) => free
            .Where(column => column.Kind == kind && column.Values.Distinct().Count() > 1)
            .Select(column => Header.Position(column.Name) < 0 && !column.Name.Contains('=')
                ? new TableVariable(column.Name)
                : new($"v{column.Name.Replace('=', '_')}", column.Name));
        var curves = tables.SelectMany(table => table.Curves).Select(name => new TableVariable(name));
        return ([.. pairs.Select(pair => OfPair(pair, header)), .. Of(ColumnKind.Intervals)],
            [.. curves, .. Of(ColumnKind.Numbers)]);
    }

    private TableLayout WithVariables(TableLayout layout)
    {
        var (intervals, plain) = Variables(layout);
        var unused = (intervals.Length > 0 ? intervals : plain)
            .Where(variable => layout.Predictors.All(predictor => predictor.Name != variable.Name)).ToArray();
        var response = layout.Response ?? Array.Find(unused, x => x.Name is "y" or "Y") ?? unused.LastOrDefault();
        if (response is null || layout.Predictors.Count > 0)
        {
            return layout with { Response = response };
        }
        TableVariable[] Others(TableVariable[] all) =>
            [.. all.Where(x => x.Name != response.Name).Take(MostPredictors)];
        var predictors = Others(intervals.Length > 0 ? intervals : plain);
        if (predictors.Length == 0)
        {
            // A lone series can still be predicted from its past.
            bool hasYears = layout is { Id: [.., var id], Time: [_] } && IsYear(id);
            predictors = layout.Period is null && !hasYears ? Others(plain) : [new(response.Name) { Lag = 1 }];
        }
        return layout with { Response = response, Predictors = predictors };
    }
}
