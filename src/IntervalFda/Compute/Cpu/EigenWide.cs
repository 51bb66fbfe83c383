using System.Runtime.CompilerServices;
using IntervalFda.Compute.Cpu.Simd;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Cpu;

/// <summary>
/// <see cref="GeneralisedInverse"/> for a symmetric matrix a lane: A = WᵀΛW by Householder's reduction to a tridiagonal
/// matrix and the QL iteration. Its shifts are explicit, so a sweep passes through a zero beside the diagonal, and all
/// lanes can take the same steps wherever their matrices split.
/// </summary>
internal sealed unsafe class EigenWide<T>(int order, int size, double tolerance, Arena arena)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The square of an entry that is lost in the rounding of a matrix of norm 1.</summary>
    private const double Negligible = 1e-32;

    /// <summary>A square well clear of underflow.</summary>
    private const double Tiny = 1e-200;

    /// <summary>For one eigenvalue, which as a rule takes two or three.</summary>
    private const int MostSweeps = 50;

    private readonly View<T> a = arena.Take<T>(order, order), w = arena.Take<T>(order, order);
    private readonly View<T> rotated = arena.Take<T>(order, size);

    /// <summary>The tridiagonal matrix, and a row to work in.</summary>
    private readonly T* diagonal = arena.Take<T>(order), beside = arena.Take<T>(order), q = arena.Take<T>(order);

    public View<T> Solution { get; } = arena.Take<T>(order, size);

    /// <summary>
    /// Solves [A R], given from the diagonal on, and counts the ranks. False if a lane did not converge.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Solve(in View<T> system, T norm, out T ranks)
    {
        T one = T.All(1), scale = T.IfAbove(norm, T.All(Tiny), one / norm, one), largest = default;
        ranks = default;
        for (int i = 0; i < order; i++)
        {
            for (int j = i; j < order; j++)
            {
                a[i, j] = a[j, i] = system[i, j] * scale;
                w[i, j] = w[j, i] = T.All(i == j ? 1 : 0);
            }
        }
        for (int k = 0; k < order; k++)
        {
            Reflect(k);
        }
        for (int k = 0; k < order; k++)
        {
            for (int sweeps = 0; k < order - 1 && T.AnyAbove(beside[k] * beside[k], T.All(Negligible)); sweeps++)
            {
                if (sweeps == MostSweeps)
                {
                    return false;
                }
                Sweep(k);
            }
            largest = T.IfAbove(diagonal[k], largest, diagonal[k], largest);
        }

        T relative = T.All(tolerance) * largest, absolute = T.All(GeneralisedInverse.AbsoluteTolerance) * scale;
        T cutoff = T.IfAbove(relative, absolute, relative, absolute);
        Tiles.Multiply(w, system.From(0, order), order, order, size, Update.Set, rotated);
        for (int i = 0; i < order; i++)
        {
            T inverse = T.IfAbove(diagonal[i], cutoff, scale / diagonal[i], default);
            ranks += T.IfAbove(diagonal[i], cutoff, one, default);
            for (int k = 0; k < size; k++)
            {
                rotated[i, k] *= inverse;
            }
        }
        Tiles.Multiply(w.Transposed, rotated, order, order, size, Update.Set, Solution);
        return true;
    }

    /// <summary>
    /// Clears row k past the entry beside the diagonal with H = I − βvvᵀ: A becomes HAH, and W becomes HW.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reflect(int k)
    {
        diagonal[k] = a[k, k];
        int count = order - k - 1;
        if (count == 0)
        {
            return;
        }
        View<T> rest = a.From(k + 1, k + 1), rows = w.From(k + 1, 0);
        T* v = a.Row(k) + k + 1;
        T zero = default, squares = Dot(v, v, count), length = T.Sqrt(squares);
        length = T.IfAbove(v[0], zero, length, zero - length);
        beside[k] = zero - length;
        v[0] += length;
        T beta = T.IfAbove(squares, T.All(Tiny), T.All(1) / (length * v[0]), zero);

        Combine(rest, v, beta, count, count);
        Tiles.AddScaled(v, T.All(-0.5) * beta * Dot(v, q, count), count, q);
        for (int i = 0; i < count; i++)
        {
            Tiles.AddScaled(q, zero - v[i], count, rest.Row(i));
            Tiles.AddScaled(v, zero - q[i], count, rest.Row(i));
        }
        Combine(rows, v, beta, count, order);
        for (int i = 0; i < count; i++)
        {
            Tiles.AddScaled(q, zero - v[i], order, rows.Row(i));
        }
    }

    /// <summary>q = βvᵀ × matrix.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Combine(in View<T> matrix, T* v, T beta, int rows, int columns)
    {
        new Span<T>(q, columns).Clear();
        for (int i = 0; i < rows; i++)
        {
            Tiles.AddScaled(matrix.Row(i), beta * v[i], columns, q);
        }
    }

    /// <summary>
    /// One QL step on the rows from k on, with Wilkinson's shift. A lane that is done with k keeps its bits.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sweep(int k)
    {
        T* d = diagonal, e = beside;
        T zero = default, one = T.All(1), left = e[k] * e[k], done = T.All(Negligible);
        T gap = (d[k + 1] - d[k]) * T.All(0.5), root = T.Sqrt(gap * gap + left);
        T shift = d[k] - left / T.IfAbove(gap, zero, gap + root, gap - root);
        T p = d[order - 1] - shift, c = one, s = zero;
        for (int i = order - 2; i >= k; i--)
        {
            T g = c * e[i], h = c * p, squares = p * p + e[i] * e[i], r = T.Sqrt(squares), shifted = d[i] - shift;
            e[i + 1] = T.IfAbove(left, done, s * r, e[i + 1]);
            squares = T.IfAbove(left, done, squares, zero);
            c = T.IfAbove(squares, T.All(Tiny), p / r, one);
            s = T.IfAbove(squares, T.All(Tiny), e[i] / r, zero);
            p = c * shifted - s * g;
            d[i + 1] = T.IfAbove(left, done, h + s * (c * g + s * shifted) + shift, d[i + 1]);
            for (T* x = w.Row(i), y = w.Row(i + 1), end = x + order; x < end; x++, y++)
            {
                T upper = *x, lower = *y;
                (*x, *y) = (c * upper - s * lower, s * upper + c * lower);
            }
        }
        e[k] = T.IfAbove(left, done, s * p, e[k]);
        d[k] = T.IfAbove(left, done, c * p + shift, d[k]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Dot(T* x, T* y, int count)
    {
        T sum = default;
        for (nint j = 0; j < count; j++)
        {
            T.AddProduct(ref sum, x[j], y[j]);
        }
        return sum;
    }
}
