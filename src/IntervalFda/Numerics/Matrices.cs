using MathNet.Numerics.LinearAlgebra.Double;

namespace IntervalFda.Numerics;

/// <summary>What regression needs of a matrix and MathNet lacks. A mean is a matrix of one row.</summary>
internal static class Matrices
{
    public static Matrix Zero(int rows, int columns) => new DenseMatrix(rows, columns);

    public static Matrix Identity(int size) => DenseMatrix.CreateIdentity(size);

    public static Matrix Create(int rows, int columns, Func<int, int, double> value) =>
        DenseMatrix.Create(rows, columns, value);

    public static Matrix FromRowMajor(ReadOnlySpan<double> values, int rows, int columns) =>
        new DenseMatrix(columns, rows, values[..(rows * columns)].ToArray()).Transpose();

    /// <summary>The matrix's own storage, column after column.</summary>
    public static Span<double> Flat(this Matrix matrix) => ((DenseMatrix)matrix).Values;

    public static Span<double> ColumnSpan(this Matrix matrix, int column) =>
        matrix.Flat().Slice(column * matrix.RowCount, matrix.RowCount);

    public static Matrix SideBySide(IReadOnlyList<Matrix> blocks)
    {
        var result = Zero(blocks[0].RowCount, blocks.Sum(block => block.ColumnCount));
        var rest = result.Flat();
        foreach (var block in blocks)
        {
            block.Flat().CopyTo(rest);
            rest = rest[block.Flat().Length..];
        }
        return result;
    }

    public static Matrix BlockDiagonal(IReadOnlyList<Matrix> blocks) =>
        blocks.Aggregate((first, second) => first.DiagonalStack(second));

    public static Matrix Rows(this Matrix matrix, IReadOnlyList<int> rows) =>
        Create(rows.Count, matrix.ColumnCount, (i, j) => matrix.At(rows[i], j));

    public static Matrix Columns(this Matrix matrix, int first, int count) =>
        matrix.SubMatrix(0, matrix.RowCount, first, count);

    /// <summary>The mean row, with the rows weighted if weights are given.</summary>
    public static Matrix Mean(this Matrix matrix, double[]? weights = null)
    {
        if (weights is null)
        {
            weights = new double[matrix.RowCount];
            weights.AsSpan().Fill(1);
        }
        double total = weights.Sum();
        return Create(1, matrix.ColumnCount, (_, j) => Spans.Dot(matrix.ColumnSpan(j), weights) / total);
    }

    public static Matrix Centred(this Matrix matrix) => matrix.MinusRow(matrix.Mean());

    public static Matrix MinusRow(this Matrix matrix, Matrix row) => matrix.PlusRow(row * -1);

    public static Matrix PlusRow(this Matrix matrix, Matrix row)
    {
        var result = matrix.Clone();
        for (int j = 0; j < result.ColumnCount; j++)
        {
            double shift = row.At(0, j);
            foreach (ref double value in result.ColumnSpan(j))
            {
                value += shift;
            }
        }
        return result;
    }

    public static Matrix ScaleRows(this Matrix matrix, double[] factors)
    {
        var result = matrix.Clone();
        for (int j = 0; j < result.ColumnCount; j++)
        {
            var column = result.ColumnSpan(j);
            for (int i = 0; i < column.Length; i++)
            {
                column[i] *= factors[i];
            }
        }
        return result;
    }

    public static Matrix ScaleColumns(this Matrix matrix, double[] factors) =>
        Create(matrix.RowCount, matrix.ColumnCount, (i, j) => matrix.At(i, j) * factors[j]);

    public static double LargestMagnitude(this Matrix matrix) => Spans.Largest(matrix.Flat());

    /// <summary>For each row i, Σⱼ left[i, j] × right[i, j] × weights[j].</summary>
    public static double[] RowDots(this Matrix left, Matrix right, double[]? weights = null)
    {
        var sums = new double[left.RowCount];
        for (int j = 0; j < left.ColumnCount; j++)
        {
            Span<double> x = left.ColumnSpan(j), y = right.ColumnSpan(j);
            double weight = weights?[j] ?? 1;
            for (int i = 0; i < sums.Length; i++)
            {
                sums[i] += x[i] * y[i] * weight;
            }
        }
        return sums;
    }

    public static double SquaredNorm(this Matrix matrix) => Spans.Dot(matrix.Flat(), matrix.Flat());

    /// <summary>
    /// left × right on the calling thread. MathNet's product starts threads of its own, which fight the splits and
    /// resamples that already fill the cores.
    /// </summary>
    public static Matrix Times(this Matrix left, Matrix right)
    {
        var result = Zero(left.RowCount, right.ColumnCount);
        for (int j = 0; j < right.ColumnCount; j++)
        {
            Span<double> factors = right.ColumnSpan(j), sum = result.ColumnSpan(j);
            for (int k = 0; k < factors.Length; k++)
            {
                if (factors[k] != 0)
                {
                    Spans.AddScaled(left.ColumnSpan(k), factors[k], sum);
                }
            }
        }
        return result;
    }

    /// <summary>leftᵀ × right on the calling thread.</summary>
    public static Matrix TransposeTimes(this Matrix left, Matrix right) =>
        Create(left.ColumnCount, right.ColumnCount, (i, j) => Spans.Dot(left.ColumnSpan(i), right.ColumnSpan(j)));

    /// <summary>curves × map, which takes N × J values to N × K coefficients.</summary>
    public static Matrix Times(this double[,] curves, Matrix map)
    {
        var result = Zero(curves.GetLength(0), map.ColumnCount);
        for (int i = 0; i < result.RowCount; i++)
        {
            for (int k = 0; k < map.ColumnCount; k++)
            {
                result.At(i, k, Spans.Dot(curves.Row(i), map.ColumnSpan(k)));
            }
        }
        return result;
    }

    /// <summary>coefficients × Φᵀ, which takes N × K coefficients to N × J values.</summary>
    public static double[,] ToCurves(this Matrix coefficients, Matrix values)
    {
        var curves = new double[coefficients.RowCount, values.RowCount];
        for (int i = 0; i < coefficients.RowCount; i++)
        {
            for (int k = 0; k < values.ColumnCount; k++)
            {
                Spans.AddScaled(values.ColumnSpan(k), coefficients.At(i, k), curves.Row(i));
            }
        }
        return curves;
    }

    /// <summary>Entry by entry.</summary>
    public static Matrix Average(Matrix[] matrices) => matrices.Aggregate((sum, next) => sum + next) / matrices.Length;
}
