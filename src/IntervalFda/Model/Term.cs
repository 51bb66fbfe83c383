using IntervalFda.Estimators;
using IntervalFda.Inference;
using IntervalFda.Model;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>An intercept curve or a coefficient surface βₘ(s, t), in the user's units.</summary>
public sealed class Term
{
    private readonly ModelState model;
    private readonly TermLayout layout;

    private Term(ModelState model, TermLayout layout, double? pValue) =>
        (this.model, this.layout, PValue) = (model, layout, pValue);

    /// <summary>The part of the response that it explains.</summary>
    public IntervalPart Response => layout.Response;

    /// <summary>The predictor; null for an intercept.</summary>
    public ModelVariable? Predictor => layout.Predictor is { } m ? model.Frame.Predictors[m] : null;

    /// <summary>The part of the predictor that it multiplies; null for an intercept.</summary>
    public IntervalPart? Input => layout.Input;

    /// <summary>After a bootstrap, the permutation test that this whole slope is 0; otherwise null.</summary>
    public double? PValue { get; }

    /// <summary>Whether it is 0 throughout, as the effect of a plain number's half-range is.</summary>
    internal bool IsZero => Evaluate().Estimate.Flat().IndexOfAnyExcept(0) < 0;

    /// <summary>Its values, a row for each s and a column for each t. An intercept or a scalar has one row.</summary>
    /// <param name="s">Times in the predictor's domain; its grid by default.</param>
    /// <param name="t">Times in the response's domain; its grid by default.</param>
    /// <param name="level">The level of the spreads' intervals.</param>
    /// <exception cref="IntervalFdaException">
    /// A time is outside its domain, or the level is not between 0 and 1.
    /// </exception>
    public TermValues Evaluate(IReadOnlyList<double>? s = null, IReadOnlyList<double>? t = null, double level = 0.95)
    {
        Checks.Level(level);
        var response = model.Frame.Response;
        double[] times = response.IsScalar ? [0] : [.. t ?? response.Grid];
        var (rowTimes, weights) = layout.Weights(s);
        InvalidOptionException.ThrowIf(
            rowTimes.Length == 0 || times.Length == 0, $"Give at least one time to evaluate at.");
        Capacity.Require(
            8.0 * rowTimes.Length * times.Length, "The coefficient surface", "Evaluate it at fewer times (--points).");
        response.Basis.RequireInside(times, $"'{response.Name}'");
        Matrix coefficients = model.Fit.Coefficients(), values = layout.Values(times);
        var design = Matrices.Zero(rowTimes.Length, coefficients.RowCount);
        if (layout.FirstRow is { } first)
        {
            design.SetSubMatrix(0, first, weights);
        }

        var noShift = new double[1, times.Length];
        Spread? monteCarlo = null, bootstrap = null;
        if (model.Fit.MonteCarlo is { } resampling)
        {
            double[,] shift = layout.ReplicateBase?.ToCurves(values) ?? noShift;
            monteCarlo = new(design, values, resampling.Fits, shift, level, resampling.Moments);
        }
        if (model.Bootstrap is { } samples)
        {
            bootstrap = new(design, values, samples.Fits, noShift, level, null);
        }
        return new(rowTimes, times, design.Times(coefficients).ToCurves(values), monteCarlo, bootstrap)
        {
            Warnings = [.. SpreadDoubts.Of(model, level)],
        };
    }

    internal static Term[] AllOf(ModelState model)
    {
        Hypothesis[] tested = Bootstrap.Hypotheses(model.Fit);
        double? PValue(Hypothesis? test) => test is null ? null : model.Bootstrap?.Tests[Array.IndexOf(tested, test)];
        return Array.ConvertAll(model.Fit.Terms(), layout => new Term(model, layout, PValue(layout.Test)));
    }
}

/// <summary>A term on a grid.</summary>
public sealed class TermValues
{
    internal TermValues(double[] s, double[] t, double[,] estimate, Spread? monteCarlo, Spread? bootstrap) =>
        (S, T, Estimate, MonteCarlo, Bootstrap) = (s, t, estimate, monteCarlo, bootstrap);

    /// <summary>The predictor's time of each row; the single time 0 for an intercept or a scalar.</summary>
    public IReadOnlyList<double> S { get; }

    /// <summary>The response's time of each column.</summary>
    public IReadOnlyList<double> T { get; }

    /// <summary>The estimate.</summary>
    public double[,] Estimate { get; }

    /// <summary>
    /// The spread of MCM's fits. It measures variation inside the intervals, and is no test of significance.
    /// </summary>
    public Spread? MonteCarlo { get; }

    /// <summary>The standard error and the pointwise confidence interval, from resampling whole observations.</summary>
    public Spread? Bootstrap { get; }

    /// <summary>Says which spreads rest on too few fits for their level.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
