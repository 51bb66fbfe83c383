using IntervalFda.Tables.Layout;
using IntervalFda.Tables.Sources;

namespace IntervalFda.Tables.Columns;

/// <summary>Finds a table's separator and header: the row with most of the columns that are asked for.</summary>
/// <param name="keys">The columns of ids and times.</param>
/// <param name="variables">The variables.</param>
internal sealed class HeaderSearch(IReadOnlyList<string> keys, IReadOnlyList<TableVariable> variables)
{
    /// <summary>Each column that is found counts 2, and a row of the usual width 1 more.</summary>
    private int FullScore => 2 * (keys.Count + variables.Count);

    public TableTop Find(Source source)
    {
        var (preview, row) = BestRow(source);
        return TableTop.Below(preview, row);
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
                    return (preview, row);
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
