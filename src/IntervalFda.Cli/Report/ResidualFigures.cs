using IntervalFda.Tables;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>Where, and by how much, the observed limits depart from the model's.</summary>
internal static class ResidualFigures
{
    private const int MostDots = 600;

    public static Figure?[] Of(Comparison comparison, TableData data) => !comparison.HasObserved ? []
        : comparison.Predicted.IsScalar ? [AgainstValue(comparison)]
        : [OverTime(comparison, data), AgainstValue(comparison), Coverage(comparison, data)];

    private static Figure OverTime(Comparison comparison, TableData data)
    {
        var (points, times) = Times(comparison);
        var up = new Scale($"residual of {comparison.Name}");
        Panel Draw(int side)
        {
            double[,] residuals = comparison.Observed[side].Minus(comparison.Predicted.Values[side]);
            double[][] columns = Array.ConvertAll(points, j => DataFigure.Sorted(residuals, j));
            double[] Quantile(double share) => Array.ConvertAll(columns, column => Panel.Quantile(column, share));
            var colour = Ink.OfLimit[side];
            Ink Shade(double opacity, string label) => new(Mark.Area, Ink.Faint(colour, opacity), Label: label);
            return new Panel(Label.OfLimit(side), Scale.OfTime(data), up)
                .Band(Shade(0.18, "Middle 90%"), times, Quantile(0.05), Quantile(0.95))
                .Band(Shade(0.35, "Middle 50%"), times, Quantile(0.25), Quantile(0.75))
                .Line(new(Mark.Line, colour, 2, "Median"), times, Quantile(0.5))
                .Rule(Ink.Guide, 0);
        }

        return new("residuals", "Residuals over time",
            $"Observed less {comparison.Word} limits: their quantiles over all curves, time by time.",
            [Draw(0), Draw(1)]);
    }

    private static Figure AgainstValue(Comparison comparison)
    {
        int width = comparison.Predicted.Times.Length;
        double[,] lower = comparison.Observed.Lower;
        int[] known = [.. Enumerable.Range(0, lower.Length).Where(n => !double.IsNaN(lower[n / width, n % width]))];
        // Even steps could fall on the same few times of every curve.
        new Random(1).Shuffle(known);
        int[] shown = known[..Math.Min(known.Length, MostDots)];
        var (opacity, radius) = shown.Length > 100 ? (0.5, 2) : (1, 3);
        var up = new Scale($"residual of {comparison.Name}");
        Panel Draw(int side)
        {
            var (observed, predicted) = (comparison.Observed[side], comparison.Predicted.Values[side]);
            var ink = new Ink(Mark.Dot, Ink.Faint(Ink.OfLimit[side], opacity), radius);
            var across = comparison.Values($"{comparison.Word} ");
            return new Panel(Label.OfLimit(side), across, up).Rule(Ink.Guide, 0).Dots(ink, shown.Select(n =>
                new DataPoint(predicted.Flat()[n], observed.Flat()[n] - predicted.Flat()[n])));
        }

        string share = Thinning.Share(shown.Length, known.Length, width == 1 ? "observation" : "observed point") +
            (shown.Length < known.Length ? ", drawn at random" : "");
        return new("residuals-by-value", $"Residuals against {comparison.Word} values",
            $"Observed less {comparison.Word} limits, for {share}.", [Draw(0), Draw(1)]);
    }

    private static Figure? Coverage(Comparison comparison, TableData data)
    {
        if (comparison.Bands is not { } bands)
        {
            return null;
        }
        var (points, times) = Times(comparison);
        var up = Scale.OfShare("curves inside the band");
        up.Hold(1);
        Panel Draw(int side)
        {
            var (observed, band) = (comparison.Observed[side], bands[side]);
            double Inside(int j) => Enumerable.Range(0, band.Count).Where(i => !double.IsNaN(observed[i, j]))
                .Select(i => band.Lower[i, j] <= observed[i, j] && observed[i, j] <= band.Upper[i, j] ? 1.0 : 0)
                .DefaultIfEmpty(double.NaN).Average();
            return new Panel(Label.OfLimit(side), Scale.OfTime(data), up)
                .Line(new(Mark.Line, Ink.OfLimit[side], 1.5), times, Array.ConvertAll(points, Inside))
                .Rule(ScoreFigures.Nominal(comparison.Level), comparison.Level);
        }

        return new("coverage", "Coverage over time",
            "The share of the observed limits that lie inside their band. " + ScoreFigures.SimultaneousNote,
            [Draw(0), Draw(1)]);
    }

    private static (int[] Points, double[] Times) Times(Comparison comparison)
    {
        double[] grid = comparison.Predicted.Times;
        int[] points = Thinning.Evenly(Arrays.Indices(grid.Length), Thinning.MostPoints);
        return (points, Array.ConvertAll(points, j => grid[j]));
    }
}
