using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>How the Monte Carlo error falls with B.</summary>
internal static class ConvergenceFigure
{
    /// <summary>Null if there is no error to show: from one resample, or from intervals of no width.</summary>
    public static Figure? Of(IntervalModel model)
    {
        if (model.MonteCarlo is not { Error: > 0 } mcm)
        {
            return null;
        }
        double[] counts = [.. Enumerable.Range(0, 41).Select(n => Math.Pow(mcm.Resamples, n / 40.0))];
        var measured = mcm.Convergence.EnumerateRows().Select(row => new DataPoint(row[0], row[1]));
        var panel = new Panel("", new("resamples B") { PrefersLog = true },
                new($"error in fitted {Label.Of(model.Response)}") { PrefersLog = true })
            .Line(Ink.Guide with { Label = "Standard error, ∝ 1/√B" },
                counts, Array.ConvertAll(counts, mcm.ErrorAt))
            .Dots(new(Mark.Dot, Ink.OfLimit.Lower, 3.5, "Measured"), measured.Where(point => point.Y > 0))
            .Dots(new(Mark.Triangle, Ink.OfLimit.Upper, 4, "This model"), [new(mcm.Resamples, mcm.Error)]);
        return new("monte-carlo", "Monte Carlo error against B",
            "A dot is the root mean square distance between the fitted values from the first B resamples and those " +
            $"from all {Shown.Count(mcm.Resamples)}. Four times the resamples halve the error.", [panel]);
    }
}
