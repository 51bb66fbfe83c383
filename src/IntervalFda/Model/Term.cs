using IntervalFda.Estimators.Linear;
using IntervalFda.Model;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>An intercept curve or a coefficient surface βₘ(s, t), in the user's units.</summary>
public sealed class Term
{
    private readonly ModelState model;

    /// <summary>
    /// Its first row in <see cref="Estimate.Stacked"/>; null for a constant predictor, which has none.
    /// </summary>
    private readonly int? row;

    private readonly Matrix? interceptBase;

    private Term(
        ModelState model, IntervalPart response, ModelVariable? predictor, IntervalPart? input,
        int? row, Matrix? interceptBase)
    {
        (Response, Predictor, Input) = (response, predictor, input);
        (this.model, this.row, this.interceptBase) = (model, row, interceptBase);
    }

    /// <summary>The part of the response that it explains.</summary>
    public IntervalPart Response { get; }

    /// <summary>The predictor; null for an intercept.</summary>
    public ModelVariable? Predictor { get; }

    /// <summary>The part of the predictor that it multiplies; null for an intercept.</summary>
    public IntervalPart? Input { get; }

    /// <summary>After a bootstrap, the permutation test that this whole slope is 0; otherwise null.</summary>
    public double? PValue { get; private init; }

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
        double[] from = Predictor is null or { IsScalar: true } ? [0] : [.. s ?? Predictor.Grid];
        double[] to = model.Response.IsScalar ? [0] : [.. t ?? model.Response.Grid];
        InvalidOptionException.ThrowIf(from.Length == 0 || to.Length == 0, $"Give at least one time to evaluate at.");
        Capacity.Require(
            8.0 * from.Length * to.Length, "The coefficient surface", "Evaluate it at fewer times (--points).");
        Matrix stacked = model.Estimate.Stacked();
        Matrix values = model.Response.Basis.ValuesInside(to, $"'{model.Response.Name}'");
        Matrix weights = Predictor is null
            ? Matrices.Identity(1)
            : Predictor.Basis.ValuesInside(from, $"'{Predictor.Name}'") * (1 / Predictor.Scale);
        var design = Matrices.Zero(from.Length, stacked.RowCount);
        if (row is { } first)
        {
            design.SetSubMatrix(0, first, weights);
        }

        var none = new double[1, to.Length];
        Spread? monteCarlo = model.MonteCarlo is not { } mcm ? null
            : new(design, values, mcm.Fits, interceptBase?.ToCurves(values) ?? none, level, mcm.Moments);
        Spread? bootstrap = model.Bootstrap is null
            ? null
            : new(design, values, model.Bootstrap.Fits, none, level, null);
        return new(from, to, design.Times(stacked).ToCurves(values), monteCarlo, bootstrap);
    }

    internal static Term[] Intercepts(ModelState model)
    {
        int first = model.Estimate.Slopes.Sum(slopes => slopes.RowCount);
        IntervalPart[] parts = model.SharesIntercept ? [IntervalPart.Centre]
            : model.Recipe.Method.SharesSlopes() ? [IntervalPart.Lower, IntervalPart.Upper]
            : Array.ConvertAll(model.Equations, equation => equation.Response);
        return [.. parts.Select(
            (part, n) => new Term(model, part, null, null, first + n, model.MonteCarlo?.InterceptBase[n]))];
    }

    internal static Term[] Slopes(ModelState model)
    {
        int[] blocks = ModelVariable.InDesign(model.Predictors);
        var terms = new List<Term>();
        int row = 0;
        foreach (var (response, inputs) in model.Recipe.Method.Equations())
        {
            foreach (var input in inputs)
            {
                for (int m = 0; m < model.Predictors.Length; m++)
                {
                    int? first = blocks.Contains(m) ? row : null;
                    terms.Add(new(model, response, model.Predictors[m], input, first, null)
                    {
                        PValue = model.Bootstrap?.Tests[1 + model.Predictors.Length + terms.Count],
                    });
                    row += blocks.Contains(m) ? model.Predictors[m].Basis.Size : 0;
                }
            }
        }
        return [.. terms];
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
}
