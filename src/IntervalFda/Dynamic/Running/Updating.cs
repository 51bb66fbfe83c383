namespace IntervalFda.Dynamic.Running;

/// <summary>Moves each series' state past its last value.</summary>
internal static class Updating
{
    public static DynamicState Of(DynamicState model, SeriesData data, bool anyScale, CancellationToken cancellation)
    {
        List<string> warnings = [];
        var cursors = new Intake(model, new() { AnyScale = anyScale }, warnings.Add).Cursors(data);
        OrderedDictionary<string, SeriesState> series = new(model.Series);
        foreach (var cursor in cursors)
        {
            cancellation.ThrowIfCancellationRequested();
            if (cursor.Before(long.MaxValue) is { } state)
            {
                series[cursor.Rows.Key] = state;
            }
        }
        warnings.AddRange(SeriesCursor.Doubts(cursors));

        // Empty rows after the last value are times ahead. With no value at all, they say that nothing was measured.
        long seen = cursors.Any(cursor => cursor.Rows.Readings is not [])
            ? series.Values.Max(state => state.Last.Position)
            : cursors.Max(cursor => cursor.Rows.Response.Positions.LastOrDefault());
        if (seen <= model.Seen && series.All(x => model.Series.GetValueOrDefault(x.Key)?.Count == x.Value.Count))
        {
            warnings.Add("The model already holds all these rows.");
        }
        return model with
        {
            Series = series,
            Seen = Math.Max(seen, model.Seen),
            Calendar = model.CalendarAfter(data),
            Table = model.Table?.With(data.Table, data.Response.ByKey.Keys),
            UpdateWarnings = warnings,
        };
    }
}
