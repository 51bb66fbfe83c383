using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Evaluations;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda;

/// <summary>The simulation of Beyaztas, Shang and Abdel-Salam, in its four cases of ever wider intervals.</summary>
public static class Simulation
{
    private const int Cases = 4, MostReplications = 100_000;

    /// <summary>A response y and predictors x1, x2 and x3, at evenly spaced times from 0 to 1.</summary>
    /// <param name="caseNumber">1 to 4.</param>
    /// <param name="curves">How many curves. More curves begin with the same ones as fewer.</param>
    /// <param name="points">How many points a curve has.</param>
    /// <param name="seed">Fixes every number.</param>
    /// <exception cref="IntervalFdaException">A size is out of range, or the data would not fit in memory.</exception>
    public static IntervalData Generate(int caseNumber, int curves = 200, int points = 100, ulong seed = 1)
    {
        ThrowIf(caseNumber is < 1 or > Cases, $"There is no case {caseNumber}. Give 1 to {Cases} ({Opt.Case}).");
        ThrowIf(curves < 1, $"The number of curves is {curves}. Give 1 or more ({Opt.Curves}).");
        ThrowIf(points < 2, $"The number of points is {points}. Give 2 or more ({Opt.Points}).");
        Capacity.Require((8.0 * curves + 80) * points, "The simulated data", $"Lower {Opt.Curves} or {Opt.Points}.");
        return new Generator(caseNumber, points, seed).Curves(replication: 0, first: 0, curves);
    }

    /// <summary>
    /// The paper's study: an evaluation for each case, whose splits are replications. Each fits every method to 100
    /// curves of 100 points with 8 B-splines, and predicts 100 more.
    /// </summary>
    /// <param name="replications">How many for each case.</param>
    /// <param name="resamples">MCM's B.</param>
    /// <param name="seed">Fixes every number.</param>
    /// <param name="backend">Where to run; the CPU by default. The caller disposes it.</param>
    /// <param name="progress">Gets the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IntervalFdaException">A count is out of range, or a named back end cannot run.</exception>
    public static IReadOnlyList<Evaluation> Study(
        int replications = 250, int resamples = 100, ulong seed = 1, Backend? backend = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        StudyWith(
            new() { Resamples = resamples, Seed = seed, Backend = backend }, replications, progress, cancellation);

    /// <summary>The same <see cref="Study"/>, with other options for its fits.</summary>
    /// <param name="fit">Its method and bases are not used, and B is 100 by default.</param>
    /// <param name="replications">How many for each case.</param>
    /// <param name="progress">Gets the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IntervalFdaException">A count is out of range, or a named back end cannot run.</exception>
    public static IReadOnlyList<Evaluation> StudyWith(
        FitOptions fit, int replications = 250,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        const int Curves = 100, Points = 100;
        ArgumentNullException.ThrowIfNull(fit);
        ThrowIf(replications is < 1 or > MostReplications,
            $"There are {replications} replications. Give 1 to {MostReplications:N0} ({Opt.Replications}).");
        var sample = Generate(1, Curves, Points);
        var options = MethodComparison.Checked(sample, new()
        {
            Fit = fit with
            {
                Basis = new() { Size = 8 },
                Bases = new Dictionary<string, BasisOptions>(),
                Resamples = fit.Resamples ?? 100,
                KeepData = true,
                Fast = fit.GivenFast ?? false,
            },
            Methods = [Method.Flm, Method.Cm, Method.Crm, Method.Bcrm, Method.Mcm],
            Bands = BandKind.Mcm,
            OnlyAskedBands = true,
        });
        var warnings = new List<string>();
        var job = Job.Start(fit.Backend, MethodComparison.Workload(sample, options), warnings, progress, cancellation);
        return Array.ConvertAll(Arrays.Indices(Cases), c =>
        {
            var generator = new Generator(c + 1, Points, fit.Seed);
            Round Replicate(int r) => new(
                generator.Curves(r, 0, Curves), generator.Curves(r, Curves, Curves),
                [.. Enumerable.Range(r * Curves, Curves)]);
            var units = new LossUnits("replication", false, round => round.Curves.Select(curve => curve / Curves));
            var rounds = new Rounds(replications, Replicate, units);
            // The paper's sizes are not the user's to change, so advice on them is of no use.
            var stage = job.Stage((double)c / Cases, (c + 1.0) / Cases) with { Warn = _ => { } };
            var outcomes = MethodComparison.Run(rounds, options, stage);
            return new Evaluation("simulation", options.Level, outcomes, rounds.Units, job.Engine.Info, [.. warnings]);
        });
    }
}
