using IntervalFda.Files;
using IntervalFda.Forecasts;
using IntervalFda.Numerics;
using IntervalFda.TimeSeries;

namespace IntervalFda.Dynamic.Running;

/// <summary>All that a dynamic model knows. Its series' states are copied before they are moved.</summary>
/// <param name="Fit">What the series share.</param>
/// <param name="Series">Each one's state.</param>
/// <param name="Seen">The last position that any data have covered.</param>
internal sealed record DynamicState(DynamicFit Fit, OrderedDictionary<string, SeriesState> Series, long Seen)
    : ISeriesModel
{
    /// <summary>How many positions are often missing in a row, as on a holiday, and so make no hole.</summary>
    public int UsualHole { get; init; }

    /// <summary>The rhythm's, with all that is known of its clock.</summary>
    public required SeriesCalendar Calendar { get; init; }

    public (double Low, double High)? Bounds { get; init; }

    public required DynamicTraining Training { get; init; }

    /// <summary>Null if the series came from arrays.</summary>
    public SeriesTable? Table { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Those of the update that made this state, which are not saved.</summary>
    public IReadOnlyList<string>? UpdateWarnings { get; init; }

    public static DynamicState Read(FieldReader file)
    {
        var fit = DynamicFit.Read(file);
        var series = file.List(() => KeyValuePair.Create(file.Text(), SeriesState.Read(file, fit)));
        file.Require(series is [_, ..] && series.DistinctBy(x => x.Key).Count() == series.Length, "the list of series");
        DateTime Time() => fit.Rhythm.Calendar.At((long)file.Long());
        return new(fit, new(series), Seen: (long)file.Long())
        {
            Calendar = SeriesCalendar.Read(file),
            UsualHole = file.Int(0, int.MaxValue),
            Bounds = file.Flag() ? (file.Number(), file.Number()) : null,
            Training = new(Time(), Time(), (long)file.Long(), file.Number()),
            Table = file.Flag() ? SeriesTable.Read(file, series.Select(x => x.Key)) : null,
            Warnings = file.List(file.Text),
        };
    }

    public void Write(FieldWriter file)
    {
        Fit.Write(file);
        file.List(Series, series =>
        {
            file.Text(series.Key);
            series.Value.Write(file);
        });
        file.Long((ulong)Seen);
        Calendar.Write(file);
        file.Int(UsualHole);
        file.Flag(Bounds is not null);
        Array.ForEach<double>(Bounds is var (low, high) ? [low, high] : [], file.Number);
        Array.ForEach([Training.From, Training.To], time => file.Long((ulong)Fit.Rhythm.Calendar.Position(time)!));
        file.Long((ulong)Training.Values);
        file.Number(Training.MeanAbsoluteError);
        file.Optional(Table, (table, to) => table.Write(to, Series.Keys));
        file.List(Warnings, file.Text);
    }

    /// <summary>Names a series in a message.</summary>
    public string Title(string key) => $"'{Fit.Coding.Response}'{(key is "" ? "" : $" of {Phrases.Quote(key)}")}";

    public IEnumerable<SeriesForecast> Forecast(
        SeriesData data, IReadOnlyList<DateTime> origins, ForecastRequest request)
    {
        var forecaster = new Forecaster(this, data, request);
        return origins.Select(origin => origin == DateTime.MaxValue ? forecaster.FromEnds() : forecaster.From(origin));
    }

    /// <summary>A later table may have shown more of the zone's clock, such as its summer time.</summary>
    public SeriesCalendar CalendarAfter(SeriesData? data) =>
        data?.Table?.Clock is { } clock ? Calendar.On(clock) : Calendar;
}
