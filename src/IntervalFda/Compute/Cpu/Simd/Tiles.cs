using System.Runtime.CompilerServices;

namespace IntervalFda.Compute.Cpu.Simd;

/// <summary>What a matrix product does to its destination.</summary>
internal enum Update
{
    Set,
    Add,
    Subtract,
}

/// <summary>The matrix product behind the normal equations, the solve and the bands.</summary>
internal static unsafe class Tiles
{
    /// <summary>Twelve sums, three left factors and one right factor fill AVX2's sixteen registers.</summary>
    public const int Rows = 3, Columns = 4;

    /// <summary>
    /// Updates the result with left (rows × depth) times right (depth × columns), lane by lane. The right matrix holds
    /// lanes, or numbers that all lanes share. Sizes are rounded up to whole tiles, so the matrices need that room.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Multiply<T, TRight>(
        in View<T> left, in View<TRight> right, int rows, int depth, int columns, Update update, in View<T> result)
        where T : unmanaged, ILanes<T> where TRight : unmanaged
    {
        for (int i = 0; i < rows; i += Rows)
        {
            for (int j = 0; j < columns; j += Columns)
            {
                Sums<T> first = default, second = default, third = default;
                byte* x = (byte*)left.Row(i), y = (byte*)(right.Start + j * right.Across);
                nint xDown = left.Down * sizeof(T), xNext = left.Across * sizeof(T);
                nint yAcross = right.Across * sizeof(TRight), yLast = 3 * yAcross, yNext = right.Down * sizeof(TRight);
                for (int k = depth; k > 0; k--, x += xNext, y += yNext)
                {
                    T x0 = *(T*)x, x1 = *(T*)(x + xDown), x2 = *(T*)(x + 2 * xDown);
                    Accumulate<T, TRight>(x0, x1, x2, y, ref first.A, ref second.A, ref third.A);
                    Accumulate<T, TRight>(x0, x1, x2, y + yAcross, ref first.B, ref second.B, ref third.B);
                    Accumulate<T, TRight>(x0, x1, x2, y + 2 * yAcross, ref first.C, ref second.C, ref third.C);
                    Accumulate<T, TRight>(x0, x1, x2, y + yLast, ref first.D, ref second.D, ref third.D);
                }
                T* corner = result.Row(i) + j * result.Across;
                first.Store(corner, result.Across, update);
                second.Store(corner + result.Down, result.Across, update);
                third.Store(corner + 2 * result.Down, result.Across, update);
            }
        }
    }

    /// <summary>
    /// <see cref="Multiply"/> for two tiles' rows at once, which only AVX-512 has the registers for. It halves the
    /// reads of the right matrix, which in the normal equations comes from the second-level cache.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void MultiplyTall<T>(
        in View<T> left, in View<T> right, int depth, int columns, Update update, in View<T> result)
        where T : unmanaged, ILanes<T>
    {
        nint xDown = left.Down * sizeof(T), xNext = left.Across * sizeof(T), down = result.Down, across = result.Across;
        nint yAcross = right.Across * sizeof(T), yLast = 3 * yAcross, yNext = right.Down * sizeof(T);
        for (int j = 0; j < columns; j += Columns)
        {
            Sums<T> a = default, b = default, c = default, d = default, e = default, f = default;
            byte* x = (byte*)left.Start, z = x + Rows * xDown, y = (byte*)(right.Start + j * right.Across);
            for (int k = depth; k > 0; k--, x += xNext, z += xNext, y += yNext)
            {
                T y0 = *(T*)y, y1 = *(T*)(y + yAcross), y2 = *(T*)(y + 2 * yAcross), y3 = *(T*)(y + yLast);
                a.Add(*(T*)x, y0, y1, y2, y3);
                b.Add(*(T*)(x + xDown), y0, y1, y2, y3);
                c.Add(*(T*)(x + 2 * xDown), y0, y1, y2, y3);
                d.Add(*(T*)z, y0, y1, y2, y3);
                e.Add(*(T*)(z + xDown), y0, y1, y2, y3);
                f.Add(*(T*)(z + 2 * xDown), y0, y1, y2, y3);
            }
            T* corner = result.Start + j * across;
            a.Store(corner, across, update);
            b.Store(corner += down, across, update);
            c.Store(corner += down, across, update);
            d.Store(corner += down, across, update);
            e.Store(corner += down, across, update);
            f.Store(corner + down, across, update);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy<T>(in View<T> source, int rows, int columns, in View<T> destination) where T : unmanaged
    {
        for (nint i = 0, across = destination.Across; i < rows; i++)
        {
            T* to = destination.Row(i);
            for (T* from = source.Row(i), end = from + columns; from < end; from++, to += across)
            {
                *to = *from;
            }
        }
    }

    /// <summary>destination += factor × x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled<T>(T* x, T factor, int count, T* destination) where T : unmanaged, ILanes<T>
    {
        for (nint j = 0; j < count; j++)
        {
            T.AddProduct(ref destination[j], x[j], factor);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Accumulate<T, TRight>(T x0, T x1, T x2, byte* right, ref T sum0, ref T sum1, ref T sum2)
        where T : unmanaged, ILanes<T> where TRight : unmanaged
    {
        T y = sizeof(TRight) < sizeof(T) ? T.Broadcast(right) : *(T*)right;
        T.AddProduct(ref sum0, x0, y);
        T.AddProduct(ref sum1, x1, y);
        T.AddProduct(ref sum2, x2, y);
    }

    /// <summary>One row of a tile, in registers.</summary>
    private struct Sums<T> where T : unmanaged, ILanes<T>
    {
        public T A, B, C, D;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Add(T x, T y0, T y1, T y2, T y3)
        {
            T.AddProduct(ref A, x, y0);
            T.AddProduct(ref B, x, y1);
            T.AddProduct(ref C, x, y2);
            T.AddProduct(ref D, x, y3);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(T* a, nint across, Update update)
        {
            T* b = a + across, c = b + across, d = c + across;
            if (update == Update.Set)
            {
                (*a, *b, *c, *d) = (A, B, C, D);
            }
            else if (update == Update.Add)
            {
                *a += A;
                *b += B;
                *c += C;
                *d += D;
            }
            else
            {
                *a -= A;
                *b -= B;
                *c -= C;
                *d -= D;
            }
        }
    }
}
