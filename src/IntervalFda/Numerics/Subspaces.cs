namespace IntervalFda.Numerics;

/// <summary>The directions that some columns span.</summary>
internal static class Subspaces
{
    /// <summary>What is left of the columns outside some orthonormal ones.</summary>
    public static Matrix Beyond(this Matrix columns, Matrix span) => columns - span.Times(span.TransposeTimes(columns));

    /// <summary>At most so many orthonormal leading directions of columns whose size is about 1.</summary>
    public static Matrix Leading(
        this Matrix columns, int most, double tolerance = GeneralisedInverse.RelativeTolerance)
    {
        if (columns.ColumnCount == 0)
        {
            return columns;
        }
        var inverse = new GeneralisedInverse(columns.TransposeTimes(columns), tolerance);
        int rank = Math.Min(inverse.Rank, inverse.Eigenvalues.Count(value => value > tolerance));
        return columns.Times(inverse.Whitener.First(Math.Clamp(most, 0, rank)));
    }

    /// <summary>The first few columns, which may be none.</summary>
    public static Matrix First(this Matrix columns, int count) => Matrices.Create(columns.RowCount, count, columns.At);

    /// <summary>How many independent directions of equal variance the rows are worth: at least 1.</summary>
    public static double Dimensions(this Matrix rows)
    {
        double total = rows.SquaredNorm();
        return total > 0 ? 1 / (rows.TransposeTimes(rows) / total).SquaredNorm() : 1;
    }
}
