using IntervalFda.Compute;
using IntervalFda.Model;
using IntervalFda.Numerics;
using MathNet.Numerics.Distributions;

namespace IntervalFda.Evaluations;

/// <summary>The size of a job, and made-up data of that size on which to time a back end.</summary>
/// <param name="Curves">N.</param>
/// <param name="Points">J, of every variable. One point gives scalars.</param>
/// <param name="Predictors">How many there are.</param>
/// <param name="Size">K, of every variable.</param>
internal sealed record JobSize(int Curves, int Points, int Predictors, int Size)
{
    /// <summary>The size of the paper's weather data from Oman.</summary>
    public static JobSize Small { get; } = new(40, 12, 2, 10);

    /// <summary>The size of the paper's simulation.</summary>
    public static JobSize Paper { get; } = new(100, 100, 3, 8);

    public static JobSize Large { get; } = new(1000, 365, 3, 20);

    public FitOptions Options => new() { Method = Method.Mcm, Basis = new() { Size = Size } };

    /// <summary>Independent noise: lower limits are N(10, 2²) and widths U(1, 3).</summary>
    public IntervalData Data()
    {
        Capacity.Require(
            3.0 * Curves * Points * (Predictors + 1.0), "The data", "Use fewer curves, points or predictors.");
        var random = new Random(1);
        double[] grid = Array.ConvertAll(Arrays.Indices(Points), j => j / Math.Max(1.0, Points - 1));
        IntervalCurves Variable(int m)
        {
            double[,] lower = Arrays.Create(Curves, Points, (_, _) => Normal.Sample(random, 10, 2));
            double[,] upper = lower.Map(value => value + 1 + 2 * random.NextDouble());
            return new(m == 0 ? "y" : $"x{m}", grid, new(lower, upper), isScalar: Points == 1);
        }

        IntervalCurves[] all = Array.ConvertAll(Arrays.Indices(Predictors + 1), Variable);
        return new(all[0], all[1..]);
    }

    public ResamplingProblem Problem()
    {
        var (response, predictors) = Data();
        return Fitting.Problem(response, predictors, Options);
    }

    /// <summary>One limit's 95% band for as many new curves, from normal fits and residuals.</summary>
    public BandProblem Band(int replicates)
    {
        var random = new Random(1);
        int rows = Predictors * Size + 2;
        var fits = new double[replicates * rows * Size];
        Normal.Samples(random, fits, 0, 1);
        return new(
            Matrices.Create(Curves, rows, (_, _) => Normal.Sample(random, 0, 1)),
            fits,
            (this with { Curves = 2 }).Problem().Response.Values,
            Arrays.Create(Curves, Points, (_, _) => Normal.Sample(random, 0, 1)),
            Philox.Picks(1, Purpose.ResidualPicks, 0, 0, replicates, Curves),
            0.95);
    }
}
