using System.Text.Json.Nodes;
using IntervalFda.Numerics;

namespace IntervalFda.Results;

/// <summary>A dynamic model for programs.</summary>
internal static class DynamicResults
{
    /// <summary>Every name is always there, with null for what does not apply.</summary>
    /// <param name="model">The model.</param>
    /// <param name="spell">Gives a tagged warning in the caller's terms.</param>
    public static JsonObject ToJson(DynamicModel model, Func<string, string> spell)
    {
        var (calendar, training, table) = (model.Calendar, model.Training, model.Table);
        JsonObject Variable(string name) => new()
        {
            ["name"] = name,
            ["levels"] = model.State.Fit.Coding.Inputs.First(x => x.Name == name).Levels is [_, ..] levels
                ? Json.Array(levels, level => level)
                : null,
        };
        return new()
        {
            ["method"] = "dynamic",
            ["response"] = new JsonObject
            {
                ["name"] = model.Response,
                ["log"] = model.IsLog,
                ["columns"] = Json.Array(table.Limits, name => name),
                ["unit"] = table.Unit is "" ? null : table.Unit,
            },
            ["predictors"] = Json.Array(model.Predictors, Variable),
            ["past"] = Json.Array(model.Past, Variable),
            ["id"] = Json.Array(table.IdNames, name => name),
            ["time"] = table.TimeName,
            ["step"] = $"{calendar.Step}",
            ["zone"] = calendar.Zone,
            ["closed_days"] = Json.Array(calendar.ClosedDays, day => Phrases.Word(day)),
            ["period"] = Phrases.Word(model.Period),
            ["bounds"] = model.Bounds is var (low, high) ? Json.Array([low, high], end => Json.Number(end)) : null,
            ["training"] = new JsonObject
            {
                ["from"] = Phrases.Time(training.From),
                ["to"] = Phrases.Time(training.To),
                ["values"] = training.Values,
                ["mae"] = Json.Number(training.MeanAbsoluteError),
            },
            ["series"] = Json.Array(model.Series, series => new JsonObject
            {
                ["key"] = series.Key,
                ["last"] = Phrases.Time(series.Last),
                ["values"] = series.Values,
            }),
            ["warnings"] = Json.Array(model.TaggedWarnings, warning => spell(warning)),
        };
    }

    /// <summary>Over both limits of the rows that were observed. Without bands the coverage is NaN.</summary>
    public static (int Rows, double MeanAbsoluteError, double Coverage) Errors(
        IEnumerable<ForecastRow> predicted, IntervalSeries observed)
    {
        static double Holds((double Low, double High) band, double value) =>
            band.Low <= value && value <= band.High ? 1 : 0;
        var (count, misses, held) = (0, 0.0, 0.0);
        foreach (var row in predicted)
        {
            if (observed.At(row.Key, row.Time) is { Lower: not double.NaN } seen)
            {
                count++;
                misses += Math.Abs(row.Lower - seen.Lower) + Math.Abs(row.Upper - seen.Upper);
                held += row.Bands is [var band, ..]
                    ? Holds(band.Lower, seen.Lower) + Holds(band.Upper, seen.Upper)
                    : double.NaN;
            }
        }
        return (count, misses / (2 * count), held / (2 * count));
    }
}
