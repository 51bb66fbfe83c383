using IntervalFda.Assembling;
using IntervalFda.Curves;
using IntervalFda.Numerics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda.TimeSeries;

/// <summary>Cuts series into periods, and makes lagged curves of those.</summary>
internal sealed class SeriesCutter
{
    private readonly SeriesData data;
    private readonly PeriodCalendar periods;
    private readonly ReadLog log;
    private readonly CurveKeys keys;

    private SeriesCutter(SeriesData data, PeriodCalendar periods, ReadLog log)
    {
        (this.data, this.periods, this.log) = (data, periods, log);
        List<string[]> ids = [.. data.Response.ByKey.Keys.Select(key => data.Table?.Ids[key] ?? Id(key))];
        keys = new(data.Table?.IdNames ?? (ids is [[]] ? [] : ["series"]), ids, periods)
        {
            TimeName = data.Table?.TimeName ?? "time",
            TimeKind = TimeKind.Date,
        };

        static string[] Id(string key) => key is "" ? [] : [key];
    }

    private string Name => data.Table?.Name ?? $"'{data.Response.Name}'";

    /// <summary>Training data, cut as they ask. A variable's later lags are named like "load_lag2".</summary>
    public static AssembledCurves Training(SeriesData data, ReadLog log)
    {
        int[] lags = [.. data.Lags.Distinct().Order()];
        ThrowIf(lags is [] or [< 1, ..], $"Give at least one lag ({Opt.Lag}), and none under 1 period.");
        (string Name, int Lag, IntervalSeries Series)[] predictors =
        [
            .. from x in data.Past.Prepend(data.Response)
               from lag in lags
               select (lag == lags[0] ? x.Name : $"{x.Name}_lag{lag}", lag, x),
            .. data.Predictors.Select(x => (x.Name, 0, x)),
        ];
        string? repeated = predictors.CountBy(x => x.Name).FirstOrDefault(name => name.Value > 1).Key;
        ThrowIf(repeated is not null, $"Two variables are called '{repeated}'. Give each a name of its own.");
        ThrowIf(data.Response.Levels is not null, $"Only predictors can be factors ({Opt.Factor}).");
        var plan = new AssemblyPlan(
            data.Response.Name, Array.ConvertAll(predictors, x => (x.Name, x.Lag)), ReadPurpose.Training, log);
        var cut = new SeriesCutter(data, data.Periods(), log).Cut(Array.ConvertAll(predictors, x => x.Series));
        return Assembler.AssembleTraining(cut, plan with { TableSchema = data.Table?.Schema });
    }

    /// <summary>A history, cut as a model's training data were, and the periods ahead of it.</summary>
    public static AssembledCurves History(SeriesData data, CurveRecipe recipe, int horizon, ReadLog log)
    {
        var periods = recipe.Periods ?? throw new InvalidOptionException(
            "The model was not fitted to dated series, so it cannot forecast them. " +
            $"Fit it with a period ({Opt.Period}).");
        IntervalSeries[] given = [data.Response, .. data.Past, .. data.Predictors];
        IntervalSeries Find(string name, string? pastOf) =>
            Array.Find(given, x => x.Name == name) ?? Array.Find(given, x => x.Name == pastOf) ??
            throw new IntervalFdaException(
                $"The model needs '{pastOf ?? name}', but got {Phrases.List(given.Select(x => x.Name))}. Add it.");
        string response = recipe.Response!.Name;
        ThrowIf(data.Response.Name != response,
            $"The model forecasts '{response}', not '{data.Response.Name}'. Give that as the response.");
        var cut = new SeriesCutter(data, periods, log)
            .Cut(Array.ConvertAll(recipe.Predictors, x => Find(x.Name, x.Lag?.Of)));
        var wanted = Array.ConvertAll(recipe.Predictors, x => (x.Name, x.Lag?.Periods ?? 0));
        return Assembler.Assemble(
            cut, new(response, wanted, ReadPurpose.Predicting, log) { Training = recipe, Horizon = horizon });
    }

    private RaggedCurves Cut(IntervalSeries[] predictors)
    {
        var cut = predictors.Prepend(data.Response).Distinct().ToDictionary(x => x, x => Cut(x));
        return new(Name, keys, cut[data.Response], Array.ConvertAll(predictors, x => cut[x]));
    }

    private Observations Cut(IntervalSeries series)
    {
        List<SeriesRow> placed = [];
        string Place(int point, int side) => IntervalSeries.Place(series.Name, placed[point]);
        var values = new Observations(series.Name, new(), isPlain: false, Place)
        {
            LevelName = series.Levels is { } levels ? number => levels[number] : null,
        };
        int unplaced = 0, leapRows = 0;
        foreach (var (id, key) in data.Response.ByKey.Keys.Index())
        {
            foreach (var row in series.Of(key))
            {
                var stamp = periods.Dates?.Snap(row.Time) ?? row.Time;
                if (periods.TryPlace(PeriodCalendar.MomentOf(stamp), out int period, out double time))
                {
                    placed.Add(row);
                    values.Points.Add(keys.Take(id, period), time);
                    values.Add(row.Lower, row.Upper);
                }
                else
                {
                    unplaced++;
                }
            }
        }
        values.Points.Arrange(keys.Count, (earlier, later) =>
        {
            bool isLeapDay = periods.Period == Period.Year &&
                (placed[earlier].Time, placed[later].Time) is ({ Month: 2, Day: 28 }, { Month: 2, Day: 29 });
            leapRows++;
            return isLeapDay ? earlier : throw new IntervalFdaException(
                $"{Place(later, 0)} and at {Phrases.Time(placed[earlier].Time)} fall in one step of the calendar, " +
                $"{periods.Dates?.Step}. Give one value a step.");
        });
        log.WarnOfRows(Name, unplaced, PeriodCalendar.AfterWeeks);
        log.WarnOfRows(Name, leapRows, PeriodCalendar.LeapDays);
        return values;
    }
}
