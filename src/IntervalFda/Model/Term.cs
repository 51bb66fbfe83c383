using IntervalFda.Estimators;
using IntervalFda.Inference;
using IntervalFda.Model;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>
/// An intercept curve, a coefficient curve or surface βₘ(s, t), a season or a level's effect, in the user's units.
/// </summary>
public sealed class Term
{
    private readonly ModelState model;
    private readonly Matrix coefficients;
    private readonly int number;

    private Term(ModelState model, Matrix coefficients, TermLayout layout, int number, double? pValue) =>
        (this.model, this.coefficients, Layout, this.number, PValue) = (model, coefficients, layout, number, pValue);

    /// <summary>Its kind.</summary>
    public TermKind Kind => Layout.Kind;

    /// <summary>In an additive model, what it is in words; otherwise null.</summary>
    public string? Name => Layout.Name;

    /// <summary>The level of a factor, or the series, to which it applies; otherwise null.</summary>
    public string? Level => Layout.Level;

    /// <summary>The part of the response that it explains.</summary>
    public IntervalPart Response => Layout.Response;

    /// <summary>The predictor; null for an intercept, a season or the effect of a series.</summary>
    public ModelVariable? Predictor => Layout.Predictor is { } m ? model.Frame.Predictors[m] : null;

    /// <summary>The part of the predictor that it multiplies, if there is one.</summary>
    public IntervalPart? Input => Layout.Input;

    /// <summary>After a bootstrap, the test that this whole slope is 0, or NaN if withheld; otherwise null.</summary>
    public double? PValue { get; }

    internal TermLayout Layout { get; }

    /// <summary>Whether it is 0 throughout, as the effect of a plain number's half-range is.</summary>
    internal bool IsZero => Evaluate().Estimate.Flat().IndexOfAnyExcept(0) < 0;

    /// <summary>Its values, a row for each s and a column for each t. An intercept or a scalar has one row.</summary>
    /// <param name="s">Times in the predictor's domain, by default its grid; for a season, days of the year.</param>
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
        double[] rowTimes = Layout.Weights.Choose(s);
        InvalidOptionException.ThrowIf(
            rowTimes.Length == 0 || times.Length == 0, $"Give at least one time to evaluate at.");
        Capacity.Require(
            8.0 * rowTimes.Length * times.Length, "The coefficient surface",
                $"Evaluate it at fewer times ({Opt.Points}).");
        response.Basis.RequireInside(times, $"'{response.Name}'");
        Matrix values = Layout.Values(times), weights = Layout.Weights.At(rowTimes);
        if (Layout.FirstRow is null)
        {
            weights = Matrices.Zero(rowTimes.Length, 1);
        }
        int first = Layout.FirstRow ?? 0, rows = weights.ColumnCount;
        var estimate = weights.Times(coefficients.SubMatrix(first, rows, 0, coefficients.ColumnCount)).ToCurves(values);

        var noShift = new double[1, times.Length];
        Spread? monteCarlo = null;
        if (model.Fit.MonteCarlo is { } resampling)
        {
            var design = Matrices.Zero(rowTimes.Length, coefficients.RowCount);
            design.SetSubMatrix(0, first, weights);
            double[,] shift = Layout.ReplicateBase?.ToCurves(values) ?? noShift;
            monteCarlo = new(design, values, resampling.Fits, shift, level, resampling.Moments);
        }
        var intervals = model.Bootstrap?.Intervals(number, first, weights, values, level);
        return new(rowTimes, times, estimate, monteCarlo, intervals)
        {
            TaggedWarnings = [.. SpreadDoubts.Of(model, level)],
        };
    }

    internal static Term[] AllOf(ModelState model)
    {
        Matrix coefficients = model.Fit.Coefficients();
        Hypothesis[] tested = Bootstrap.Hypotheses(model.Fit);
        double? PValue(Hypothesis? test) => test is null ? null : model.Bootstrap?.Tests[Array.IndexOf(tested, test)];
        return [.. model.Fit.Terms().Select((term, n) => new Term(model, coefficients, term, n, PValue(term.Test)))];
    }
}

/// <summary>A term on a grid.</summary>
public sealed class TermValues
{
    private readonly ConfidenceIntervals? intervals;

    internal TermValues(
        double[] s, double[] t, double[,] estimate, Spread? monteCarlo, ConfidenceIntervals? intervals) =>
        (S, T, Estimate, MonteCarlo, this.intervals) = (s, t, estimate, monteCarlo, intervals);

    /// <summary>
    /// The predictor's time of each row; the single time 0 for an intercept or a scalar. For a season it is the day of
    /// the year, and for neighbours or recent values a number of points.
    /// </summary>
    public IReadOnlyList<double> S { get; }

    /// <summary>The response's time of each column.</summary>
    public IReadOnlyList<double> T { get; }

    /// <summary>The estimate.</summary>
    public double[,] Estimate { get; }

    /// <summary>
    /// The spread of MCM's fits. It measures variation inside the intervals, and is no test of significance.
    /// </summary>
    public Spread? MonteCarlo { get; }

    /// <summary>
    /// After a bootstrap, the estimate without a penalty, components, a constraint or MCM's draws, all of which pull it
    /// toward 0. The confidence intervals are centred on it. Like them, it is NaN where they are withheld.
    /// </summary>
    public double[,]? Unshrunk => intervals?.Centre;

    /// <summary>The standard error, and the interval that holds the true value at each point on its own.</summary>
    public Spread? Bootstrap => intervals?.Pointwise;

    /// <summary>The band that holds the true values at all of these points at once.</summary>
    public Spread? Simultaneous => intervals?.Simultaneous;

    /// <summary>Says which spreads rest on too few fits for their level, and which intervals are withheld.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings { get; init; } = [];
}
