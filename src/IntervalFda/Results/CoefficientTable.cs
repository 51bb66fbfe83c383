using IntervalFda.Bands;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Numerics;

namespace IntervalFda.Results;

/// <summary>A model's intercepts and slopes, with a row for each term and pair of times.</summary>
internal static class CoefficientTable
{
    /// <summary>A variable with more times than this is by default evaluated at this many even ones.</summary>
    public const int MostPoints = 100;

    /// <summary>The columns that name a term. The others hold numbers.</summary>
    public const int NameColumns = 3;

    /// <summary>The quantiles are all computed before this returns, so that reading the rows is quick.</summary>
    public static ResultTable Of(IntervalModel model, int? points, double level, CancellationToken cancellation) =>
        Of(model, TermsByEquation(model), points, level, cancellation);

    /// <summary>The terms of a scalar response that are single numbers: those that have no time s either.</summary>
    public static ResultTable OfSingleNumbers(IntervalModel model, double level) =>
        Of(model, TermsByEquation(model).Where(term => !HasS(term)), null, level, default);

    /// <summary>Where every variable is a scalar, the whole table is short enough for a summary.</summary>
    public static bool IsInSummary(IntervalModel model) =>
        model.State.Frame.IsScalar && !model.Slopes.Any(HasS);

    public static ResultTable? ForSummary(IntervalModel model, double level) =>
        IsInSummary(model) ? OfSingleNumbers(model, level) : null;

    /// <summary>So many even times in a variable's domain. Null stands for its own times.</summary>
    public static double[]? Times(ModelVariable? variable, int? points)
    {
        if (variable is null || variable.Grid.Count == 1 || (points is null && variable.Grid.Count <= MostPoints))
        {
            return null;
        }
        int count = points ?? MostPoints;
        return Array.ConvertAll(
            Arrays.Indices(count), n => double.Lerp(variable.Grid[0], variable.Grid[^1], n / (count - 1.0)));
    }

    private static ResultTable Of(
        IntervalModel model, IEnumerable<Term> terms, int? points, double level, CancellationToken cancellation)
    {
        bool HasT(Term term) => !model.Response.IsScalar && term.Layout.VariesInTime;

        IEnumerable<Point> Evaluate(Term term)
        {
            cancellation.ThrowIfCancellationRequested();
            var s = term.Layout.Weights.Axis == TermAxis.PredictorTime ? Times(term.Predictor, points) : null;
            var values = term.Evaluate(s, HasT(term) ? Times(model.Response, points) : [model.Response.Grid[0]], level);
            return from i in Enumerable.Range(0, values.S.Count)
                   from j in Enumerable.Range(0, values.T.Count)
                   select new Point(term, values, i, j);
        }

        IEnumerable<Point>[] evaluated = [.. terms.Select(Evaluate)];
        Column<Point>[] descriptions =
        [
            new("kind", point => point.Term.Kind.Name()),
            new("name", point => point.Term.Name),
            new("level", point => point.Term.Level),
        ];
        bool needsDescriptions = TermsByEquation(model).Any(term => (term.Name ?? term.Level) is not null);
        return ResultTable.Of(evaluated.SelectMany(ofTerm => ofTerm),
        [
            new("equation", point => point.Term.Response.Name()),
            new("term", point => Owner(point.Term)),
            new("part", point => point.Term.Input?.Name()),
            new("s", point => HasS(point.Term) ? point.Values.S[point.Row] : null),
            new("t", point => HasT(point.Term) ? point.Values.T[point.Column] : null),
            new("estimate", point => point.On(point.Values.Estimate)),
            new("mc_sd", point => point.On(point.Values.MonteCarlo?.Deviation)),
            new("mc_lo", point => point.On(point.Values.MonteCarlo?.Low)),
            new("mc_hi", point => point.On(point.Values.MonteCarlo?.High)),
            new("se", point => point.On(point.Values.Bootstrap?.Deviation)),
            new("ci_lo", point => point.On(point.Values.Bootstrap?.Low)),
            new("ci_hi", point => point.On(point.Values.Bootstrap?.High)),
            new("p_value", point => point.Term.PValue),
            .. needsDescriptions ? descriptions : [],
            new("unshrunk", point => point.On(point.Values.Unshrunk)),
            new("band_lo", point => point.On(point.Band?.Low)),
            new("band_hi", point => point.On(point.Band?.High)),
        ]);
    }

    /// <summary>Each intercept before its equation's slopes. Those of limits that share slopes come first.</summary>
    private static IEnumerable<Term> TermsByEquation(IntervalModel model)
    {
        IntervalPart[] responses = [.. model.Equations.Select(equation => equation.Response)];
        return model.Intercepts.Concat(model.Slopes).OrderBy(term => Array.IndexOf(responses, term.Response));
    }

    private static bool HasS(Term term) => term.Layout.Weights.Axis != TermAxis.None;

    private static string Owner(Term term) => term switch
    {
        { Predictor: { } predictor } => predictor.Name,
        { Kind: TermKind.Intercept } => "(intercept)",
        { Kind: TermKind.Season } => "(season)",
        _ => "(series)",
    };

    private sealed record Point(Term Term, TermValues Values, int Row, int Column)
    {
        /// <summary>A single number has none but its interval.</summary>
        public Spread? Band => Values.Estimate.Length > 1 ? Values.Simultaneous : null;

        public double? On(double[,]? surface) => surface?[Row, Column];
    }
}
