using IntervalFda.Tables.Inspecting;

namespace IntervalFda.Cli;

/// <summary>What inspect prints for people.</summary>
internal static class InspectionText
{
    private const int MostColumns = 40, Examples = 3, LongestCell = 24;

    public static void Write(TextWriter writer, Inspection inspection, string? fit)
    {
        foreach (var table in inspection.Tables)
        {
            WriteTable(writer, table, inspection);
        }
        if (inspection.Data is not null)
        {
            WriteVariables(writer, inspection);
        }
        if (fit is not null)
        {
            writer.WriteLine(inspection.Problem is null ? "To try:" : "Tried, with the error below:");
            writer.WriteLine($"  {fit}");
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

    private static string Describe(IntervalCurves variable) => variable switch
    {
        { Levels: { } levels } => $"a factor of {Phrases.Count(levels.Count, "level")}",
        { IsScalar: true } => "a scalar",
        _ => $"curves at {Phrases.Count(variable.Grid.Count, "time")}, " +
            $"{Rounded(variable.Grid[0])} to {Rounded(variable.Grid[^1])}",
    };
}
