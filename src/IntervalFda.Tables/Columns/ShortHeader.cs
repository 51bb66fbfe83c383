using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>
/// A header that is one name short. R's write.table leaves out that of the first column, which names the rows, and some
/// exports leave out that of the last.
/// </summary>
internal static class ShortHeader
{
    private static readonly string[] TimeWords = ["date", "time", "datum", "fecha", "zeit"];
    private static readonly string[] IdWords = ["id", "name", "station", "site", "city", "country", "symbol", "ticker"];

    /// <summary>The table with an empty name on the side on which the names then suit their columns.</summary>
    /// <param name="top">The table with the names as they stand.</param>
    /// <param name="named">Gives a header with these names.</param>
    public static TableTop Completed(TableTop top, Func<string[], Header> named)
    {
        var rows = top.Sample.FindAll(row => row.Length >= top.Cells.Length);
        Header left = named([.. top.Cells, ""]), right = named(["", .. top.Cells]);
        int lead = Agreement(left, rows) - Agreement(right, rows);
        if (lead > 0)
        {
            return top with { Header = left, FirstDoubtful = top.Source.Separator == ',' ? FirstSplit(rows) : null };
        }
        string[] first = [.. rows.Select(row => row[0])];
        if (first.Distinct().Count() < first.Length)
        {
            return top;
        }
        var reader = top.Open();
        bool isAsFromR = top.Source.Separator == ' ' || (reader.Read() && reader.BeginsWithQuote) ||
            first.Index().All(cell => Header.Position(cell.Item) == cell.Index) || !first.Any(DataRun.IsValue);
        return lead < 0 || isAsFromR ? top with { Header = right } : throw new IntervalFdaException(
            $"{top.Source.Name}, row {top.Line}: the header has {top.Cells.Length} names for {left.Names.Length} " +
            "columns, and either the first or the last may lack its name. Add the missing name.");
    }

    /// <summary>Counts the names of times over times, of ids over words, and of limits over limits in order.</summary>
    private static int Agreement(Header header, List<string[]> rows)
    {
        bool Most(Func<string[], bool> holds) =>
            rows.Count(row => row.Length == header.Names.Length && holds(row)) > 0.9 * Full(rows, header.Names.Length);
        bool Suits(string name, int c) =>
            TimeWords.Any(word => name.Contains(word, StringComparison.OrdinalIgnoreCase))
                ? Most(row => DateText.IsDate(row[c]) || TimeText.IsClock(row[c]) || Size(row[c]) > 1e7)
                : IdWords.Contains(name, StringComparer.OrdinalIgnoreCase) && Most(row => !DataRun.IsValue(row[c]));
        // Times and ids say more than limits, which are in order by chance one time in two.
        return 2 * header.Names.Index().Count(name => Suits(name.Item, name.Index)) +
            Math.Min(1, header.Pairs().Count(pair => Most(row => Size(row[pair.Lower]) <= Size(row[pair.Upper]))));
    }

    private static int Full(List<string[]> rows, int width) => rows.Count(row => row.Length == width);

    private static double Size(string cell) =>
        NumberText.IsNumber(cell) ? NumberText.Parse(cell, NumberText.Evidence(cell) ?? DecimalMark.Point) : double.NaN;

    /// <summary>The first column that could, with the next, be one number that its decimal comma has split.</summary>
    private static int? FirstSplit(List<string[]> rows)
    {
        bool HasDigits(int c) =>
            rows.TrueForAll(row => c >= row.Length || row[c].TrimStart('-').All(char.IsAsciiDigit));
        return Enumerable.Range(0, rows.Max(row => row.Length) - 1).Cast<int?>()
            .FirstOrDefault(c => HasDigits(c!.Value) && HasDigits(c.Value + 1));
    }
}
