using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// X = A⁺R for a symmetric A a lane. Where A − τI has an LDLᵀ factorisation with positive pivots, and τ is at least the
/// cutoff of the rank rule, no eigenvalue is dropped and elimination gives the answer. The other lanes are decomposed.
/// </summary>
internal sealed unsafe class SolverWide<T>(int order, int size, RankRule rule, Arena arena)
    where T : unmanaged, ILanes<T>
{
    /// <summary>DLᵀ from the diagonal on, −L before it, and then the right-hand sides as they are eliminated.</summary>
    private readonly View<T> work = arena.Take<T>(order, order + size);

    /// <summary>−1 / pivot.</summary>
    private readonly T* inverses = arena.Take<T>(order + Tiles.Rows);

    /// <summary>Floats cannot tell an eigenvalue at the cutoff from zero, so they have none.</summary>
    private readonly EigenWide<T>? eigen =
        sizeof(T) == T.Count * sizeof(double) ? new(order, size, rule.Relative, arena) : null;

    /// <summary>[A R], for the caller to fill from the diagonal on.</summary>
    public View<T> System { get; } = arena.Take<T>(order, order + size);

    public View<T> Solution => work.From(0, order);

    /// <summary>
    /// Solves the first few lanes, and gives their lowest rank. Lanes of floats give <see cref="RankRule.Unproven"/>,
    /// and no solution, unless all are proved.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Solve(int lanes)
    {
        // No eigenvalue exceeds the Frobenius norm.
        T norm = Norm(), tau = T.All(rule.Relative) * norm + T.All(rule.Absolute);
        Eliminate(tau, order);
        T proven = T.All(1);
        for (int i = 0; i < order; i++)
        {
            proven = T.IfAbove(work[i, i], tau, proven, default);
        }
        bool areAllProven = !T.AnyAbove(T.All(1), proven);
        if (!areAllProven && eigen is null)
        {
            return RankRule.Unproven;
        }
        if (T.AnyAbove(proven, default))
        {
            Eliminate(default, order + size);
            Substitute();
        }
        return areAllProven ? order : SolveUnproven(eigen!, proven, norm, lanes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Norm()
    {
        T squares = default;
        for (int i = 0; i < order; i++)
        {
            T* row = System.Row(i);
            T beside = default;
            for (nint j = i + 1; j < order; j++)
            {
                T.AddProduct(ref beside, row[j], row[j]);
            }
            squares += row[i] * row[i] + beside + beside;
        }
        return T.Sqrt(squares);
    }

    /// <summary>Gaussian elimination on the first columns of [A − τI  R], a tile's three rows at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(T tau, int columns)
    {
        nint down = work.Down;
        for (int top = 0; top < order; top += Tiles.Rows)
        {
            int bottom = Math.Min(top + Tiles.Rows, order);
            Tiles.Multiply(
                work.From(top, 0), work.From(0, top), Tiles.Rows, top, columns - top, Update.Set, work.From(top, top));
            T* x = work.Row(top), y = x + down, z = y + down;
            T* a = System.Row(top), b = a + System.Down, c = b + System.Down;

            // The tile's own triangle gives its multipliers. Nothing reads the rows that overhang the system.
            x[top] += a[top];
            T first = x[top], x1 = x[top + 1] + a[top + 1], x2 = x[top + 2] + a[top + 2];
            T second = y[top + 1] + b[top + 1], y2 = y[top + 2] + b[top + 2], third = z[top + 2] + c[top + 2];
            T u = T.All(-1) / (first - tau), yx = x1 * u, zx = x2 * u;
            T.AddProduct(ref second, x1, yx);
            T.AddProduct(ref y2, x2, yx);
            T.AddProduct(ref third, x2, zx);
            T v = T.All(-1) / (second - tau), zy = y2 * v;
            T.AddProduct(ref third, y2, zy);
            T w = T.All(-1) / (third - tau);
            inverses[top] = u;
            inverses[top + 1] = v;
            inverses[top + 2] = w;

            for (nint j = top + 1; j < columns; j++)
            {
                T p = x[j] + a[j], q = y[j] + b[j], r = z[j] + c[j];
                T.AddProduct(ref q, p, yx);
                T.AddProduct(ref r, p, zx);
                T.AddProduct(ref r, q, zy);
                x[j] = p;
                y[j] = q;
                z[j] = r;
                if (j >= bottom && j < order)
                {
                    T* below = work.Row(j) + top;
                    below[0] = p * u;
                    below[1] = q * v;
                    below[2] = r * w;
                }
            }
        }
    }

    /// <summary>Back substitution, which turns the eliminated right-hand sides into the solution.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Substitute()
    {
        View<T> x = Solution;
        for (int top = (order - 1) / Tiles.Rows * Tiles.Rows; top >= 0; top -= Tiles.Rows)
        {
            int bottom = Math.Min(top + Tiles.Rows, order);
            Tiles.Multiply(work.From(top, bottom), x.From(bottom, 0), Tiles.Rows, order - bottom, size, Update.Subtract,
                x.From(top, 0));
            for (int i = bottom - 1; i >= top; i--)
            {
                T* row = x.Row(i);
                for (int k = i + 1; k < bottom; k++)
                {
                    Tiles.AddScaled(x.Row(k), default(T) - work[i, k], size, row);
                }
                T inverse = default(T) - inverses[i];
                for (nint j = 0; j < size; j++)
                {
                    row[j] *= inverse;
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int SolveUnproven(EigenWide<T> eigen, T proven, T norm, int lanes)
    {
        bool isSolved = eigen.Solve(System, norm, out T ranks) && double.IsFinite(T.Sum(norm));
        View<T> x = Solution, decomposed = eigen.Solution;
        for (int i = 0; i < order; i++)
        {
            for (int k = 0; k < size; k++)
            {
                x[i, k] = T.IfAbove(proven, default, x[i, k], decomposed[i, k]);
            }
        }
        ranks = T.IfAbove(proven, default, T.All(order), ranks);
        int lowest = order;
        for (int lane = 0; lane < lanes; lane++)
        {
            lowest = Math.Min(lowest, isSolved ? (int)((double*)&ranks)[lane] : Decompose(lane));
        }
        return lowest;
    }

    /// <summary>
    /// The last resort: solves one lane with MathNet, which also reports an overflow, and gives its rank.
    /// </summary>
    private int Decompose(int lane)
    {
        View<double> Lane(View<T> view) => new((double*)view.Start + lane, view.Down * T.Count, T.Count);
        View<double> system = Lane(System), solution = Lane(Solution);
        Matrix normal = Matrices.Create(order, order, (i, j) => system[Math.Min(i, j), Math.Max(i, j)]);
        var inverse = new GeneralisedInverse(normal, rule.Relative);
        Matrix x = inverse.Times(Matrices.Create(order, size, (i, k) => system[i, order + k]));
        for (int i = 0; i < order; i++)
        {
            for (int k = 0; k < size; k++)
            {
                solution[i, k] = x.At(i, k);
            }
        }
        return inverse.Rank;
    }
}
