using System.Runtime.CompilerServices;

namespace IntervalFda;

/// <summary>
/// X = A⁺R for a symmetric A a lane. Where A − τI has an LDLᵀ factorisation with positive pivots, and τ is at least the
/// cutoff of the rank rule, no eigenvalue is dropped and elimination gives the answer. The other lanes are decomposed.
/// </summary>
internal sealed unsafe class SolverWide<T>(int order, int size, double tolerance, Arena arena)
    where T : unmanaged, ILanes<T>
{
    /// <summary>DLᵀ from the diagonal on, −L before it, and then the right-hand sides as they are eliminated.</summary>
    private readonly View<T> work = arena.Take<T>(order, order + size);
    private readonly T* inverses = arena.Take<T>(order);
    private readonly T* shift = arena.Take<T>(1);

    /// <summary>[A R], for the caller to fill from the diagonal on.</summary>
    public View<T> System { get; } = arena.Take<T>(order, order + size);

    public View<T> Solution => work.From(0, order);

    /// <summary>Solves the first few lanes, and gives their lowest rank.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Solve(int lanes)
    {
        SetCutoffBounds();
        Eliminate(*shift, order);
        int unproven = 0, all = (1 << lanes) - 1, rank = order;
        for (int i = 0; i < order; i++)
        {
            for (int lane = 0; lane < lanes; lane++)
            {
                double inverse = ((double*)(inverses + i))[lane];
                unproven |= inverse is > 0 and < double.PositiveInfinity ? 0 : 1 << lane;
            }
        }
        if (unproven != all)
        {
            Eliminate(default, order + size);
            Substitute();
        }
        for (int lane = 0; lane < lanes; lane++)
        {
            if ((unproven >> lane & 1) != 0)
            {
                rank = Math.Min(rank, Decompose(lane));
            }
        }
        return rank;
    }

    /// <summary>τ, from the Frobenius norm, which no eigenvalue exceeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetCutoffBounds()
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
        *shift = squares;
        foreach (ref double bound in new Span<double>(shift, T.Count))
        {
            bound = Math.Max(tolerance * Math.Sqrt(bound), GeneralisedInverse.AbsoluteTolerance);
        }
    }

    /// <summary>Gaussian elimination on the first columns of [A − τI  R], a tile of rows at a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(T tau, int columns)
    {
        for (int top = 0; top < order; top += Tiles.Rows)
        {
            int bottom = Math.Min(top + Tiles.Rows, order);
            Tiles.Multiply(work.From(top, 0), work.From(0, top), Tiles.Rows, top, columns - top, Update.Set, work.From(top, top));
            for (int i = top; i < bottom; i++)
            {
                T* row = work.Row(i), given = System.Row(i);
                for (nint j = i; j < columns; j++)
                {
                    row[j] += given[j];
                }
                for (int k = top; k < i; k++)
                {
                    T* above = work.Row(k) + i;
                    Tiles.AddScaled(above, default(T) - *above * inverses[k], columns - i, row + i);
                }
                T inverse = inverses[i] = T.All(1) / (row[i] - tau);
                T* below = work.Row(bottom) + i;
                for (nint j = bottom; j < order; j++, below += work.Down)
                {
                    *below = default(T) - row[j] * inverse;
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
            Tiles.Multiply(work.From(top, bottom), x.From(bottom, 0), Tiles.Rows, order - bottom, size, Update.Subtract, x.From(top, 0));
            for (int i = bottom - 1; i >= top; i--)
            {
                T* row = x.Row(i);
                for (int k = i + 1; k < bottom; k++)
                {
                    Tiles.AddScaled(x.Row(k), default(T) - work[i, k], size, row);
                }
                T inverse = inverses[i];
                for (nint j = 0; j < size; j++)
                {
                    row[j] *= inverse;
                }
            }
        }
    }

    /// <summary>Solves one lane by its generalised inverse, and gives its rank.</summary>
    private int Decompose(int lane)
    {
        View<double> Lane(View<T> view) => new((double*)view.Start + lane, view.Down * T.Count, T.Count);
        View<double> system = Lane(System), solution = Lane(Solution);
        Matrix normal = Matrices.Create(order, order, (i, j) => system[Math.Min(i, j), Math.Max(i, j)]);
        var inverse = new GeneralisedInverse(normal, tolerance);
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
