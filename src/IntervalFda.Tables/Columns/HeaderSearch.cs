using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;

namespace IntervalFda.Tables.Columns;

/// <summary>Finds a table's separator and header: the row with most of the columns that are asked for.</summary>
/// <param name="keys">The columns of ids and times, and others that are no variables.</param>
/// <param name="variables">The variables.</param>
internal sealed class HeaderSearch(IReadOnlyList<string> keys, IReadOnlyList<TableVariable> variables)
{
    /// <summary>Each column that is found counts 2, and a row of the usual width 1 more.</summary>
    private int FullScore => 2 * (keys.Count + variables.Count);

    public TableTop Find(Source source)
    {
        if (AreNumbers() && Preview.ByShape(source) is var shaped &&
            NumberedTop.Find(shaped, [.. Columns()], names => Below(shaped, names)) is { } numbered)
        {
            return numbered;
        }
        var (preview, row) = FullScore == 0 ? LikeliestRow(source) : BestRow(source);
        return Below(preview, row);
    }

    /// <summary>The table whose header is this row, alone or with its neighbours.</summary>
    private TableTop Below(Preview preview, int row)
    {
        var single = TableTop.Below(preview, row);
        var stacks = StackedHeader.Around(preview, row);
        return stacks.Length == 0
            ? single
            : stacks.Prepend(single).MaxBy(top => Merit(top, ReferenceEquals(top, single)))!;
    }

    private IEnumerable<string> Columns() =>
        keys.Concat(variables.SelectMany(x => new[] { x.Lower ?? x.Name, x.Upper })).OfType<string>();

    /// <summary>Where nothing is asked for, the table alone must show whether it has a header.</summary>
    private bool AreNumbers() => Columns().All(name => Header.Position(name) >= 0);

    /// <summary>Several rows must find more than one does, or tell more columns apart. Then the lowest win.</summary>
    private (int Found, int Pairs, int Distinct, bool IsSingle, int Line) Merit(TableTop top, bool isSingle)
    {
        var header = top.Header;
        string[] names = Array.FindAll(header.Names, name => name != "");
        int distinct = names.Distinct().Count() - names.Length;
        var (found, pairs) = FullScore == 0
            ? (top.HasIndexRow ? 1 : 0, header.Pairs().Count())
            : (Found(header), variables.Count(x => x.Lower is null && header.HasPair(x.Name)));
        return (found, pairs, distinct, isSingle, top.Line);
    }

    private static (Preview, int Row) LikeliestRow(Source source)
    {
        var preview = Preview.ByShape(source);
        return (preview, preview.Run.NamesRow() ?? Math.Max(0, preview.FirstFullRow()));
    }

    private (Preview, int Row) BestRow(Source source)
    {
        (Preview? Preview, int Row, int Score) best = (null, 0, 1);
        foreach (var preview in Preview.Candidates(source))
        {
            foreach (var (row, cells) in preview.Cells.Index())
            {
                bool isFull = preview.IsFull(cells) && cells.Length > 1;
                int score = 2 * Found(new(source.Name, cells)) + (isFull ? 1 : 0);
                if (score > FullScore)
                {
                    // Prose or a small table above the header may have the same names.
                    int? lower = preview.Run.NamesRow();
                    bool isBetter = lower > row && 2 * Found(new(source.Name, preview.Cells[lower.Value])) == FullScore;
                    return (preview, isBetter ? lower!.Value : row);
                }
                best = score > best.Score ? (preview, row, score) : best;
            }
        }
        if (best.Preview is not null && best.Preview.IsFull(best.Preview.Cells[best.Row]))
        {
            return (best.Preview, best.Row);
        }
        var likeliest = Preview.ByShape(source);
        bool hasAll = best.Preview?.Source.Separator == likeliest.Source.Separator && best.Score >= FullScore;
        return (likeliest, hasAll && best.Preview is not null ? best.Row : Math.Max(0, likeliest.FirstFullRow()));
    }

    private int Found(Header header) => keys.Count(header.Has) + variables.Count(header.Has);
}
