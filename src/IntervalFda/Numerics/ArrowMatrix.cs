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

    public void Add(ArrowMatrix other)
    {
        for (int b = 0; b < blocks; b++)
        {
            Spans.AddScaled(other.Blocks[b].Flat, 1, Blocks[b].Flat);
        }
        Spans.AddScaled(other.Shared.Flat, 1, Shared.Flat);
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
    public void Factor(ArrowMatrix source, double[] diagonal)
    {
        for (int b = 0; b < blocks; b++)
        {
            Blocks[b].CopyUpper(source.Blocks[b]);
        }
        Shared.CopyUpper(source.Shared);
        for (int row = 0; row < diagonal.Length; row++)
        {
            Own(row)[0] += diagonal[row];
        }
        foreach (var block in Blocks)
        {
            block.Factor(blockSize);
            Shared.SubtractSquare(block, blockSize);
        }
        Shared.Factor(diagonal.Length - FirstShared);
    }

    /// <summary>Of a factor with this many unknowns: the solution, with 0 for the rows that took no part.</summary>
    public double[] Solve(double[] right, int unknowns)
    {
        double[] x = [.. right];
        SubstituteForward(x, 0, unknowns);
        for (int row = unknowns - 1; row >= 0; row--)
        {
            x[row] = (x[row] - DotAfter(row, x)) / Diagonal(row);
        }
        return x;
    }

    /// <summary>Of a factor with this many unknowns: one diagonal entry of the inverse of what was factored.</summary>
    public double InverseDiagonal(int row, int unknowns)
    {
        var x = new double[Size];
        x[row] = 1;
        SubstituteForward(x, row, unknowns);
        return Spans.Dot(x.AsSpan(row), x.AsSpan(row));
    }

    private void SubstituteForward(double[] x, int from, int unknowns)
    {
        for (int row = from; row < unknowns; row++)
        {
            if (x[row] != 0)
            {
                x[row] /= Diagonal(row);
                AddAfter(row, -x[row], x);
            }
        }
        x.AsSpan(unknowns).Clear();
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
