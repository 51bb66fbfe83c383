namespace IntervalFda.Numerics;

/// <summary>
/// A symmetric matrix of equal blocks that touch only themselves and a shared last block, as the columns of a factor's
/// levels do. Its cost grows with the number of blocks, not with their cube. Only the upper triangle is kept.
/// </summary>
internal sealed class ArrowMatrix(int blocks, int blockSize, int sharedSize)
{
    /// <summary>The rows of each block: its own columns, and then the shared ones.</summary>
    public PaddedMatrix[] Blocks { get; } =
        Array.ConvertAll(Arrays.Indices(blocks), _ => new PaddedMatrix(blockSize, blockSize + sharedSize));

    public PaddedMatrix Shared { get; } = new(sharedSize, sharedSize);

    public int Size => FirstShared + sharedSize;

    private int FirstShared => blocks * blockSize;

    public ArrowMatrix Empty() => new(blocks, blockSize, sharedSize);

    public double Diagonal(int row) => Own(row)[0];

    /// <summary>Of one or more matrices of the same shape.</summary>
    public static ArrowMatrix Sum(ArrowMatrix[] terms)
    {
        var sum = terms[0].Empty();
        foreach (var term in terms)
        {
            foreach (var (from, to) in term.Blocks.Append(term.Shared).Zip(sum.Blocks.Append(sum.Shared)))
            {
                Spans.AddScaled(from.Flat, 1, to.Flat);
            }
        }
        return sum;
    }

    public double[] Times(double[] vector)
    {
        var product = new double[Size];
        for (int row = 0; row < Size; row++)
        {
            product[row] += Diagonal(row) * vector[row] + DotAfter(row, vector);
            AddAfter(row, vector[row], product);
        }
        return product;
    }

    /// <summary>
    /// Becomes the Cholesky factor of another matrix plus a diagonal. Rows past the diagonal's length take no part.
    /// </summary>
    /// <param name="source">The matrix.</param>
    /// <param name="diagonal">What is added to it.</param>
    /// <param name="others">What <see cref="Eliminate"/> left of further blocks, if there are any.</param>
    public void Factor(ArrowMatrix source, double[] diagonal, PaddedMatrix? others = null)
    {
        Eliminate(source, diagonal);
        if (others is not null)
        {
            Spans.AddScaled(others.Flat, 1, Shared.Flat);
        }
        for (int row = FirstShared; row < diagonal.Length; row++)
        {
            Own(row)[0] += diagonal[row];
        }
        Shared.Factor(diagonal.Length - FirstShared);
    }

    /// <summary>Factors the blocks, and leaves their Schur complement as the shared one.</summary>
    public void Eliminate(ArrowMatrix source, double[] diagonal)
    {
        FactorBlocks(source, diagonal);
        Shared.CopyUpper(source.Shared);
        Array.ForEach(Blocks, block => Shared.SubtractSquare(block, blockSize));
    }

    /// <summary>The part of <see cref="Factor"/> that leaves the shared block alone.</summary>
    public void FactorBlocks(ArrowMatrix source, double[] diagonal)
    {
        foreach (var (b, block) in Blocks.Index())
        {
            block.CopyUpper(source.Blocks[b]);
            for (int row = 0; row < blockSize; row++)
            {
                block.Row(row)[row] += diagonal[b * blockSize + row];
            }
            block.Factor(blockSize);
        }
    }

    /// <summary>Of a factor with this many unknowns: the solution, with 0 for the rows that took no part.</summary>
    public double[] Solve(double[] right, int unknowns)
    {
        double[] x = [.. right];
        for (int row = 0; row < unknowns; row++)
        {
            x[row] /= Diagonal(row);
            AddAfter(row, -x[row], x);
        }
        x.AsSpan(unknowns).Clear();
        SubstituteBack(x, unknowns);
        return x;
    }

    /// <summary>The same, where the right side is a column that took no part. That row of the solution is −1.</summary>
    public double[] Regress(int column, int unknowns)
    {
        var x = new double[Size];
        x[column] = -1;
        SubstituteBack(x, unknowns);
        return x;
    }

    /// <summary>Gives a result of <see cref="Regress"/> the entries of these blocks, in place of its own.</summary>
    public void SolveBlocks(double[] x)
    {
        x.AsSpan(0, FirstShared).Clear();
        SubstituteBack(x, FirstShared);
    }

    /// <summary>Of a factor with this many unknowns: the inverse of its shared block.</summary>
    public PaddedMatrix InverseOfShared(int unknowns)
    {
        var inverse = new PaddedMatrix(unknowns - FirstShared, unknowns - FirstShared);
        for (int row = 0; row < inverse.Rows; row++)
        {
            InverseRow(Shared, row, inverse.Rows, inverse.Row(row));
        }
        return inverse;
    }

    /// <summary>The diagonal of the inverse of what was factored: the squared rows of the factor's inverse.</summary>
    public double[] InverseDiagonal(PaddedMatrix inverseOfShared)
    {
        int shared = inverseOfShared.Rows;
        double[] diagonal = new double[FirstShared + shared], x = new double[blockSize + shared];
        PaddedMatrix borders = new(shared, blockSize), rows = new(blockSize, shared);
        foreach (var (b, block) in Blocks.Index())
        {
            var own = diagonal.AsSpan(b * blockSize, blockSize);
            for (int row = 0; row < blockSize; row++)
            {
                InverseRow(block, row, blockSize, x);
                own[row] = Spans.Dot(x.AsSpan(0, blockSize), x);
                for (int k = 0; k < shared; k++)
                {
                    borders.Row(k)[row] = x[blockSize + k];
                }
            }
            rows.Flat.Clear();
            rows.AddProduct(borders, inverseOfShared, 0, shared);
            for (int row = 0; row < blockSize; row++)
            {
                own[row] += Spans.Dot(rows.Row(row), rows.Row(row));
            }
        }
        for (int row = 0; row < shared; row++)
        {
            diagonal[FirstShared + row] = Spans.Dot(inverseOfShared.Row(row), inverseOfShared.Row(row));
        }
        return diagonal;
    }

    /// <summary>Forward substitution of a unit vector through a factor's first rows.</summary>
    private static void InverseRow(PaddedMatrix factor, int first, int rows, Span<double> x)
    {
        x.Clear();
        x[first] = 1;
        for (int row = first; row < rows; row++)
        {
            x[row] /= factor.Row(row)[row];
            Spans.AddScaled(factor.Row(row)[(row + 1)..x.Length], -x[row], x[(row + 1)..]);
        }
    }

    private void SubstituteBack(double[] x, int rows)
    {
        for (int row = rows - 1; row >= 0; row--)
        {
            x[row] = (x[row] - DotAfter(row, x)) / Diagonal(row);
        }
    }

    /// <summary>A row within its own block, from the diagonal on.</summary>
    private Span<double> Own(int row) => row < FirstShared
        ? Blocks[row / blockSize].Row(row % blockSize)[(row % blockSize)..blockSize]
        : Shared.Row(row - FirstShared)[(row - FirstShared)..];

    /// <summary>A block's row in the shared columns.</summary>
    private Span<double> Border(int row) =>
        row < FirstShared ? Blocks[row / blockSize].Row(row % blockSize)[blockSize..] : [];

    private double DotAfter(int row, double[] x) =>
        Spans.Dot(Own(row)[1..], x.AsSpan(row + 1)) + Spans.Dot(Border(row), x.AsSpan(FirstShared));

    private void AddAfter(int row, double factor, double[] x)
    {
        Spans.AddScaled(Own(row)[1..], factor, x.AsSpan(row + 1));
        Spans.AddScaled(Border(row), factor, x.AsSpan(FirstShared));
    }
}
