using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>
/// The covariance Sᵢ that the draws give each curve's row of Z. It is held as MᵀTᵢM, where M has the predictors' maps
/// on its diagonal and Tᵢ = Φᵀ diag(width² / 12) Φ. Few B-splines overlap, so Tᵢ has few entries that are not 0.
/// </summary>
internal sealed class DrawCovariances
{
    private readonly Matrix map;

    /// <summary>The places on and above the diagonal where some Tᵢ may not be 0.</summary>
    private readonly List<Place> places = [];

    /// <summary>A row for each curve, and a column for each place. Those on the diagonal are halved.</summary>
    private readonly PaddedMatrix entries;

    public DrawCovariances(DrawnVariable[] predictors)
    {
        var maps = new List<Matrix>();
        var overlaps = new List<Overlap[]>();
        foreach (DrawnVariable predictor in predictors)
        {
            var (ownMap, ownOverlaps) = Factor(predictor);
            int first = maps.Sum(earlier => earlier.RowCount);
            places.AddRange(ownOverlaps.Select(each => new Place(first + each.Place.Row, first + each.Place.Column)));
            maps.Add(ownMap);
            overlaps.Add(ownOverlaps);
        }
        map = Matrices.BlockDiagonal(maps);
        entries = new(predictors[0].Rows.Length, places.Count);
        for (int m = 0, column = 0; m < predictors.Length; column += overlaps[m++].Length)
        {
            Fill(predictors[m], overlaps[m], column);
        }
    }

    /// <summary>tr(HSᵢ) for each curve, where H is symmetric.</summary>
    public double[] Traces(Matrix h)
    {
        Matrix inner = ToBasis(h);
        double[] factors = [.. places.Select(place => 2 * inner.At(place.Row, place.Column))];
        return Array.ConvertAll(Arrays.Indices(entries.Rows), i => Spans.Dot(factors, entries.Row(i)));
    }

    /// <summary>Row i of the result is Sᵢ times row i of the matrix.</summary>
    public Matrix TimesRows(Matrix rows)
    {
        Matrix columns = rows.Times(map.Transpose()).Transpose(), products = Matrices.Zero(map.RowCount, rows.RowCount);
        for (int i = 0; i < entries.Rows; i++)
        {
            Span<double> t = entries.Row(i), x = columns.ColumnSpan(i), product = products.ColumnSpan(i);
            for (int e = 0; e < t.Length; e++)
            {
                var (a, b) = places[e];
                product[a] += t[e] * x[b];
                product[b] += t[e] * x[a];
            }
        }
        return products.Transpose().Times(map);
    }

    /// <summary>Σ weightᵢ × Sᵢ.</summary>
    public Matrix Sum(double[] weights)
    {
        var sums = new double[places.Count];
        for (int i = 0; i < entries.Rows; i++)
        {
            Spans.AddScaled(entries.Row(i), weights[i], sums);
        }
        Matrix upper = Matrices.Zero(map.RowCount, map.RowCount);
        foreach (var (place, sum) in places.Zip(sums))
        {
            upper.At(place.Row, place.Column, sum);
        }
        return FromBasis(upper + upper.Transpose());
    }

    /// <summary>Σ SᵢHSᵢ for a symmetric H, from the sums over the curves of each two entries' product.</summary>
    public Matrix SumOfSandwiches(Matrix h)
    {
        var products = new PaddedMatrix(places.Count, places.Count);
        products.AddSquare(entries, entries.Rows);
        Matrix inner = ToBasis(h), half = Matrices.Zero(map.RowCount, map.RowCount);
        for (int e = 0; e < places.Count; e++)
        {
            var (a, b) = places[e];
            Span<double> row = products.Row(e), innerA = inner.ColumnSpan(a), innerB = inner.ColumnSpan(b);
            Span<double> sumA = half.ColumnSpan(a), sumB = half.ColumnSpan(b);
            row[e] /= 2;
            for (int f = e; f < row.Length; f++)
            {
                var (c, d) = places[f];
                sumA[c] += row[f] * innerB[d];
                sumA[d] += row[f] * innerB[c];
                sumB[c] += row[f] * innerA[d];
                sumB[d] += row[f] * innerA[c];
            }
        }
        return FromBasis(half + half.Transpose());
    }

    /// <summary>
    /// The predictor's map and the overlaps of its basis. If those outnumber the points, as a Fourier basis's do, the
    /// points serve as the basis, and the whole projection as the map.
    /// </summary>
    private static (Matrix Map, Overlap[] Overlaps) Factor(DrawnVariable predictor)
    {
        if (predictor.WidthSums.Squares.All(sum => sum == 0))
        {
            return (predictor.Map, []);
        }
        Overlap[] overlaps = [.. Overlaps(predictor.Values).Take(predictor.Points)];
        return overlaps.Length < predictor.Points
            ? (predictor.Map, overlaps)
            : (predictor.Projection, [.. overlaps.Select((_, j) => new Overlap(new(j, j), j, [0.5]))]);
    }

    private static IEnumerable<Overlap> Overlaps(Matrix values)
    {
        double[][] columns = values.ToColumnArrays();
        int[] starts = Array.ConvertAll(columns, column => Math.Max(0, column.AsSpan().IndexOfAnyExcept(0.0)));
        int[] ends = Array.ConvertAll(columns, column => column.AsSpan().LastIndexOfAnyExcept(0.0) + 1);
        for (int a = 0; a < columns.Length; a++)
        {
            for (int b = a; b < columns.Length; b++)
            {
                int start = Math.Max(starts[a], starts[b]), end = Math.Min(ends[a], ends[b]);
                if (start < end)
                {
                    double share = a == b ? 0.5 : 1;
                    var products = columns[a][start..end].Zip(columns[b][start..end], (x, y) => share * x * y);
                    yield return new(new(a, b), start, [.. products]);
                }
            }
        }
    }

    private void Fill(DrawnVariable predictor, Overlap[] overlaps, int firstColumn)
    {
        var variances = new double[predictor.Points];
        for (int i = 0; i < entries.Rows && overlaps.Length > 0; i++)
        {
            predictor.Widths(i, variances);
            foreach (ref double each in variances.AsSpan())
            {
                each *= each * (1.0 / 12);
            }
            Span<double> row = entries.Row(i)[firstColumn..];
            for (int e = 0; e < overlaps.Length; e++)
            {
                row[e] = Spans.Dot(overlaps[e].Products, variances.AsSpan(overlaps[e].FirstPoint));
            }
        }
    }

    private Matrix ToBasis(Matrix symmetric)
    {
        Matrix transposed = map.Transpose();
        return symmetric.Times(transposed).Transpose().Times(transposed);
    }

    private Matrix FromBasis(Matrix symmetric) => symmetric.Times(map).Transpose().Times(map);

    private readonly record struct Place(int Row, int Column);

    /// <summary>The product of two basis functions, from the first point at which it may not be 0.</summary>
    private sealed record Overlap(Place Place, int FirstPoint, double[] Products);
}
