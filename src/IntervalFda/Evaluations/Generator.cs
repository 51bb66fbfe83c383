using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>
/// One case of the paper's simulation. A predictor's centre is 10 plus a Gaussian process with covariance
/// exp(−100(s − s′)²), and the response's is Σₘ meanₛ Xₘ(s)βₘ(s, t) plus noise. A range is its centre plus a uniform.
/// </summary>
internal sealed class Generator
{
    private const int Predictors = 3, Nodes = 69;
    private const double NoiseDeviation = 2, FirstNode = -0.35, NodeSpacing = 0.025;

    private static readonly (double From, double To)[] ResponseExtras = [(1, 1.5), (1, 3), (3, 5), (8, 20)];
    private static readonly (double From, double To)[] PredictorExtras = [(1, 1.5), (1, 3), (5, 8), (6, 15)];

    private readonly int caseIndex;
    private readonly ulong seed;
    private readonly double[] grid;
    private readonly double[,] bumps;

    /// <summary>Each βₘ(s, t) is a function of s times a function of t.</summary>
    private readonly double[][] alongS, alongT;

    public Generator(int caseNumber, int points, ulong seed)
    {
        (caseIndex, this.seed) = (caseNumber - 1, seed);
        grid = Array.ConvertAll(Arrays.Indices(points), j => j / (points - 1.0));
        double[] On(Func<double, double> function) => Array.ConvertAll(grid, time => function(time));
        static double Bump(double sharpness, double distance) => Math.Exp(-sharpness * distance * distance);

        // White noise smoothed by exp(−200d²) has the wanted covariance, at a cost that is linear in the points.
        double height = Math.Sqrt(NodeSpacing / Math.Sqrt(Math.PI / 400));
        bumps = Arrays.Create(Nodes, points, (n, j) => height * Bump(200, grid[j] - FirstNode - n * NodeSpacing));
        alongS =
        [
            On(s => (1 - s) * (1 - s)),
            On(s => Bump(3, s - 1)),
            On(s => Bump(5, s - 0.5) + 8 * Bump(5, s - 1.5)),
        ];
        alongT = [On(t => (t - 0.5) * (t - 0.5)), On(t => Bump(5, t - 0.5)), On(t => Bump(5, t - 0.5))];
    }

    private enum Stream
    {
        Process,
        Extra,
        LowerNoise,
        UpperNoise,
    }

    public IntervalData Curves(int replication, int first, int count)
    {
        int points = grid.Length;
        var variables = Array.ConvertAll(
            Arrays.Indices(Predictors + 1), _ => Limits.Of(_ => new double[count, points]));
        double[] response = new double[points], centre = new double[points];
        double[] scratch = new double[Math.Max(points, Nodes) + 1];
        for (int i = 0; i < count; i++)
        {
            Span<double> Uniforms(int variable, Stream stream, int length)
            {
                int word = (caseIndex * 4 + variable) * 4 + (int)stream;
                var draws = scratch.AsSpan(0, length);
                Philox.Uniforms(seed, Purpose.Simulation, replication, word, first + i, draws);
                return draws;
            }

            Span<double> Normals(int variable, Stream stream, int length) =>
                BoxMuller(Uniforms(variable, stream, length + length % 2))[..length];

            void SetLimits(int variable, double[] middle, (double From, double To) extra)
            {
                Span<double> lower = variables[variable].Lower.Row(i), upper = variables[variable].Upper.Row(i);
                var u = Uniforms(variable, Stream.Extra, points);
                for (int j = 0; j < points; j++)
                {
                    double half = (middle[j] + extra.From + (extra.To - extra.From) * u[j]) / 2;
                    (lower[j], upper[j]) = (middle[j] - half, middle[j] + half);
                }
            }

            Array.Clear(response);
            Spans.AddScaled(Normals(0, Stream.Process, points), NoiseDeviation, response);
            for (int m = 1; m <= Predictors; m++)
            {
                Array.Fill(centre, 10);
                var weights = Normals(m, Stream.Process, Nodes);
                for (int n = 0; n < Nodes; n++)
                {
                    Spans.AddScaled(bumps.Row(n), weights[n], centre);
                }
                Spans.AddScaled(alongT[m - 1], Spans.Dot(centre, alongS[m - 1]) / points, response);
                SetLimits(m, centre, PredictorExtras[caseIndex]);
                Spans.AddScaled(Normals(m, Stream.LowerNoise, points), NoiseDeviation, variables[m].Lower.Row(i));
                Spans.AddScaled(Normals(m, Stream.UpperNoise, points), NoiseDeviation, variables[m].Upper.Row(i));
            }
            SetLimits(0, response, ResponseExtras[caseIndex]);
        }

        IntervalCurves[] all = [.. variables.Select((limits, m) =>
        {
            limits.Order();
            return new IntervalCurves(m == 0 ? "y" : $"x{m}", grid, limits, isScalar: false);
        })];
        return new(all[0], all[1..]);
    }

    /// <summary>Turns each pair of uniforms into two standard normals, in place.</summary>
    private static Span<double> BoxMuller(Span<double> draws)
    {
        for (int j = 0; j < draws.Length; j += 2)
        {
            double radius = Math.Sqrt(-2 * Math.Log(draws[j]));
            var (sin, cos) = double.SinCosPi(2 * draws[j + 1]);
            (draws[j], draws[j + 1]) = (radius * cos, radius * sin);
        }
        return draws;
    }
}
