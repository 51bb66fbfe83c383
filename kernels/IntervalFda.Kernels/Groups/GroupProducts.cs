using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// Adds some curves' share to the lower triangle of ZᵀZ and to CᵀZ, 4 × 4 entries a thread. The columns of [Z C] are
/// dealt into sets of four, and a thread multiplies two sets. Neighbouring threads so read neighbouring columns, which
/// lie in different banks.
/// </summary>
/// <param name="Rows">Rows of [Z C], column-major, and followed by zeros up to a multiple of 4.</param>
/// <param name="System">The sums so far.</param>
internal readonly record struct GroupProducts<T>(LaneMatrix<T> Rows, LaneMatrix<T> System) : IStage
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Sets * (Sets + 1) >> 1;

    private int Sets => Quad.Cover(Rows.Columns);

    public void Run(int item, int lane)
    {
        // Seen as points on a circle, each set is paired with those up to half a turn ahead.
        int ahead = item / Sets, left = item - ahead * Sets;
        int right = left + ahead < Sets ? left + ahead : left + ahead - Sets;
        LaneMatrix<T> rows = Rows.Lane(lane), system = System.Lane(lane);
        FourColumns<T> lefts = Set(rows, left), rights = Set(rows, right);
        Quad<T> first = default, second = default, third = default, fourth = default;
        for (int row = 0; row < rows.Rows; row += Quad.Length)
        {
            Tile a = Tile.Of(lefts, row), b = Tile.Of(rights, row);
            (first, second) = (b.AddDots(a.First, first), b.AddDots(a.Second, second));
            (third, fourth) = (b.AddDots(a.Third, third), b.AddDots(a.Fourth, fourth));
        }
        AddRow(system, left, right, ahead == 0, first);
        AddRow(system, left + Sets, right, ahead == 0, second);
        AddRow(system, left + 2 * Sets, right, ahead == 0, third);
        AddRow(system, left + 3 * Sets, right, ahead == 0, fourth);
    }

    /// <summary>Column i's products with a set. A set times itself gives each product twice.</summary>
    private void AddRow(LaneMatrix<T> system, int i, int set, bool isOwnSet, Quad<T> products)
    {
        int end = i >= Rows.Columns ? 0 : isOwnSet ? i + 1 : Rows.Columns;
        Add(system, i, set, end, products.A);
        Add(system, i, set + Sets, end, products.B);
        Add(system, i, set + 2 * Sets, end, products.C);
        Add(system, i, set + 3 * Sets, end, products.D);
    }

    private static void Add(LaneMatrix<T> system, int i, int j, int end, T product)
    {
        if (j < end & XMath.Min(i, j) < system.Columns)
        {
            system[XMath.Max(i, j), XMath.Min(i, j)] += product;
        }
    }

    /// <summary>Past the edge it repeats the last column.</summary>
    private FourColumns<T> Set(LaneMatrix<T> rows, int set)
    {
        int last = rows.Columns - 1;
        return new(
            rows.From(0, set), rows.From(0, XMath.Min(set + Sets, last)), rows.From(0, XMath.Min(set + 2 * Sets, last)),
            rows.From(0, XMath.Min(set + 3 * Sets, last)), RowStride: 1);
    }

    /// <summary>Four curves' entries in each of four columns.</summary>
    private readonly record struct Tile(Quad<T> First, Quad<T> Second, Quad<T> Third, Quad<T> Fourth)
    {
        public static Tile Of(FourColumns<T> set, int row) =>
            new(set.A.QuadAt(row), set.B.QuadAt(row), set.C.QuadAt(row), set.D.QuadAt(row));

        public Quad<T> AddDots(Quad<T> column, Quad<T> sums) => new(
            column.AddDot(First, sums.A), column.AddDot(Second, sums.B),
            column.AddDot(Third, sums.C), column.AddDot(Fourth, sums.D));
    }
}

/// <summary>Adds rows of [Z C], laid out as for <see cref="GroupProducts{T}"/>, to the sums of its columns.</summary>
internal readonly record struct GroupSums<T>(LaneMatrix<T> Rows, LaneMatrix<T> Sums) : IStage
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Rows.Columns;

    public void Run(int item, int lane)
    {
        ArrayView<T> column = Rows.Lane(lane).From(0, item);
        Quad<T> sums = default;
        for (int row = 0; row < Rows.Rows; row += Quad.Length)
        {
            sums = sums.Plus(T.One, column.QuadAt(row));
        }
        Sums.Lane(lane)[0, item] += sums.A + sums.B + sums.C + sums.D;
    }
}

/// <summary>
/// Takes the means out of ZᵀZ and CᵀZ, and adds the penalty, a row a thread. The centres are centred, so this cancels
/// little.
/// </summary>
internal readonly record struct CentredProducts<T>(
    LaneMatrix<T> Sums, int Curves, LaneMatrix<T> Penalty, LaneMatrix<T> Means, LaneMatrix<T> System) : IStage
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => System.Rows;

    public void Run(int item, int lane)
    {
        LaneMatrix<T> sums = Sums.Lane(lane), system = System.Lane(lane);
        T mean = sums[0, item] / Real.Of<T>(Curves);
        Means.Lane(lane)[0, item] = mean;
        for (int j = 0, end = XMath.Min(item + 1, system.Columns); j < end; j++)
        {
            system[item, j] += Penalty[item, j] - mean * sums[0, j];
        }
    }
}
