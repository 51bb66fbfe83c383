namespace IntervalFda.Cli;

/// <summary>A dynamic model for people: what fit and show print, and the report of a fit repeats.</summary>
internal static class DynamicText
{
    public static void Write(TextWriter writer, DynamicModel model, string unit)
    {
        var facts = new TextTable(textColumns: 2);
        facts.AddRange(Facts(model, unit));
        facts.Write(writer);
        string key = model.Series[0].Key;
        if (model.Usual(key) is not [_, ..] curves)
        {
            return;
        }
        writer.WriteLine();
        writer.WriteLine(key is "" ? "What is usual" : $"What is usual for the first series, {Phrases.Quote(key)}");
        foreach (string sentence in new UsualText(model.Response, unit, curves).Sentences)
        {
            writer.WriteLine($"  {sentence}");
        }
    }

    /// <summary>Pairs of a label and its text.</summary>
    public static IEnumerable<string[]> Facts(DynamicModel model, string unit)
    {
        var (training, period) = (model.Training, Phrases.Word(model.Period));
        string scale = model.IsLog ? ", modelled in logs" : "";
        string miss = $"{Shown.Number(training.MeanAbsoluteError, 3)} {unit}".TrimEnd();
        yield return ["Method", $"{DynamicFlags.Method}: what is usual, and how departures from it go on"];
        yield return ["Response", model.Response + (unit is "" ? "" : $" ({unit})") + scale];
        yield return ["Rows", Describe(model.Calendar)];
        if (model.Predictors is not [])
        {
            yield return ["Known ahead", string.Join(", ", model.Predictors)];
        }
        if (model.Past is not [])
        {
            yield return ["Known so far", string.Join(", ", model.Past)];
        }
        yield return ["Fitted to", $"{Shown.Count(training.Values, "value")}, from " +
            $"{Shown.Time(training.From, model.Calendar)} to {Shown.Time(training.To, model.Calendar)}"];
        yield return ["Last row", Progress(model)];
        yield return ["Forecasts", $"by the {period}{Describe(model.Bounds)}"];
        yield return ["Average miss", miss + (model.Table.Limits is [_] ? "" : " for each limit") +
            $", up to a {period} ahead, on the training rows. ifda evaluate tests on others."];
    }

    public static string Progress(DynamicModel model)
    {
        var latest = model.Series.Max(series => series.Last);
        int earlier = model.Series.Count(series => series.Last < latest);
        string ofPanel = model.Series.Count == 1 ? "" : $", for {Shown.Count(model.Series.Count)} series";
        return $"{Shown.Time(latest, model.Calendar)}{ofPanel}" +
            (earlier == 0 ? "" : $", of which {Shown.Count(earlier)} stopped earlier");
    }

    private static string Describe(SeriesCalendar calendar)
    {
        string step = calendar.Step.Count == 1 ? Phrases.Word(calendar.Step.Unit) : $"{calendar.Step}";
        string closed = calendar.ClosedDays is [] ? "" : $", closed on {string.Join(" and ", calendar.ClosedDays)}";
        string clock = calendar is { Zone: { } zone, Grid.HasDates: false } ? $", on the clock of {zone}" : "";
        return $"one every {step}{closed}{clock}";
    }

    private static string Describe((double Low, double High)? bounds)
    {
        var (low, high) = bounds ?? (double.NegativeInfinity, double.PositiveInfinity);
        return (double.IsFinite(low) ? $", never below {Phrases.Number(low)}" : "") +
            (double.IsFinite(high) ? $", never above {Phrases.Number(high)}" : "");
    }
}
