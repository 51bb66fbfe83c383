using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Text;

namespace IntervalFda.Tables.Columns;

/// <summary>
/// A header of several rows, as pandas writes for price downloads, or a spreadsheet has with merged cells. A column is
/// called by its cells from the top down, as in Low_QZX, and also by any one or two of them.
/// </summary>
internal static class StackedHeader
{
    private const int MostRows = 4;

    /// <summary>The headers that this row could make with its neighbours.</summary>
    public static TableTop[] Around(Preview preview, int row)
    {
        var rows = preview.Cells;
        // Spaces cannot show an empty cell, so rows that they separate do not line up.
        if (preview.Source.Separator == ' ' || !HasOnlyNames(rows[row]))
        {
            return [];
        }
        int first = row, last = row;
        // A title has its one cell at the left.
        while (first > 0 && row - first < MostRows && rows[first - 1].Length > 1 && HasOnlyNames(rows[first - 1]))
        {
            first--;
        }
        while (last + 2 < rows.Count && last - row < MostRows && HasOnlyNames(rows[last + 1]))
        {
            last++;
        }
        var stacks = new List<TableTop>();
        for (int top = row; top >= first; top--)
        {
            for (int bottom = Math.Max(row, top + 1); bottom <= last && bottom - top < MostRows; bottom++)
            {
                stacks.Add(Stack(preview, top, bottom));
            }
        }
        return [.. stacks];
    }

    private static bool HasOnlyNames(string[] row) =>
        !Array.Exists(row, cell => NumberText.IsNumber(cell) || DateText.IsDate(cell) || TimeText.IsClock(cell));

    private static TableTop Stack(Preview preview, int top, int bottom)
    {
        var rows = preview.Cells[top..(bottom + 1)];
        int width = Math.Max(rows.Max(row => row.Length), preview.Counts[top..(bottom + 1)].Min());
        // pandas names the index in a row of its own, and the levels of the header in the cells above that.
        bool hasIndexRow = rows.Count > 2 && rows[^1].Length < rows[^2].Length && !rows[^1].Contains("");
        string[] index = hasIndexRow ? rows[^1] : [];
        string[][] levels = Spread(hasIndexRow ? rows[..^1] : rows, width);
        string[][] parts = Array.ConvertAll(Arrays.Indices(width), c => c < index.Length
            ? [index[c]]
            : levels.Select(level => level[c]).Where(cell => cell != "").Distinct().ToArray());
        string[] names = Array.ConvertAll(parts, cells => string.Join('_', cells));
        var header = new Header(preview.Source.Name, names, Array.ConvertAll(parts, Aliases)) { TakesNumbers = true };
        return new(preview.Source, header, preview.Lines[bottom], preview.Cells[(bottom + 1)..])
        {
            HasIndexRow = hasIndexRow,
        };
    }

    /// <summary>A merged cell has its text at the left, and holds for each column that has a name below it.</summary>
    private static string[][] Spread(List<string[]> rows, int width)
    {
        string[][] levels = [.. rows.Select(row => row.Concat(Enumerable.Repeat("", width - row.Length)).ToArray())];
        for (int r = levels.Length - 2; r >= 0; r--)
        {
            for (int c = 1; c < width; c++)
            {
                bool isMerged = levels[r][c] == "" && levels[r + 1][c] != "" && levels[r + 1][c - 1] != "";
                levels[r][c] = isMerged ? levels[r][c - 1] : levels[r][c];
            }
        }
        return levels;
    }

    private static string[] Aliases(string[] cells)
    {
        string[] bare = Array.ConvertAll(cells, Header.WithoutUnit);
        return [.. cells, .. bare, .. from one in bare from other in bare where one != other select $"{one}_{other}"];
    }
}
