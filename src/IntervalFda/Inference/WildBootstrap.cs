using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;
using MathNet.Numerics.Distributions;

namespace IntervalFda.Inference;

/// <summary>The unshrunk coefficients, row-major, and each term's degrees of freedom: 0 for no interval.</summary>
internal sealed record UnshrunkTerms(double[] Coefficients, double[] Freedoms);

/// <summary>Each replicate's coefficients, row-major and one after another, and what they scatter about.</summary>
internal sealed record ReplicateFits(double[] Fits, UnshrunkTerms Unshrunk)
{
    public static ReplicateFits None(int terms) => new([], new([], new double[terms]));
}

/// <summary>
/// Replicates of the unshrunk fit, in which each unit's residuals are multiplied by a standard normal number. The
/// regressors stay as they are, so a replicate costs one product and is never of lower rank than the fit.
/// </summary>
internal sealed class WildBootstrap(UnshrunkFit fit, TermLayout[] terms, SamplingUnits sampling, Withheld withheld)
{
    /// <summary>If this share of its variance goes unseen, a 95% interval still holds 92% of the time.</summary>
    private const double MostUnseen = 0.2;

    /// <summary>A surface's degrees of freedom are judged at so many of its times s.</summary>
    private const int JudgedRows = 5;

    private static readonly string
        LowRank = $"the design's rank is too low to determine the true β. Lower the basis size ({Opt.BasisSize}), or " +
            "drop predictors.",
        ExactFit = "they rest on curves or groups that are fitted exactly, and so show no error. Merge rare levels, " +
            $"or lower the basis size ({Opt.BasisSize}).";

    private readonly Memo memo = new();

    private int Columns => fit.Coefficients.ColumnCount;

    private int Size => fit.Coefficients.RowCount * Columns;

    /// <summary>Refuses more fits of so many coefficients than the memory holds.</summary>
    public static void RequireRoom(int replicates, double size) =>
        Capacity.Require(3.0 * replicates * size, "The bootstrap fits", $"Ask for fewer ({Opt.Bootstrap}).");

    public ReplicateFits Run(FitOptions options, Job job)
    {
        RequireRoom(options.Bootstrap, Size);
        double[] freedoms = Array.ConvertAll(terms, Freedom);
        var byUnits = terms.Where((_, n) => freedoms[n] > 0).GroupBy(term => sampling.For(term).Grouping).ToArray();
        double[][] departures = [.. Enumerable.Range(0, options.Bootstrap).Select(_ => new double[Size])];
        foreach (var (n, alike) in byUnits.Index())
        {
            var stage = job.Stage((double)n / byUnits.Length, (n + 1.0) / byUnits.Length);
            double[] table = Departures(alike.Key, FormattableString.Invariant($"replicates {n}"), options, stage);
            // Each term's interval is read from its own rows alone, so they may come from different units.
            foreach (var term in alike.DistinctBy(term => term.FirstRow))
            {
                var (start, length) = (term.FirstRow!.Value * Columns, term.Weights.Rows * Columns);
                double widening = 1 / Math.Sqrt(1 - sampling.For(term).Missed);
                for (int r = 0; r < departures.Length; r++)
                {
                    Spans.AddScaled(table.AsSpan(r * Size + start, length), widening, departures[r].AsSpan(start));
                }
            }
        }
        // In their own order, the replicates and the seed would give away each training curve's residual.
        double[] centre = fit.Coefficients.ToRowMajorArray();
        var sorted = departures.OrderBy(departure => Spans.Dot(departure, departure));
        return new([.. sorted.SelectMany(x => x.Zip(centre, (a, b) => a + b))], new(centre, freedoms));
    }

    private Leverage LeverageOf(ErrorSource source, Grouping units) =>
        memo.Once((source.Span, units), () => new Leverage(source.Span, units));

    private double[] Departures(Grouping units, string stage, FitOptions options, Job job)
    {
        Matrix[] errors = Array.ConvertAll(fit.Sources, x => LeverageOf(x, units).Restore(x.Residuals));
        return job.Table(stage, options.Bootstrap, Size, (r, _) =>
        {
            var uniforms = new double[units.Count];
            Philox.Uniforms(options.Seed, Purpose.Bootstrap, r, 0, 0, uniforms);
            double[] normals = Array.ConvertAll(uniforms, uniform => Normal.InvCDF(0, 1, uniform));
            double[] factors = Array.ConvertAll(units.GroupOf, unit => normals[unit]);
            return fit.Sources
                .Zip(errors, (x, error) => x.Readout.Times(x.Span.TransposeTimes(error.ScaleRows(factors))))
                .Aggregate((sum, next) => sum + next).ToRowMajorArray();
        });
    }

    /// <summary>0 for a term whose interval is withheld, or whose regressor does not vary.</summary>
    private double Freedom(TermLayout term)
    {
        if (term.FirstRow is not { } first)
        {
            return 0;
        }
        var times = term.Weights.Usual;
        int[] rows = [.. Enumerable.Range(first, term.Weights.Rows)];
        Matrix weights = term.Weights.At([.. times.Where((_, n) => n % (1 + (times.Count - 1) / JudgedRows) == 0)]);
        var units = sampling.For(term);
        var influences = (
            from source in fit.Sources
            let readout = weights.Times(source.Readout.Rows(rows)).Transpose()
            where readout.LargestMagnitude() > 0
            let onCurves = source.Span.Times(readout / readout.LargestMagnitude())
            select (Leverage: LeverageOf(source, units.Grouping), OnCurves: onCurves)).ToArray();
        if (influences.Length == 0)
        {
            return 0;
        }
        string? objection =
            !rows.All(row => fit.IsDetermined[row]) ? LowRank
            : units.Objection ?? (influences.Any(x => x.Leverage.Unseen(x.OnCurves) > MostUnseen) ? ExactFit : null);
        if (objection is not null)
        {
            withheld.Interval(term.Predictor, objection);
            return 0;
        }
        return influences.Min(x => x.Leverage.Freedom(x.OnCurves));
    }
}
