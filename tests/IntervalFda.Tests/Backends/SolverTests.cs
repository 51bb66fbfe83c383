using CsCheck;
using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests.Backends;

/// <summary>The solvers on matrices built from chosen eigenvalues, a different kind in each lane.</summary>
public class SolverTests
{
    private const int Size = 3;

    [Fact]
    public void The_generalised_inverse_is_that_of_the_known_eigenvalues() =>
        Gen.Select(Gen.Int, Gen.Int[1, 45]).Check(40, sizes =>
        {
            var (seed, order) = sizes;
            Invert<Lanes512<double>>(new(seed), order);
            Invert<Lanes256<double>>(new(seed), order);
            Invert<Lanes128<double>>(new(seed), order);
        });

    [Fact]
    public void An_overflow_is_an_error_and_no_answer()
    {
        using var arena = new Arena();
        var solver = new SolverWide<Lanes128<double>>(2, 1, new(GeneralisedInverse.RelativeTolerance, 0), arena);
        solver.System[0, 0] = Lanes128<double>.All(1e200);
        Assert.Contains("overflow", Assert.Throws<IntervalFdaException>(() => solver.Solve(2)).Message);
    }

    private static unsafe void Invert<T>(Random random, int order) where T : unmanaged, ILanes<T>
    {
        using var arena = new Arena();
        View<T> system = arena.Take<T>(order, order + Size);
        var cases = new (Matrix Solution, int Rank)[T.Count];
        T norms = default;
        for (int lane = 0; lane < T.Count; lane++)
        {
            var (vectors, values) = (Eigenvectors(random, order), Eigenvalues(random, order));
            double[] inverses = [.. values.Select(value => value > 1e-8 * values.Max() ? 1 / value : 0)];
            Matrix a = vectors.ScaleColumns(values) * vectors.Transpose(), right = Normals(random, order, Size);
            cases[lane] = (vectors.ScaleColumns(inverses) * vectors.Transpose() * right,
                inverses.Count(value => value > 0));
            ((double*)&norms)[lane] = a.FrobeniusNorm();
            foreach (var (i, j, value) in a.Append(right).EnumerateIndexed())
            {
                ((double*)(system.Row(i) + j))[lane] = j < i ? double.NaN : value;
            }
        }

        var eigen = new EigenWide<T>(order, Size, GeneralisedInverse.RelativeTolerance, arena);
        Assert.True(eigen.Solve(system, norms, out T ranks));
        for (int lane = 0; lane < T.Count; lane++)
        {
            Matrix found = Matrices.Create(order, Size, (i, k) => ((double*)(eigen.Solution.Row(i) + k))[lane]);
            Assert.Equal(cases[lane].Rank, ((double*)&ranks)[lane]);
            // The condition number is at most 1e4, which leaves some eleven digits.
            Assert.InRange(Runs.Distance(cases[lane].Solution.ToRowMajorArray(), found.ToRowMajorArray()), 0, 1e-10);
        }
    }

    /// <summary>Spread, repeated, clustered or all zero, some far below the cutoff, on any scale.</summary>
    private static double[] Eigenvalues(Random random, int order)
    {
        int kind = random.Next(5);
        double scale = Math.Pow(10, random.Next(-6, 90));
        return [.. Enumerable.Range(0, order).Select(i => scale * kind switch
        {
            0 => Math.Pow(10, -4 * random.NextDouble()),
            1 => random.Next(3),
            2 => 1 + 1e-14 * random.Next(9),
            3 => i % 3 == 0 ? random.NextDouble() + 0.1 : Math.Pow(10, -random.Next(10, 200)),
            _ => 0,
        })];
    }

    /// <summary>Dense, or in blocks, so that the tridiagonal matrix splits.</summary>
    private static Matrix Eigenvectors(Random random, int order) => random.Next(3) switch
    {
        0 => Matrices.Identity(order),
        1 when order > 1 && random.Next(1, order) is var first =>
            Eigenvectors(random, first).DiagonalStack(Eigenvectors(random, order - first)),
        _ => Normals(random, order, order).QR().Q,
    };

    private static Matrix Normals(Random random, int rows, int columns) =>
        Matrices.Create(rows, columns, (_, _) => Normal.Sample(random, 0, 1));
}
