using System.Collections.Concurrent;
using IntervalFda.Compute.Runs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Tunes a diagonal penalty for each part of the response. A column's is base × exp(2a + b × roughness), with an a and
/// a b for each term. Together they lower curves/2 × log(held-out squared error) + (‖a‖² + ‖b‖²)/2, which needs the
/// folds' moments and never the data.
/// </summary>
internal sealed class PenaltySearch
{
    private const double FirstStep = 0.3, LargestStep = 1, Growth = 1.2, Shrinkage = 0.5;

    /// <summary>
    /// Collinear terms need this share of their diagonal, or rounding would make the matrix indefinite.
    /// </summary>
    private const double LeastShare = 1e-10;

    /// <summary>This many times its base holds a coefficient at 0, to rounding.</summary>
    private const double Holding = 1e30;

    private readonly ConcurrentStack<ArrowMatrix> factors = [];
    private readonly Unknown[] unknowns;
    private readonly (ArrowMatrix Train, ArrowMatrix Test)[] splits;
    private readonly double[] bases, floors;
    private readonly int terms, curves;

    /// <summary>Sets where the search starts.</summary>
    /// <param name="unknowns">The columns.</param>
    /// <param name="diagonal">That of the moments of all curves.</param>
    /// <param name="splits">The moments of the curves to fit and to predict in each split.</param>
    /// <param name="curves">How many there are.</param>
    /// <param name="worth">The share of them that the penalty starts out worth.</param>
    public PenaltySearch(
        Unknown[] unknowns, double[] diagonal, (ArrowMatrix Train, ArrowMatrix Test)[] splits, int curves, double worth)
    {
        (this.unknowns, this.curves, terms) = (unknowns, curves, unknowns.Max(unknown => unknown.Term) + 1);
        this.splits = splits;
        double[] sizes = new double[terms], largest = new double[terms];
        foreach (var (column, unknown) in unknowns.Index())
        {
            sizes[unknown.Term] += diagonal[column] * Math.Exp(-2 * unknown.Roughness) * worth;
            largest[unknown.Term] = Math.Max(largest[unknown.Term], diagonal[column]);
        }
        bases = Array.ConvertAll(
            unknowns, x => x.IsFree ? 0 : (sizes[x.Term] > 0 ? sizes[x.Term] : 1) * Math.Exp(2 * x.Roughness));
        floors = Array.ConvertAll(unknowns, unknown => LeastShare * largest[unknown.Term]);
    }

    /// <summary>Each term's a, and then each one's b.</summary>
    public int Parameters => 2 * terms;

    /// <summary>
    /// By Rprop, whose steps follow the gradient's signs alone and so suit parameters of any sensitivity.
    /// </summary>
    public double[][] Run(Job job, int rounds = 20)
    {
        double[][] Filled(double value) =>
            Array.ConvertAll(Arrays.Indices(2), _ => Enumerable.Repeat(value, Parameters).ToArray());
        double[][] parameters = Filled(0), steps = Filled(FirstStep), signs = Filled(0);
        for (int round = 0; round < rounds; round++)
        {
            foreach (var (part, (_, gradient)) in Objectives(parameters, job with { Progress = null }).Index())
            {
                for (int n = 0; n < Parameters; n++)
                {
                    double sign = double.IsNaN(gradient[n]) ? 0 : Math.Sign(gradient[n]);
                    double change = sign * signs[part][n] < 0 ? Shrinkage : Growth;
                    steps[part][n] = Math.Min(steps[part][n] * change, LargestStep);
                    parameters[part][n] -= sign * steps[part][n];
                    signs[part][n] = sign;
                }
            }
            job.Progress?.Invoke((round + 1.0) / rounds);
        }
        return [.. parameters.Select(Penalty)];
    }

    /// <summary>For each part, what is to be lowered and its gradient.</summary>
    public (double Value, double[] Gradient)[] Objectives(double[][] parameters, Job job)
    {
        double[][] penalties = [.. parameters.Select(Penalty)];
        var errors = job.Each(2 * splits.Length, (n, _) => HeldOut(n / 2, n % 2, penalties[n % 2]));
        return Array.ConvertAll(Arrays.Indices(2), part =>
        {
            var own = errors.Where((_, n) => n % 2 == part).ToArray();
            double squares = own.Sum(error => error.Squares) + double.Epsilon;
            double[] gradient = [.. parameters[part]];
            foreach (var (_, slopes) in own)
            {
                for (int column = 0; column < unknowns.Length; column++)
                {
                    double tuned = IsHeld(part, column) ? 0 : penalties[part][column] - floors[column];
                    double slope = curves / 2.0 * slopes[column] * tuned / squares;
                    gradient[unknowns[column].Term] += 2 * slope;
                    gradient[terms + unknowns[column].Term] += unknowns[column].Roughness * slope;
                }
            }
            return (curves / 2.0 * Math.Log(squares) + Spans.Dot(parameters[part], parameters[part]) / 2, gradient);
        });
    }

    public double HeldOutSquares(int part, double[] penalty) =>
        Arrays.Indices(splits.Length).Sum(split => HeldOut(split, part, penalty).Squares);

    private bool IsHeld(int part, int column) => unknowns[column].Spares == Channel.Parts[part];

    private double[] Penalty(double[] parameters, int part) => [.. unknowns.Select((x, column) =>
    {
        double factor = Math.Exp(2 * parameters[x.Term] + parameters[terms + x.Term] * x.Roughness);
        return floors[column] + bases[column] * (IsHeld(part, column) ? Holding : factor);
    })];

    /// <summary>
    /// One split's squared error, and its slope in each column's penalty: −2βₐ(A⁻¹m)ₐ, where A is what was solved and m
    /// is the held-out curves' ZᵀZβ − Zᵀy.
    /// </summary>
    private (double Squares, double[] Slopes) HeldOut(int split, int part, double[] penalty)
    {
        var (train, test) = splits[split];
        var factor = factors.TryPop(out var spare) ? spare : train.Empty();
        factor.Factor(train, penalty);
        int response = unknowns.Length + part;
        double[] beta = factor.Regress(response, unknowns.Length);
        double[] miss = test.Times(beta), slopes = factor.Solve(miss, unknowns.Length);
        factors.Push(factor);
        for (int column = 0; column < unknowns.Length; column++)
        {
            slopes[column] *= -2 * beta[column];
        }
        // An exact fit leaves only the rounding of this difference, which may be negative.
        return (Math.Max(Spans.Dot(beta, miss), 1e-14 * test.Diagonal(response)), slopes);
    }
}
