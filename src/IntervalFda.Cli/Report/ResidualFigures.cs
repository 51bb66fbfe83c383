using IntervalFda.Tables;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>Where, and by how much, the observed limits depart from the model's.</summary>
internal static class ResidualFigures
{
    private const int MostDots = 600;

    public static Figure?[] Of(ScoredCurves scored, TableData data)
    {
        if (!scored.HasObserved)
        {
            return [];
        }
        return scored.Predicted.IsScalar
            ? [AgainstValue(scored)]
            : [OverTime(scored, data), AgainstValue(scored), Coverage(scored, data)];
    }

    private static Figure OverTime(ScoredCurves scored, TableData data)
    {
        var (points, times) = Times(scored);
        var up = ResidualScale(scored);
        Panel Draw(int side)
        {
            double[,] residuals = scored.Residuals(side);
            double[][] columns = Array.ConvertAll(points, j => Descriptive.Sorted(residuals, j));
            double[] Quantile(double share) =>
                Array.ConvertAll(columns, column => Descriptive.Quantile(column, share));
            var colour = Ink.OfLimit[side];
            Ink Shade(double opacity, string label) => new(Mark.Area, Ink.Faint(colour, opacity), Label: label);
            return new Panel(Label.OfLimit(side), Scale.OfTime(data), up)
                .Band(Shade(0.18, "Middle 90%"), times, Quantile(0.05), Quantile(0.95))
                .Band(Shade(0.35, "Middle 50%"), times, Quantile(0.25), Quantile(0.75))
                .Line(new(Mark.Line, colour, 2, "Median"), times, Quantile(0.5))
                .Rule(Ink.Guide, 0);
        }

        return new("residuals", $"Residuals {Along(data)}",
            $"Observed less {Label.FittedOrPredicted(scored)} limits: their quantiles over all curves, time by time.",
            [Draw(0), Draw(1)]);
    }

    private static Figure AgainstValue(ScoredCurves scored)
    {
        string word = Label.FittedOrPredicted(scored);
        double[,] lower = scored.Observed.Lower;
        int[] known = Array.FindAll(Arrays.Indices(lower.Length), n => !double.IsNaN(lower.Flat()[n]));
        // Even steps could fall on the same few times of every curve.
        new Random(1).Shuffle(known);
        int[] shown = known[..Math.Min(known.Length, MostDots)];
        var (opacity, radius) = shown.Length > 100 ? (0.5, 2) : (1, 3);
        var up = ResidualScale(scored);
        Panel Draw(int side)
        {
            double[,] predicted = scored.Predicted.Values[side], residuals = scored.Residuals(side);
            var ink = new Ink(Mark.Dot, Ink.Faint(Ink.OfLimit[side], opacity), radius);
            var dots = shown.Select(n => new DataPoint(predicted.Flat()[n], residuals.Flat()[n]));
            var across = Scale.OfResponse(scored, $"{word} ");
            return new Panel(Label.OfLimit(side), across, up).Rule(Ink.Guide, 0).Dots(ink, dots);
        }

        string noun = scored.Predicted.Times.Length == 1 ? "observation" : "observed point";
        string drawn = shown.Length < known.Length ? ", drawn at random" : "";
        string share = Thinning.HowMany(shown.Length, known.Length, noun) + drawn;
        return new("residuals-by-value", $"Residuals against {word} values",
            $"Observed less {word} limits, for {share}.", [Draw(0), Draw(1)]);
    }

    private static Figure? Coverage(ScoredCurves scored, TableData data)
    {
        if (scored.Bands is null)
        {
            return null;
        }
        var (points, times) = Times(scored);
        var up = Scale.OfShare("curves inside the band").Hold(1).Hold(2 * scored.Level - 1);
        Panel Draw(int side)
        {
            double[] shares = Array.ConvertAll(points, point => scored.CoverageAt(side, point));
            return new Panel(Label.OfLimit(side), Scale.OfTime(data), up)
                .Line(new(Mark.Line, Ink.OfLimit[side], 1.5), times, shares)
                .Rule(ScoreFigures.Nominal(scored.Level), scored.Level);
        }

        return new("coverage", $"Coverage {Along(data)}",
            "The share of the observed limits that lie inside their band. " + ScoreFigures.SimultaneousNote,
            [Draw(0), Draw(1)]);
    }

    private static string Along(TableData data) => data.Keys.Calendar is { } calendar
        ? $"within the {calendar.Period.ToString().ToLowerInvariant()}"
        : "over time";

    private static Scale ResidualScale(ScoredCurves scored) => new($"residual of {Label.Short(scored.Predicted.Name)}");

    private static (int[] Points, double[] Times) Times(ScoredCurves scored)
    {
        double[] grid = scored.Predicted.Times;
        int[] points = Thinning.Evenly(Arrays.Indices(grid.Length), Thinning.MostPoints);
        return (points, Array.ConvertAll(points, j => grid[j]));
    }
}
