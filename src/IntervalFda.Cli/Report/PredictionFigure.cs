using IntervalFda.Tables;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>Fitted or predicted limits, with their bands, over the observed ones.</summary>
internal static class PredictionFigure
{
    private const int MostCurves = 6, MostIntervals = 40, MostDots = 60;

    public static Figure Of(Comparison comparison, TableData data)
    {
        string title = $"{Capital(comparison.Word)} {(comparison.HasObserved ? "and observed " : "")}limits";
        return comparison.Predicted.IsScalar ? OfScalars(comparison, title) : OfCurves(comparison, data, title);
    }

    private static Figure OfCurves(Comparison comparison, TableData data, string title)
    {
        var (predicted, errors) = (comparison.Predicted, comparison.CurveErrors);
        int[] all = Arrays.Indices(predicted.Count);
        // Ranked by error, so that the choice cannot flatter the model. Forecasts have none, and are shown as well.
        int[] observed = Thinning.Evenly([.. all.Where(i => !double.IsNaN(errors[i])).OrderBy(i => errors[i])], MostCurves);
        int[] others = Thinning.Evenly(Array.FindAll(all, i => double.IsNaN(errors[i])), MostCurves);
        int[] shown = [.. observed, .. others];
        Panel Draw(int i)
        {
            string error = double.IsNaN(errors[i]) ? "" : $" (RMSE {Shown.Number(errors[i], 3)})";
            return Curve(comparison, i, new(Label.OfCurve(predicted, i) + error, Scale.OfTime(data), comparison.Values()));
        }

        string caption = $"{Capital(Thinning.Share(shown.Length, predicted.Count, "curve"))}" +
            (observed.Length > 1 ? ", evenly spaced in rank from the smallest root mean square error to the largest" : "") +
            (observed.Length > 0 && others.Length > 0 ? $", and then {others.Length} with nothing observed." : ".");
        return new(comparison.Word, title, caption, Array.ConvertAll(shown, Draw));
    }

    private static Panel Curve(Comparison comparison, int i, Panel panel)
    {
        double[] times = comparison.Predicted.Times;
        double[] Row(double[,] curves) => curves.Row(i).ToArray();
        for (int side = 0; side < 2; side++)
        {
            if (comparison.Bands?[side] is { } band)
            {
                panel.Band(BandInk(comparison, side), times, Row(band.Lower), Row(band.Upper));
            }
            double[] observed = Row(comparison.Observed[side]);
            var ink = ObservedInk(side);
            if (times.Length <= MostDots)
            {
                panel.Dots(ink, times.Zip(observed, (time, value) => new DataPoint(time, value)));
            }
            else if (!double.IsNaN(comparison.CurveErrors[i]))
            {
                panel.Line(ink with { Mark = Mark.Line, Size = 0.6 }, times, observed);
            }
            panel.Line(PredictedInk(comparison, side), times, Row(comparison.Predicted.Values[side]));
        }
        return panel;
    }

    private static Figure OfScalars(Comparison comparison, string title)
    {
        var predicted = comparison.Predicted;
        var ranked = Arrays.Indices(predicted.Count).OrderBy(i => predicted.Lower[i, 0] + predicted.Upper[i, 0]);
        int[] shown = Thinning.Evenly([.. ranked], MostIntervals);
        string[] ids = Array.ConvertAll(shown, i => Label.OfCurve(predicted, i, 20));
        var across = new Scale($"observation, in the order of the {comparison.Word} centres")
        {
            Categories = ids,
            Angle = ids.Max(id => id.Length) * ids.Length > 90 ? -60 : 0,
        };
        var panel = new Panel("", across, comparison.Values());
        for (int side = 0; side < 2; side++)
        {
            // The two limits stand side by side, since their bands often overlap.
            double Left(int place) => place + 0.36 * (side - 1);
            foreach (var (place, i) in shown.Index())
            {
                double left = Left(place), right = left + 0.36, value = predicted.Values[side][i, 0];
                if (comparison.Bands?[side] is { } band)
                {
                    panel.Rectangle(BandInk(comparison, side), left, right, band.Lower[i, 0], band.Upper[i, 0]);
                }
                panel.Line(PredictedInk(comparison, side), [left, right], [value, value]);
            }
            panel.Dots(ObservedInk(side) with { Size = 2.8 },
                shown.Select((i, place) => new DataPoint(Left(place) + 0.18, comparison.Observed[side][i, 0])));
        }
        string caption = $"{Capital(Thinning.Share(shown.Length, predicted.Count, "observation"))}.";
        return new(comparison.Word, title, caption, [panel]) { Width = 960, RowHeight = 400 };
    }

    private static Ink BandInk(Comparison comparison, int side) =>
        new(Mark.Area, Ink.Faint(Ink.OfLimit[side], 0.2), Label: $"{Shown.Level(comparison.Level)} band");

    private static Ink PredictedInk(Comparison comparison, int side) =>
        new(Mark.Line, Ink.OfLimit[side], 2, $"{Capital(comparison.Word)} {Names.Parts[side]}");

    private static Ink ObservedInk(int side) =>
        new(side == 0 ? Mark.Dot : Mark.Triangle, Ink.Dark(Ink.OfLimit[side]), 2, $"Observed {Names.Parts[side]}");

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];
}
