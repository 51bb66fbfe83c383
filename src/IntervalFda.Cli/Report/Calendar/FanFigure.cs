namespace IntervalFda.Cli;

/// <summary>Each series' recent history, running into its forecast.</summary>
internal static class FanFigure
{
    private const int MostSeries = 12, MostPoints = 1000;

    private static readonly Ink Edge = new(Mark.Line, Ink.Black, 0.8), Observed = Edge with { Label = "Observed" };

    /// <summary>Null if there are no fans.</summary>
    public static Figure? Of(IReadOnlyList<Fan> fans, string axis, bool isLog)
    {
        Panel Opening(Fan fan)
        {
            var history = Recent(fan);
            return Draw(fan with { History = history }, history.Slice(Math.Max(0, history.Count - 1)..), axis, isLog);
        }

        string origin = fans.Any(fan => fan.History.Count > 0) ? "The dashed line marks the last observation." : "";
        return Arrange("forecast", "Recent history and forecast", origin, fans, Opening);
    }

    /// <summary>Predictions over what was then observed, which each fan has for its history.</summary>
    public static Figure? OfPredicted(IReadOnlyList<Fan> fans, string axis, bool isLog) =>
        Arrange("predicted", "The latest predictions", "Each period is predicted from the end of the one before.", fans,
            fan => Draw(fan, new([], [], []), axis, isLog));

    private static Figure? Arrange(
        string name, string title, string reading, IReadOnlyList<Fan> fans, Func<Fan, Panel> draw)
    {
        Fan[] shown = Thinning.Evenly(fans, MostSeries);
        string bands = shown.All(fan => fan.Bands.Count == 0 || IsPlain(fan))
            ? ""
            : " A shade reaches from a predicted limit to the outer edge of its band.";
        string caption = reading + bands + SeriesFigure.Which(shown.Length, fans.Count);
        return shown is [] ? null : new(name, title, caption, Array.ConvertAll(shown, fan => draw(fan)))
        {
            Columns = shown.Length <= 3 ? 1 : 2,
            Width = Figure.FullWidth,
            RowHeight = shown.Length == 1 ? 340 : 220,
        };
    }

    private static bool IsPlain(Fan fan) =>
        fan.Ahead.Lower.SequenceEqual(fan.Ahead.Upper) && fan.History.Lower.SequenceEqual(fan.History.Upper);

    /// <summary>The fan opens from the origin, which has one point or none.</summary>
    private static Panel Draw(Fan fan, DatedLimits origin, string axis, bool isLog)
    {
        var panel = new Panel(fan.Series, Scale.OfCalendar(), new(axis) { PrefersLog = isLog });
        var (history, isPlain) = (fan.History, IsPlain(fan));
        foreach (var run in history.Envelope(MostPoints).Runs())
        {
            panel.Ribbon(isPlain ? Observed : SeriesFigure.Range, run.Days, run.Lower, run.Upper);
            // A thinned line would stray from the shade.
            if (history.Count <= Thinning.MostPoints)
            {
                panel.Line(Edge, run.Days, run.Lower).Line(Edge, run.Days, run.Upper);
            }
        }
        double[] days = [.. origin.Days, .. fan.Ahead.Days];
        var limits = Limits.Of(double[] (side) => [.. origin[side], .. fan.Ahead[side]]);
        panel.Band(new(Mark.Area, Ink.Faint(Ink.Grey, 0.12)), days, limits.Lower, limits.Upper);
        for (int side = 0; side < 2; side++)
        {
            double[] inner = limits[side];
            var colour = Ink.OfLimit[isPlain ? 0 : side];
            foreach (var (place, band) in fan.Bands.OrderBy(band => band.Level).Index())
            {
                double[] outer = [.. origin[side], .. side == 0 ? band.Lower.Lower : band.Upper.Upper];
                double opacity = 0.5 * (fan.Bands.Count - place) / (fan.Bands.Count + 1);
                string label = $"{Shown.Level(band.Level)} band";
                panel.Band(new(Mark.Area, Ink.Faint(colour, opacity), Label: label), days, inner, outer);
                inner = outer;
            }
            string name = isPlain ? "Predicted" : $"Predicted {Names.Parts[side]}";
            panel.Line(new(Mark.Line, colour, 2, name), days, limits[side]);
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
