using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Terms;

/// <summary>
/// Sums the normal equations of each fold, a few rows at a time. A row has its block's own columns, the shared ones,
/// and the centre and half-range to explain.
/// </summary>
internal sealed class MomentSums(int folds, int blocks, int ownColumns, int sharedColumns)
{
    private const int RowsAtOnce = 128;

    private readonly ArrowMatrix[] sums = Array.ConvertAll(
        Arrays.Indices(folds), _ => new ArrowMatrix(ownColumns > 0 ? blocks : 0, ownColumns, sharedColumns + 2));

    private readonly PaddedMatrix rows = new(RowsAtOnce, ownColumns + sharedColumns + 2);
    private readonly PaddedMatrix sharedRows = new(RowsAtOnce, sharedColumns + 2);
    private (int Fold, int Block) place;
    private int count;

    /// <summary>A row for the caller to fill before it asks for the next.</summary>
    public Span<double> NextRow(int fold, int block)
    {
        if (count == RowsAtOnce || place != (fold, block))
        {
            Flush();
        }
        place = (fold, block);
        return rows.Row(count++);
    }

    public ArrowMatrix[] Finish()
    {
        Flush();
        return sums;
    }

    private void Flush()
    {
        if (count == 0)
        {
            return;
        }
        for (int n = 0; n < count; n++)
        {
            rows.Row(n)[ownColumns..].CopyTo(sharedRows.Row(n));
        }
        sums[place.Fold].Shared.AddSquare(sharedRows, count);
        if (ownColumns > 0)
        {
            sums[place.Fold].Blocks[place.Block].AddProduct(rows, rows, 0, count);
        }
        count = 0;
    }
}
