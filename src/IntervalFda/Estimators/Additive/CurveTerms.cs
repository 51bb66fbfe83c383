using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>The effects of predictors that are curves, and the nonlinear effects of all predictors.</summary>
internal static class CurveTerms
{
    private static readonly double[] Shifts = [-2, -1, 1, 2];

    public static AdditiveTerm[] Of(FeatureMap map)
    {
        AdditiveTerm[] sameTime = Array.ConvertAll(map.Concurrent, channel => SameTime(map, channel));
        List<AdditiveTerm> terms =
        [
            .. sameTime,
            .. map.Curves.Select(channel => Surface(map, channel)),
            .. map.Curves.Where(channel => map.Lags[channel.Predictor] > 0).Select(channel => Last(map, channel)),
        ];
        if (Array.FindAll(sameTime, term => term.Spares is null) is [_, ..] steady)
        {
            var slopes = Together(TermKind.Interactions, "same time", steady);
            terms.AddRange(Modifier.OfOtherEffects(map).Select(modifier => modifier.Modify(slopes)));
        }
        terms.AddRange(sameTime.Length > 0 ? [Neighbours(map)] : []);
        if (map.PointKernel is { } ofPoints)
        {
            terms.Add(Kernel("kernel of the same time", ofPoints, PointInputs));
        }
        if (map.CurveKernel is { } ofCurves)
        {
            var curves = InKernels(map.Curves);
            bool looksAhead = curves.Any(channel => LooksAhead(map, channel));
            string name = curves.Length > 0 ? "kernel of whole curves" : "kernel of the scalars";
            terms.Add(Kernel(name, ofCurves, CurveInputs) with { UsesLaterTimes = looksAhead });
        }
        return map.Chosen(terms);
    }

    public static FeatureMap WithKernels(Inputs inputs)
    {
        var map = inputs.Map;
        // Scalars alone that describe a series would only give the kernel a way to recognise it.
        bool hasCurveKernel = InKernels(map.OwnPast.Length > 0 ? map.Curves : map.Channels).Length > 0;
        return !map.Kinds.Contains(TermKind.Kernels) ? map : map with
        {
            PointKernel = InKernels(map.Concurrent).Length > 0 ? GaussianKernel.Learn(PointInputs(inputs)) : null,
            CurveKernel = hasCurveKernel ? GaussianKernel.Learn(CurveInputs(inputs)) : null,
        };
    }

    /// <summary>Several terms of one feature as one term, whose effects change slowly in time.</summary>
    public static AdditiveTerm Together(TermKind kind, string name, AdditiveTerm[] terms) => new(
        kind, name, Cosines.Coarse, [.. terms.SelectMany(term => term.Frequencies)],
        inputs => FeatureValues.Join(terms.Select(term => term.Compute(inputs))))
    {
        Readings = [.. terms.SelectMany(term => term.Readings)],
    };

    public static Channel[] InKernels(Channel[] channels) => Array.FindAll(channels, channel => channel.IsInKernels);

    private static bool LooksAhead(FeatureMap map, Channel channel) =>
        map.Lags[channel.Predictor] == 0 && map.Points > 1;

    private static AdditiveTerm Of(
        TermKind kind, string name, int cosines, Channel channel, TermWeights weights,
        Func<Inputs, FeatureValues> compute)
    {
        var reading = new Reading(name, weights, channel.Predictor, channel.Part).Scaled(1 / channel.Deviation);
        return new(kind, name, cosines, AdditiveTerm.Alike(weights.Rows), compute)
        {
            Readings = [reading],
            Spares = channel.Spares,
        };
    }

    private static AdditiveTerm SameTime(FeatureMap map, Channel channel) => Of(
        TermKind.SameTime, $"{map.NameOf(channel)} at the same time", Cosines.Fine, channel, TermWeights.OneRow(1),
        inputs => FeatureValues.Of(inputs.AtSameTime(channel)));

    /// <summary>Of a curve from an earlier period, the end is what is freshest.</summary>
    private static AdditiveTerm Last(FeatureMap map, Channel channel)
    {
        FeatureValues Compute(Inputs inputs) => FeatureValues.Of(Gaps.LastOf(inputs.Departures(channel)));
        return Of(TermKind.Past, $"last {map.NameOf(channel)}", Cosines.Fine, channel, TermWeights.OneRow(1), Compute);
    }

    private static AdditiveTerm Surface(FeatureMap map, Channel channel)
    {
        var predictor = map.Predictors[channel.Predictor];
        int points = predictor.Grid.Count, count = map.ScoresOf(channel);
        // A score is a mean over the points, so each point's weight is spread over the time that it stands for.
        Matrix Density(double[] s)
        {
            predictor.Basis.RequireInside(s, $"'{predictor.Name}'");
            double[] perTime = Array.ConvertAll(Quadrature.Cells(predictor.Smoother.Grid), cell => 1 / (points * cell));
            return Cosines.Between(Cosines.On(points, count).ScaleRows(perTime), predictor.Grid, s);
        }

        var term = Of(TermKind.Surfaces, $"{map.NameOf(channel)} as a whole curve", Cosines.Smooth, channel,
            new(TermAxis.PredictorTime, predictor.Grid, Density), inputs => ScoresOf(inputs, channel));
        return term with
        {
            Frequencies = Array.ConvertAll(Arrays.Indices(count), k => k + 1.0),
            UsesLaterTimes = LooksAhead(map, channel),
        };
    }

    private static AdditiveTerm Neighbours(FeatureMap map)
    {
        AdditiveTerm OfChannel(Channel channel)
        {
            FeatureValues Changes(Inputs inputs)
            {
                double[,] x = inputs.AtSameTime(channel);
                return FeatureValues.Create(inputs.Count, map.Points, Shifts.Length,
                    (i, j, f) => x[i, Math.Clamp(j + (int)Shifts[f], 0, map.Points - 1)] - x[i, j]);
            }

            var weights = new TermWeights(TermAxis.Points, Shifts, _ => Matrices.Identity(Shifts.Length));
            return Of(TermKind.Neighbours, $"neighbours of {map.NameOf(channel)}", 0, channel, weights, Changes);
        }

        return Together(TermKind.Neighbours, "neighbours", Array.ConvertAll(map.Concurrent, OfChannel)) with
        {
            UsesLaterTimes = map.Concurrent.Any(channel => LooksAhead(map, channel)),
        };
    }

    private static AdditiveTerm Kernel(string name, GaussianKernel kernel, Func<Inputs, FeatureValues> of) => new(
        TermKind.Kernels, name, Cosines.Coarse, AdditiveTerm.Alike(kernel.Count),
        inputs => kernel.Features(of(inputs), inputs.Cancellation));

    private static FeatureValues ScoresOf(Inputs inputs, Channel channel)
    {
        Matrix scores = inputs.Scores(channel);
        return FeatureValues.Create(inputs.Count, 1, scores.ColumnCount, (i, _, k) => scores.At(i, k));
    }

    private static FeatureValues PointInputs(Inputs inputs) => FeatureValues.Join(
    [
        .. InKernels(inputs.Map.Concurrent).Select(channel => FeatureValues.Of(inputs.AtSameTime(channel))),
        .. InKernels(inputs.Map.Scalars).Select(channel => ScoresOf(inputs, channel)),
    ]);

    private static FeatureValues CurveInputs(Inputs inputs) =>
        FeatureValues.Join(InKernels(inputs.Map.Channels).Select(channel => ScoresOf(inputs, channel)));
}
