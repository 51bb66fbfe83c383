using IntervalFda.Tables.Inspecting;
using IntervalFda.Tables.Text;

namespace IntervalFda.Cli;

/// <summary>What inspect prints for people.</summary>
internal static class InspectionText
{
    private const int MostColumns = 40, Examples = 3, LongestCell = 24;

    public static void Write(TextWriter writer, Inspection inspection, Suggestions suggestions)
    {
        foreach (var table in inspection.Tables)
        {
            WriteTable(writer, table, inspection);
        }
        void Suggest(string purpose, string[] lines) => writer.WriteLine(
            string.Join("\n  ", lines.Prepend(inspection.Problem is null ? purpose : "Tried, with the error below:")));

        if (inspection.Series is { Data: var series })
        {
            writer.Write(series is null ? "" : $"{Describe(series)}\n\n");
            Suggest("To forecast:", series is null ? suggestions.Dynamic[..1] : suggestions.Dynamic);
            if (suggestions.Regression is { } line)
            {
                writer.WriteLine();
                Suggest("Or, for a regression on curves:", [line]);
            }
            return;
        }
        if (inspection.Data is not null)
        {
            WriteVariables(writer, inspection);
        }
        if (suggestions.Regression is { } fit)
        {
            Suggest("To try:", [fit]);
        }
        else if (inspection.Problem is null)
        {
            writer.WriteLine("To fit a model, name a variable to predict from (--predictor).");
        }
    }

    public static string? SeparatorName(char? separator) => separator switch
    {
        ',' => "comma",
        ';' => "semicolon",
        '\t' => "tab",
        ' ' => "spaces",
        _ => separator?.ToString(),
    };

    /// <summary>The mark that the numbers were read with, or else that the file's first rows show.</summary>
    public static string? MarkName(TableSurvey table, Inspection inspection)
    {
        var mark = inspection.Tables.Length == 1 ? inspection.Found?.DecimalMark ?? table.Mark : table.Mark;
        return table.Separator is null || mark is null ? null : Phrases.Word(mark);
    }

    /// <summary>Text from a file, without the control characters that a terminal would obey.</summary>
    public static string Printable(string text) =>
        string.Concat(text.Select(sign => char.IsControl(sign) ? ' ' : sign));

    private static string Short(string text) => Printable(text.Length > LongestCell ? $"{text[..LongestCell]}…" : text);

    private static void WriteTable(TextWriter writer, TableSurvey table, Inspection inspection)
    {
        string?[] facts =
        [
            table.Format,
            SeparatorName(table.Separator) is { } separator ? $"separator {separator}" : null,
            MarkName(table, inspection) is { } mark ? $"decimal {mark}" : null,
            inspection.Found?.DateOrder is { } order ? $"date order {Phrases.Word(order)}" : null,
            table.HeaderLine is { } line ? $"names in row {line}" : "no header",
        ];
        writer.WriteLine($"{Printable(table.Name)}: {string.Join(", ", facts.OfType<string>())}\n");
        var columns = new TextTable(textColumns: 3);
        columns.Add(["column", "holds", "first values"]);
        columns.AddRange(table.Columns.Take(MostColumns).Select(column => new[]
        {
            Printable(column.Name), Phrases.Word(column.Kind),
            string.Join("  ", column.Values.Distinct().Take(Examples).Select(Short)),
        }));
        columns.Write(writer);
        if (table.Columns.Length > MostColumns)
        {
            writer.WriteLine($"and {table.Columns.Length - MostColumns} more");
        }
        writer.WriteLine();
        string[] found =
        [
            .. table.Pairs.Select(pair => $"pair {pair.Name}".Trim() + $": {pair.Lower}, {pair.Upper}"),
            .. table.Curves.Select(name => $"curve in numbered columns: {name}"),
        ];
        if (found.Length > 0)
        {
            writer.WriteLine($"{string.Join('\n', found.Take(MostColumns).Select(Printable))}\n");
        }
    }

    private static void WriteVariables(TextWriter writer, Inspection inspection)
    {
        var summaries = inspection.Variables().ToArray();
        var first = summaries[0].Curves;
        string noun = Array.TrueForAll(summaries, summary => summary.Curves.IsScalar) ? "observation" : "curve";
        writer.WriteLine(
            $"{Phrases.Count(first.Count, noun)}, {Phrases.Quote(first.Ids![0])} to {Phrases.Quote(first.Ids[^1])}\n");
        var variables = new TextTable(textColumns: 2);
        variables.Add(["variable", "is", "gaps", "least", "most"]);
        foreach (var (variable, gaps, least, most) in summaries)
        {
            string lag = variable.Lag is { } earlier ? $", lag {earlier.Periods}" : "";
            string[] range = variable.Levels is null ? [Rounded(least), Rounded(most)] : [];
            variables.Add([Printable(variable.Name), Describe(variable) + lag, Phrases.Number(gaps), .. range]);
        }
        variables.Write(writer);
        writer.WriteLine();
    }

    private static string Rounded(double value) =>
        double.IsInteger(value) ? Phrases.Number(value) : FormattableString.Invariant($"{value:G7}");

    private static string Describe(SeriesData series)
    {
        var (response, calendar) = (series.Response, series.Calendar);
        SeriesRow[] rows = [.. SeriesInspection.Observed(response.Rows)];
        if (rows is [])
        {
            return $"{Printable(response.Name)}: no values";
        }
        string When(DateTime time) => DateText.Format(time, withClock: !calendar.Grid.HasDates);
        string step = calendar.IsRegular ? $"a step of {calendar.Step}" : "no regular step";
        string zone = calendar.Zone is { } name ? $", zone {name}" : "";
        return $"{Phrases.Number(response.ByKey.Count)} series with {step}{zone}, " +
            $"{When(rows.Min(row => row.Time))} to {When(rows.Max(row => row.Time))}\n" +
            $"{Printable(response.Name)}: {Phrases.Count(rows.Length, "value")}, " +
            $"{Rounded(rows.Min(row => row.Lower))} to {Rounded(rows.Max(row => row.Upper))}";
    }

    private static string Describe(IntervalCurves variable) => variable switch
    {
        { Levels: { } levels } => $"a factor of {Phrases.Count(levels.Count, "level")}",
        { IsScalar: true } => "a scalar",
        _ => $"curves at {Phrases.Count(variable.Grid.Count, "time")}, " +
            $"{Rounded(variable.Grid[0])} to {Rounded(variable.Grid[^1])}",
    };
}
