using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Data;

/// <summary>A value of the response, with the limits of each input at that time.</summary>
internal readonly record struct Reading(long Position, Pair Limits, Pair[] Inputs)
{
    public static Reading Read(FieldReader file, int inputs)
    {
        var reading = new Reading((long)file.Long(), Pair.Read(file), file.List(() => Pair.Read(file)));
        file.Require(reading.Position >= 0 && reading.Inputs.Length == inputs, "a series' row");
        return reading;
    }

    public void Write(FieldWriter file)
    {
        file.Long((ulong)Position);
        Limits.Write(file);
        file.List(Inputs, input => input.Write(file));
    }
}

/// <summary>All that some data hold of one series.</summary>
/// <param name="Key">The series.</param>
/// <param name="Response">Its rows, the empty ones too.</param>
/// <param name="Inputs">The predictors that are known ahead, and then the others.</param>
internal sealed record SeriesRows(string Key, Track Response, Track[] Inputs)
{
    public Reading[] Readings => field ??= [.. Response.Positions.Zip(Response.Limits)
        .Where(row => !row.Second.IsMissing).Select(row => new Reading(row.First, row.Second, InputsAt(row.First)))];

    /// <summary>Puts these series on a calendar. An input without keys is placed once, for all of them.</summary>
    public static SeriesRows[] Of(
        IEnumerable<string> keys, IntervalSeries response, IntervalSeries[] inputs, SeriesCalendar calendar,
        Action<string> warn)
    {
        Dictionary<SeriesRow[], Track> placed = [];
        Track Place(IntervalSeries x, SeriesRow[] rows) =>
            placed.GetValueOrDefault(rows) ?? (placed[rows] = Track.Of(x.Name, rows, calendar));
        SeriesRows One(string key) => new(key, Place(response, response.ByKey.GetValueOrDefault(key) ?? []),
            Array.ConvertAll(inputs, x => Place(x, x.Of(key))));

        SeriesRow[] closed = [.. response.ByKey.Values.SelectMany(rows => rows)
            .Where(row => !double.IsNaN(row.Lower) && calendar.Position(row.Time) is null)];
        if (closed is [var first, ..])
        {
            warn($"{DiagnosticCode.RowsLeftOut.Tag()}Left out {Phrases.Count(closed.Length, "row")} on days or at " +
                $"hours when the series is usually closed, such as {IntervalSeries.Place(response.Name, first)}.");
        }
        return [.. keys.Select(One)];
    }

    public Pair[] InputsAt(long position) => Inputs is [] ? [] : Array.ConvertAll(Inputs, x => x.At(position));
}
