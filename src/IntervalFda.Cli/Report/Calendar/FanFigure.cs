namespace IntervalFda.Cli;

/// <summary>Each series' recent history, running into its forecast.</summary>
internal static class FanFigure
{
    private const int MostSeries = 12, MostPoints = 1000;

    private static readonly Ink Edge = new(Mark.Line, Ink.Black, 0.8);

    /// <summary>Null if there are no fans.</summary>
    public static Figure? Of(IReadOnlyList<Fan> fans, ModelVariable response)
    {
        if (fans.Count == 0)
        {
            return null;
        }
        Fan[] shown = Thinning.Evenly(fans, MostSeries);
        string bands = shown.Any(fan => fan.Bands.Count > 0)
            ? " A shade reaches from a predicted limit to the outer edge of its band."
            : "";
        string origin = shown.Any(fan => fan.History.Count > 0) ? "The dashed line marks the last observation." : "";
        string caption = origin + bands + SeriesFigure.Which(shown.Length, fans.Count);
        return new("forecast", "Recent history and forecast", caption, [.. shown.Select(fan => Draw(fan, response))])
        {
            Columns = shown.Length <= 3 ? 1 : 2,
            Width = Figure.FullWidth,
            RowHeight = shown.Length == 1 ? 340 : 220,
        };
    }

    private static Panel Draw(Fan fan, ModelVariable response)
    {
        var values = new Scale(Label.Short(response.Name)) { PrefersLog = response.IsLog };
        var panel = new Panel(fan.Series, Scale.OfCalendar(), values);
        var history = Recent(fan);
        foreach (var run in history.Envelope(MostPoints).Runs())
        {
            panel.Ribbon(SeriesFigure.Range, run.Days, run.Lower, run.Upper);
            // A thinned line would stray from the shade.
            if (history.Count <= Thinning.MostPoints)
            {
                panel.Line(Edge, run.Days, run.Lower).Line(Edge, run.Days, run.Upper);
            }
        }
        // The fan opens from the last observation.
        var origin = history.Slice(Math.Max(0, history.Count - 1)..);
        double[] days = [.. origin.Days, .. fan.Ahead.Days];
        var limits = Limits.Of(double[] (side) => [.. origin[side], .. fan.Ahead[side]]);
        panel.Band(new(Mark.Area, Ink.Faint(Ink.Grey, 0.12)), days, limits.Lower, limits.Upper);
        for (int side = 0; side < 2; side++)
        {
            double[] inner = limits[side];
            foreach (var (place, band) in fan.Bands.OrderBy(band => band.Level).Index())
            {
                double[] outer = [.. origin[side], .. side == 0 ? band.Lower.Lower : band.Upper.Upper];
                double opacity = 0.5 * (fan.Bands.Count - place) / (fan.Bands.Count + 1);
                string label = $"{Shown.Level(band.Level)} band";
                panel.Band(new(Mark.Area, Ink.Faint(Ink.OfLimit[side], opacity), Label: label), days, inner, outer);
                inner = outer;
            }
            panel.Line(new(Mark.Line, Ink.OfLimit[side], 2, $"Predicted {Names.Parts[side]}"), days, limits[side]);
        }
        return origin.Count == 0 ? panel : panel.Upright(Ink.Guide, origin.Days[0]);
    }

    /// <summary>A few times as long as the forecast, so that neither is lost beside the other.</summary>
    private static DatedLimits Recent(Fan fan)
    {
        const int Fewest = 20, Many = 200;
        var past = DatedLimits.Of(fan.History.Points().Where(point => point.Day < fan.Ahead.Days[0]));
        int wanted = Math.Clamp(3 * fan.Ahead.Count, Fewest, Math.Max(Many, 2 * fan.Ahead.Count));
        return past.Slice(Math.Max(0, past.Count - wanted)..);
    }
}
