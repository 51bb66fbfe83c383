using MathNet.Numerics.Distributions;

namespace IntervalFda.Tests;

/// <summary>
/// Data from a known model, on which to count how often inference is right. The centre of the response is
/// 1 + Effect × ∫ x1(s) β(s, t) ds + error, with <see cref="Truth.Beta"/>, and x2 has no effect.
/// With one point, β is 1.
/// </summary>
internal sealed record Scenario(int Curves, int Points = 1)
{
    public double Effect { get; init; } = 1;

    public double HalfRange { get; init; } = 1.5;

    /// <summary>Whether the error's spread is in proportion to x2.</summary>
    public bool SpreadFollowsX2 { get; init; }

    /// <summary>The correlation of x2 with x1.</summary>
    public double Overlap { get; init; }

    /// <summary>The share of a value that carries over to the next curve of its series; 1 for a random walk.</summary>
    public double ErrorMemory { get; init; }

    public double PredictorMemory { get; init; }

    /// <summary>The share of each variable's variance that all series have in common on a date.</summary>
    public double Common { get; init; }

    /// <summary>What the response and x2 each gain from one date to the next.</summary>
    public double Trend { get; init; }

    public int Series { get; init; } = 1;

    public bool IsDated { get; init; }

    /// <summary>The share of the errors that are 20 times as large.</summary>
    public double Wild { get; init; }

    public FitOptions Options { get; init; } = new() { Method = Method.Cm };

    public double Beta(double s, double t) => Effect * (Points == 1 ? 1 : Truth.Beta(s, t));

    public Sample Sample(int seed)
    {
        var random = new Random(seed);
        double[] grid = Samples.Grid(Points);
        double[,] x1 = Weights(random, PredictorMemory), own = Weights(random, PredictorMemory);
        double apart = Math.Sqrt(1 - Overlap * Overlap);
        double[,] x2 = Arrays.Create(Curves, 4, (i, k) => Overlap * x1[i, k] + apart * own[i, k]);
        double[,] errors = Weights(random, ErrorMemory);
        double[] spreads = Array.ConvertAll(Arrays.Indices(Curves),
            i => (SpreadFollowsX2 ? Math.Abs(x2[i, 0]) : 1) * (random.NextDouble() < Wild ? 20 : 1));
        // The integrals of β against Legendre's polynomials; that against the cubic is 0.
        double Signal(int i, double t) => Points == 1
            ? x1[i, 0]
            : x1[i, 0] * (1 / 3.0 + 1.5 * t + t * t) + x1[i, 1] * (t / 2 - 1 / 3.0) - x1[i, 2] / 15;
        double Rise(int i) => Trend * (i / Series);
        IntervalCurves Around(string name, Func<int, double, double> centre)
        {
            double[,] centres = Arrays.Create(Curves, Points, (i, j) => centre(i, grid[j]));
            double[,] halves = centres.Map(_ => HalfRange * (0.5 + random.NextDouble()));
            return new(name, grid, new(centres.Minus(halves), centres.Minus(halves.Map(half => -half))), Points == 1)
            {
                Series = Series == 1 ? null : [.. Arrays.Indices(Curves).Select(i => $"s{i % Series}")],
                Dates = IsDated ? [.. Arrays.Indices(Curves).Select(i => DateOnly.MinValue.AddDays(i / Series))] : null,
            };
        }

        return new(
            Around("y", (i, t) => 1 + Rise(i) + Effect * Signal(i, t) + spreads[i] * Cubic(errors, i, t)),
            [Around("x1", (i, s) => Cubic(x1, i, s)), Around("x2", (i, s) => Rise(i) + Cubic(x2, i, s))],
            Options with { Seed = (ulong)seed, Backend = Backend.Cpu(1) });
    }

    /// <summary>A fit to each of so many samples.</summary>
    public IntervalModel[] Fits(int count, int replicates) =>
    [
        .. Enumerable.Range(1, count).AsParallel().Select(seed => Sample(seed).Fit(options => options with
        {
            Bootstrap = replicates,
            Basis = new() { Size = Math.Min(Points, 4) },
        })),
    ];

    private double Cubic(double[,] weights, int i, double s) => Points == 1
        ? weights[i, 0]
        : weights[i, 0] + weights[i, 1] * (2 * s - 1) + weights[i, 2] * (6 * s * (s - 1) + 1) +
            weights[i, 3] * (2 * s - 1) * (10 * s * (s - 1) + 1);

    /// <summary>Those of each curve's four polynomials. The curves go by date, and then by series.</summary>
    private double[,] Weights(Random random, double memory)
    {
        double[,] common = Arrays.Create(Curves, 4, (_, _) => Normal.Sample(random, 0, Math.Sqrt(Common)));
        double[,] weights = Arrays.Create(
            Curves, 4, (i, k) => common[i / Series, k] + Normal.Sample(random, 0, Math.Sqrt(1 - Common)));
        double fresh = memory < 1 ? Math.Sqrt(1 - memory * memory) : 1;
        for (int i = Series; i < Curves; i++)
        {
            for (int k = 0; k < 4; k++)
            {
                weights[i, k] = memory * weights[i - Series, k] + fresh * weights[i, k];
            }
        }
        return weights;
    }
}
