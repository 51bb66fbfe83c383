using System.Globalization;
using IntervalFda.Tables.Columns;
using IntervalFda.Tables.Sources;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Forms;

/// <summary>Finds out whether a matrix has a header and row names.</summary>
/// <remarks>
/// Words give themselves away. Numbers in a margin are known by being the same in the files of both limits, where the
/// data are not.
/// </remarks>
internal sealed class MatrixMargins
{
    private static readonly string[] IdWords =
        ["id", "name", "curve", "station", "subject", "row", "index", "year", "date"];

    /// <param name="preview">The file.</param>
    /// <param name="twin">The file of the other limit, if there is one.</param>
    /// <param name="notation">Says which words are gaps.</param>
    public MatrixMargins(Preview preview, Preview? twin, Notation notation)
    {
        var rows = Body(preview);
        int firstRow = preview.Cells.Count - rows.Count, index = HasIndexAndNames(rows, notation) ? 1 : 0;
        var others = twin is null ? [] : Body(twin);
        bool differ = rows.Zip(others).Any(pair => !pair.First.SequenceEqual(pair.Second));
        (rows, others) = (WithoutIndex(rows, notation), differ ? WithoutIndex(others, notation) : null);
        string[] top = rows.Count > 0 ? rows[0] : [];
        bool hasHeader = index > 0 || (rows.Count > 0 && IsHeader(rows, others?[0], notation));
        var data = rows[(hasHeader ? 1 : 0)..].FindAll(row => row.Length > 1);
        int widest = data.Select(row => row.Length).DefaultIfEmpty(1).Max();
        // R's write.table gives the names no cell in the header.
        bool lacksCorner = hasHeader && index == 0 && data.Count > 0 &&
            data.TrueForAll(row => row.Length == top.Length + 1);
        bool hasCorner = hasHeader && top.Length > 1 && IsCorner(top);
        bool hasNames = index > 0 || lacksCorner || hasCorner ||
            AreNames([.. data.Select(row => row[0])], others, notation);
        int first = hasNames ? 1 : 0;
        FirstColumn = index + first;
        Labels = hasHeader ? top[(lacksCorner ? 0 : first)..] : null;
        Corner = hasHeader && hasNames && !lacksCorner && top[0] != "" ? top[0] : null;
        Width = Labels?.Length ?? widest - first;
        MayHaveHeader = !hasHeader && top.Length > 4 && (others is null
            ? AreInOrder(top[first..])
            : others[0].SequenceEqual(top) && top.Distinct().Count() == top.Length);
        IsTopUnlikeCurves = MayHaveHeader && (others is not null || IsUnlike(top, rows[1..]));
        Sample = [.. data.SelectMany(row => row.Skip(first))];
        Source = preview.Source;
        FirstLine = rows.Count == 0 ? int.MaxValue : preview.Lines[firstRow] + (hasHeader ? 1 : 0);
    }

    /// <summary>The file, split as its rows are.</summary>
    public Source Source { get; }

    /// <summary>The numbers of the first rows.</summary>
    public string[] Sample { get; }

    /// <summary>The line from which rows are curves.</summary>
    public int FirstLine { get; }

    /// <summary>Whether the first curve could be a row of times, with nothing to settle it.</summary>
    public bool MayHaveHeader { get; }

    /// <summary>Whether it could be, and also has no width or lies apart from the other curves.</summary>
    public bool IsTopUnlikeCurves { get; }

    /// <summary>The first column of numbers. The names, if any, are just before it.</summary>
    public int FirstColumn { get; }

    public string? Corner { get; }

    /// <summary>The header's cells above the numbers.</summary>
    public string[]? Labels { get; }

    public int Width { get; }

    public static bool AreCounting(IReadOnlyList<string> cells) => cells is ["0" or "1", ..] &&
        Enumerable.Range(0, cells.Count)
            .All(i => cells[i] == (i + cells[0][0] - '0').ToString(CultureInfo.InvariantCulture));

    /// <summary>The rows from the first that is no title.</summary>
    private static List<string[]> Body(Preview preview) =>
        [.. preview.Cells.SkipWhile(row => (row[0].StartsWith('#') && row.Length != preview.Width) ||
            (!preview.IsFull(row) && !row.Any(NumberText.IsNumber)))];

    /// <summary>R and pandas number the rows of a data frame even where one of its columns names them.</summary>
    private static bool HasIndexAndNames(List<string[]> rows, Notation notation) =>
        rows is [["", not "", _, ..] and var header, [_, var name, ..], ..] && rows.TrueForAll(row => row.Length > 1) &&
        (notation.IsWord(name) || IsCorner(header[1..]));

    private static List<string[]> WithoutIndex(List<string[]> rows, Notation notation) =>
        HasIndexAndNames(rows, notation) ? rows.ConvertAll(row => row[1..]) : rows;

    private static bool AreNames(string[] column, List<string[]>? others, Notation notation)
    {
        bool areWords = 2 * column.Count(notation.IsWord) > column.Length;
        bool areShared = column.Length > 2 && others is not null && AreShared(column, others);
        return areWords || areShared || (column.Length > 2 && AreCounting(column));
    }

    private static bool IsHeader(List<string[]> rows, string[]? twin, Notation notation)
    {
        string[] top = rows[0], labels = top.Length > 1 ? top[1..] : top;
        if (2 * labels.Count(cell => notation.IsWord(cell)) > labels.Length)
        {
            return true;
        }
        if (rows.Count < 2 || !AreInOrder(labels))
        {
            // Times out of order need a corner to vouch for them.
            return rows.Count > 1 && top.Length > 2 && (IsIdWord(top[0]) || (top[0] == "" && twin is not null)) &&
                labels.All(NumberText.IsNumber) && twin?.SequenceEqual(top) != false;
        }
        if (twin is not null)
        {
            return Numbers(twin).AsSpan().EndsWith(Numbers(labels)) &&
                (top.Length > 2 || top[0] == "" || IsIdWord(top[0]));
        }
        // Alone, numbers are a header if they are too regular for data, or stand beside a corner above the names.
        bool hasCorner = IsIdWord(top[0]) || top is ["", "0"] ||
            (top.Length > 2 && notation.IsWord(top[0]) != notation.IsWord(rows[1][0]));
        bool count = top.Length > 2 && (AreCounting(top) || (AreCounting(labels) && top[0] == ""));
        bool areOnlyEven = labels.Length >= 4 && AreEven(labels) && !AreEven(rows[1][1..]);
        bool areOnlyInOrder = labels.Length >= 6 && rows.Count > 3 && !rows.Skip(1).Any(row => AreInOrder(row[1..]));
        return hasCorner || count || areOnlyEven || areOnlyInOrder;
    }

    /// <summary>Whether most cells of a row lie outside those below them, by over half of their range.</summary>
    private static bool IsUnlike(string[] top, List<string[]> rows)
    {
        bool IsOutside(string cell, int column)
        {
            var cells = rows.Select(row => row.ElementAtOrDefault(column) ?? "");
            double[] below = Numbers([.. cells.Where(NumberText.IsNumber)]);
            return below.Length > 0 && NumberText.IsNumber(cell) && Numbers([cell]) is [var value] &&
                Math.Max(below.Min() - value, value - below.Max()) > (below.Max() - below.Min()) / 2;
        }

        return 2 * top.Where(IsOutside).Count() > top.Length;
    }

    private static double[] Numbers(string[] cells) =>
        Array.ConvertAll(cells, cell => NumberText.Parse(cell.Replace(',', '.'), DecimalMark.Point));

    private static double[] Steps(double[] times) => [.. times.Zip(times.Skip(1), (earlier, later) => later - earlier)];

    private static bool AreInOrder(string[] cells) => Array.TrueForAll(cells, NumberText.IsNumber) &&
        Steps(Numbers(cells)) is var steps && (steps.All(step => step > 0) || steps.All(step => step < 0));

    private static bool AreEven(string[] cells) =>
        Steps(Numbers(cells)) is var steps && steps.All(step => Math.Abs(step / steps[0] - 1) < 1e-6);

    /// <summary>Whether the header's first cell is a word beside times. A 3M beside 1Y and 2Y is none.</summary>
    private static bool IsCorner(string[] header) => header[0] == "" || IsIdWord(header[0]) ||
        (header.Length > 2 && header[0] is not [>= '0' and <= '9', ..] &&
            MatrixTimes.AreTimes(header[1..]) && !MatrixTimes.AreTimes(header));

    private static bool IsIdWord(string cell) => cell.EndsWith("_id", StringComparison.OrdinalIgnoreCase) ||
        IdWords.Contains(cell, StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether the cells are different whole numbers, with which the other limit's rows begin too.</summary>
    private static bool AreShared(string[] column, List<string[]> others)
    {
        string[] theirs = [.. others.Where(row => row.Length > 1).Select(row => row[0])
            .SkipWhile(cell => cell != column[0]).Take(column.Length)];
        return theirs.Length > 2 && column.AsSpan().StartsWith(theirs) && column.Distinct().Count() == column.Length &&
            column.All(cell => cell != "" && cell.All(char.IsAsciiDigit));
    }
}
