using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// The additive model as plain regressions of one row a curve: the response's cosine scores on the predictors', the
/// levels and the season. Any effect of the same time or of a surface shows in those, but a purely nonlinear one may
/// not.
/// </summary>
internal static class TestedForm
{
    public static TestEquation[] Equations(Design design, FeatureMap map)
    {
        var inputs = new Inputs(map, design.Source.Predictors, design.Source.Response, _ => { }, default);
        TestBlock[] blocks = [.. Blocks(inputs)];
        Matrix cosines = Cosines.On(map.Points, Cosines.Fine) * (1.0 / map.Points);
        return [.. Channel.Parts.Select((part, p) =>
        {
            double[,] curves = design.Response.Observed.Part(part);
            curves = map.Persistence is null ? curves : curves.Minus(map.Persistence.Anchors(inputs)[p]);
            double[] mean = Gaps.MeanCurve(curves, map.Response.Smoother.Grid);
            Matrix scores = Gaps.AsZeros(curves.MinusRow(mean)).Times(cosines).Centred();
            double magnitude = Gaps.AsZeros(design.Response.Observed.Upper).SquaredNorm() / map.Points;
            return new TestEquation(part, scores, blocks, magnitude);
        })];
    }

    private static IEnumerable<TestBlock> Blocks(Inputs inputs)
    {
        var map = inputs.Map;
        foreach (var channel in map.Channels)
        {
            yield return new(channel.Predictor, channel.Part, inputs.Scores(channel));
        }
        foreach (var factor in map.Factors)
        {
            int[] levels = inputs.Levels(factor);
            Capacity.Require(8.0 * inputs.Count * factor.Levels.Count, "Testing a factor", $"Drop {Opt.Bootstrap}.");
            Matrix indicators = Matrices.Create(inputs.Count, factor.Levels.Count, (i, l) => levels[i] == l ? 1 : 0);
            yield return new(factor.Predictor, IntervalPart.Centre, indicators);
        }
        AdditiveTerm[] terms = [.. CalendarTerms.Of(map), .. map.Persistence?.Terms(map) ?? []];
        TermKind[] kinds = [TermKind.Season, TermKind.Weekdays, TermKind.Past];
        foreach (var term in terms.Where(term => term.By is null && kinds.Contains(term.Kind)))
        {
            var values = term.Compute(inputs);
            Matrix means = Matrices.Create(inputs.Count, values.Count,
                (i, f) => Arrays.Indices(values.Points).Average(j => values.At(i, j)[f]));
            var reading = term.Readings[0];
            yield return new(term.Modifier ?? reading.Predictor, reading.Input ?? IntervalPart.Centre, means);
        }
    }
}
