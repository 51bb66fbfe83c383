namespace IntervalFda.Gpu;

/// <summary>
/// A variable as both forms draw it. Its projection is the sum over its panels of each panel times that panel's map.
/// </summary>
internal sealed class DrawLayout<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly DrawnVariable variable;
    private readonly int blocks;

    /// <summary>It finds Φ's band, for any basis, and covers it with the longest panels that fit.</summary>
    public DrawLayout(DrawnVariable variable)
    {
        this.variable = variable;
        blocks = (variable.Points - 1) / Panel.PointsInBlock + 1;
        (int First, int End)[] bands = Array.ConvertAll(Arrays.Indices(blocks), UsedColumns);
        for (int first = 0, end = 1; first < blocks; first = end++)
        {
            int left = bands[first].First, abreast = (bands[first].End - left - 1) / Panel.Columns + 1;
            int right = left + abreast * Panel.Columns;
            while (end < blocks && bands[end].First >= left && bands[end].End <= right)
            {
                end++;
            }
            for (int column = left; column < right; column += Panel.Columns)
            {
                AddPanel(first, end, column);
            }
        }
    }

    public List<Panel> Panels { get; } = [];

    /// <summary>See <see cref="Intervals{T}.Values"/>.</summary>
    public List<Quad<T>> Values { get; } = [];

    /// <summary>8 × K for each panel.</summary>
    public List<Matrix> Maps { get; } = [];

    /// <summary>How many quads hold the widths of a pair of curves.</summary>
    public int QuadsOfPair => 2 * blocks * Panel.PointsInBlock / Quad.Length;

    /// <summary>See <see cref="Intervals{T}.Widths"/>.</summary>
    public Quad<T>[] Widths()
    {
        long tiles = (variable.Rows.Length - 1) / (2 * WidthTiles.Pairs) + 1;
        var widths = new Quad<T>[tiles * WidthTiles.Pairs * QuadsOfPair];
        var row = new double[blocks * Panel.PointsInBlock];
        T At(int j) => T.CreateTruncating(row[j] * Intervals<T>.Unit);
        for (int i = 0; i < variable.Rows.Length; i++)
        {
            variable.Widths(i, row.AsSpan(0, variable.Points));
            for (int quad = i % 2, j = 0; j < row.Length; quad += 2, j += Quad.Length)
            {
                widths[WidthTiles.Place(i / 2, quad, QuadsOfPair)] = new(At(j), At(j + 1), At(j + 2), At(j + 3));
            }
        }
        return widths;
    }

    private static double Entry(Matrix matrix, int row, int column) =>
        row < matrix.RowCount && column < matrix.ColumnCount ? matrix.At(row, column) : 0;

    /// <summary>The columns of Φ outside which a block's rows are 0.</summary>
    private (int First, int End) UsedColumns(int block)
    {
        var rows = Enumerable.Range(block * Panel.PointsInBlock, Panel.PointsInBlock);
        int[] used =
            Array.FindAll(Arrays.Indices(variable.Size), k => rows.Any(j => Entry(variable.Values, j, k) != 0));
        return used is [] ? (0, 1) : (used[0], used[^1] + 1);
    }

    private void AddPanel(int firstBlock, int endBlock, int column)
    {
        int firstPoint = firstBlock * Panel.PointsInBlock, points = (endBlock - firstBlock) * Panel.PointsInBlock;
        Matrix transposed =
            Matrices.Create(Panel.Columns, points, (k, j) => Entry(variable.Values, firstPoint + j, column + k));
        Panels.Add(new(firstBlock, endBlock, Values.Count));
        Values.AddRange(DeviceArrays.InQuads<T>(transposed));
        Maps.Add(Matrices.Create(Panel.Columns, variable.Size, (r, k) => Entry(variable.Map, column + r, k)));
    }
}
