using IntervalFda.Dynamic.Terms;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Learning;

/// <summary>Learns the bands from the errors of the training examples.</summary>
internal static class BandFitting
{
    private const int Rounds = 12, FewestErrors = 8;

    /// <summary>The penalty on each slope, in independent errors.</summary>
    private const double Penalty = 10;

    /// <summary>
    /// An error counts for at most this many times its expected size, so that no outlier rules the fit.
    /// </summary>
    private const double LargestRatio = 6;

    /// <summary>Without <see cref="BandShape.Growth"/>, which takes a running model to measure.</summary>
    public static BandShape Fit(PointFit fit)
    {
        var design = new ErrorSize(fit.Departures, []);
        List<double[]>[] rows = [[], []];
        foreach (var example in fit.Examples.All())
        {
            var (profile, forecast) = (fit.Examples.Series[example.Series].Profile, fit.Forecast(example));
            var error = (profile.Limits(forecast.Value) - profile.Limits(example.Truth.Value)).Abs() / profile.Unit;
            for (int limit = 0; limit < 2; limit++)
            {
                var row = new double[ErrorSize.Columns + 1];
                design.Fill(example.Origin, forecast, profile, limit, row);
                row[^1] = error[limit] / ErrorSize.LongRunStep(example.Origin, limit);
                rows[limit].Add(row);
            }
        }
        double overlap = Math.Max(1.0 * rows[0].Count / Math.Max(fit.Examples.Rows, 1), 1);
        double[][] coefficients = Array.ConvertAll(rows, own => Regress(own, Penalty * overlap));
        var ratios = rows.Zip(coefficients, (own, beta) => own.Select(row => Ratio(row, beta)).ToArray());
        double[][] quantiles = [.. ratios.Select(own => QuantilesOf(own, overlap))];
        return new(design with { Coefficients = coefficients }, quantiles, Growth: [0]);
    }

    private static double Ratio(double[] row, double[] coefficients) =>
        row[^1] / Math.Exp(Spans.Dot(coefficients, row));

    /// <summary>
    /// A gamma regression with a log link, by Fisher's scoring, whose matrix is the same in every round.
    /// </summary>
    private static double[] Regress(List<double[]> rows, double penalty)
    {
        const int Columns = ErrorSize.Columns;
        var coefficients = new double[Columns];
        if (rows.Count < FewestErrors)
        {
            return coefficients;
        }
        var sums = new MomentSums(folds: 1, blocks: 0, ownColumns: 0, Columns);
        rows.ForEach(row => row.CopyTo(sums.NextRow(0, 0)));
        double[] penalties = [0, .. Enumerable.Repeat(penalty, Columns - 1)];
        ArrowMatrix moments = sums.Finish()[0], factor = moments.Empty();
        factor.Factor(moments, penalties);
        for (int round = 0; round < Rounds; round++)
        {
            double[] score = [.. coefficients.Zip(penalties, (beta, weight) => -beta * weight), 0, 0];
            foreach (double[] row in rows)
            {
                Spans.AddScaled(row.AsSpan(0, Columns), Math.Min(Ratio(row, coefficients), LargestRatio) - 1, score);
            }
            // The first steps are far from the answer, where a whole one can overshoot.
            Spans.AddScaled(factor.Solve(score, Columns).AsSpan(0, Columns), round < 3 ? 0.5 : 1, coefficients);
        }
        return coefficients;
    }

    /// <summary>As far into the tail as the errors reach. With too few, they are taken as exponential.</summary>
    private static double[] QuantilesOf(double[] ratios, double overlap)
    {
        if (ratios.Length < FewestErrors)
        {
            return [0, BandShape.QuantileStep];
        }
        Array.Sort(ratios);
        int knots = Math.Max(1, (int)(Math.Log(ratios.Length / overlap / 2) / BandShape.QuantileStep));
        var levels = Enumerable.Range(1, knots).Select(knot => 1 - Math.Exp(-knot * BandShape.QuantileStep));
        return [0, .. levels.Select(level => ratios[Quantiles.ConformalRank(ratios.Length, level) - 1])];
    }
}
