using IntervalFda.Tables;
using OxyPlot;

namespace IntervalFda.Cli;

/// <summary>Fitted or predicted limits, with their bands, over the observed ones.</summary>
internal sealed class PredictionFigures(ScoredCurves scored, TableData data)
{
    private const int MostCurves = 6, MostIntervals = 40;

    /// <summary>Longer curves get wider panels, and a line in place of their observed points.</summary>
    private const int MostDots = 60;

    private readonly IntervalCurves predicted = scored.Predicted;
    private readonly string word = Label.FittedOrPredicted(scored);

    public Figure? Observed(string name) => Of(name, $"{Capital(word)} and observed limits",
        Array.FindAll(Arrays.Indices(predicted.Count), scored.IsObserved));

    /// <summary>These have a figure of their own, so that they are not lost among the observed curves.</summary>
    public Figure? Unobserved() => Of("forecast", $"{Capital(word)} limits, where none were observed",
        Array.FindAll(Arrays.Indices(predicted.Count), curve => !scored.IsObserved(curve)));

    private static string Capital(string text) => char.ToUpperInvariant(text[0]) + text[1..];

    private static Ink ObservedInk(int side) =>
        new(Ink.MarkOf(side), Ink.Dark(Ink.OfLimit[side]), 2, $"Observed {Names.Parts[side]}");

    private Ink PredictedInk(int side) => new(Mark.Line, Ink.OfLimit[side], 2, $"{Capital(word)} {Names.Parts[side]}");

    private Ink BandInk(int side) =>
        new(Mark.Area, Ink.Faint(Ink.OfLimit[side], 0.2), Label: $"{Shown.Level(scored.Level)} band");

    private Figure? Of(string name, string title, int[] curves)
    {
        if (curves.Length == 0)
        {
            return null;
        }
        return predicted.IsScalar ? OfScalars(name, title, curves) : OfCurves(name, title, curves);
    }

    private Figure OfCurves(string name, string title, int[] curves)
    {
        // Ranked by error, so that the choice cannot flatter the model.
        int[] shown = Thinning.Evenly([.. curves.OrderBy(i => scored.CurveErrors[i])], MostCurves);
        bool isRanked = shown.Length > 1 && scored.IsObserved(shown[0]);
        string caption = Capital(Thinning.HowMany(shown.Length, curves.Length, "curve")) +
            (isRanked ? ", evenly spaced in rank from the least root mean square error (RMSE) to the greatest." : ".");
        var figure = new Figure(name, title, caption, Array.ConvertAll(shown, Curve));
        return predicted.Times.Length > MostDots ? figure with { Columns = Math.Min(shown.Length, 2) } : figure;
    }

    private Panel Curve(int i)
    {
        double[] times = predicted.Times;
        double[] Row(double[,] curves) => curves.Row(i).ToArray();
        bool isObserved = scored.IsObserved(i);
        string error = isObserved ? $" (RMSE {Shown.Number(scored.CurveErrors[i], 3)})" : "";
        var panel = new Panel(Label.OfCurve(predicted, i) + error, Scale.OfTime(data), Scale.OfResponse(scored));
        for (int side = 0; side < 2; side++)
        {
            if (scored.Bands?[side] is { } band)
            {
                panel.Band(BandInk(side), times, Row(band.Lower), Row(band.Upper));
            }
            double[] observed = Row(scored.Observed[side]);
            if (times.Length <= MostDots)
            {
                panel.Dots(ObservedInk(side), times.Zip(observed, (time, value) => new DataPoint(time, value)));
            }
            else if (isObserved)
            {
                panel.Line(ObservedInk(side) with { Mark = Mark.Line, Size = 0.7 }, times, observed);
            }
            panel.Line(PredictedInk(side), times, Row(predicted.Values[side]));
        }
        return panel;
    }

    private Figure OfScalars(string name, string title, int[] observations)
    {
        const double Bar = 0.36;
        var ranked = observations.OrderBy(i => predicted.Lower[i, 0] + predicted.Upper[i, 0]);
        int[] shown = Thinning.Evenly([.. ranked], MostIntervals);
        string[] ids = Array.ConvertAll(shown, i => Label.OfCurve(predicted, i, 20));
        double labelWidth = 6 + ids.Max(id => Canvas.Width(id, Panel.FontSize));
        bool isCrowded = ids.Length * labelWidth > 0.9 * Figure.FullWidth;
        var across = new Scale($"observation, in the order of the {word} centres") { Categories = ids };
        var panel = new Panel("", across, Scale.OfResponse(scored));
        for (int side = 0; side < 2; side++)
        {
            foreach (var (place, i) in shown.Index())
            {
                // The two limits stand side by side, since their bands often overlap.
                double left = side == 0 ? place - Bar : place, middle = left + Bar / 2;
                double value = predicted.Values[side][i, 0], observed = scored.Observed[side][i, 0];
                if (scored.Bands?[side] is { } band)
                {
                    panel.Rectangle(BandInk(side), left, left + Bar, band.Lower[i, 0], band.Upper[i, 0]);
                }
                panel.Line(PredictedInk(side), [left, left + Bar], [value, value]);
                if (!double.IsNaN(observed))
                {
                    panel.Line(new(Mark.Line, Ink.OfLimit[side], 0.6), [middle, middle], [value, observed]);
                    panel.Dots(ObservedInk(side) with { Size = 2.8 }, [new(middle, observed)]);
                }
            }
        }
        string caption = $"{Capital(Thinning.HowMany(shown.Length, observations.Length, "observation"))}.";
        return new(name, title, caption, [panel]) { Width = Figure.FullWidth, RowHeight = isCrowded ? 460 : 380 };
    }
}
