using IntervalFda.Dynamic.Data;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Running;

/// <summary>Puts new data on a model's calendar, and refuses those that do not follow on from its state.</summary>
internal sealed class Intake(DynamicState model, PredictOptions options, Action<string> warn)
{
    /// <summary>A predictor this many training ranges outside that range is in another unit, or a code.</summary>
    private const int Ranges = 10;

    private Coding Coding => model.Fit.Coding;

    private Rhythm Rhythm => model.Fit.Rhythm;

    /// <summary>For the series that the data name, or for all the model's if they name none.</summary>
    public SeriesCursor[] Cursors(SeriesData? data)
    {
        var response = data?.Response ?? new(Coding.Response, [], levels: null);
        InvalidOptionException.ThrowIf(response.Name != Coding.Response,
            $"The model forecasts '{Coding.Response}', not '{response.Name}'. Give that as the response.");
        IntervalSeries[] given = [.. data?.Predictors ?? [], .. data?.Past ?? []];
        bool hasValues = response.ByKey.Values.Any(rows => rows.Any(row => !double.IsNaN(row.Lower)));
        var inputs = Array.ConvertAll(Coding.Inputs, input => Find(input, given, isNeeded: hasValues));
        string[] keys = [.. response.ByKey.Keys.Union(inputs.SelectMany(x => x.ByKey.Keys).Where(key => key != ""))];
        var rows = SeriesRows.Of(keys is [] ? model.Series.Keys : keys, response, inputs, Rhythm.Calendar, warn);
        if (!options.AllowsHoles)
        {
            RefuseHoles([.. rows.Where(own => own.Response.Positions is not [] && model.Series.ContainsKey(own.Key))]);
            Array.ForEach(rows, own => RefuseStrangeInputs(own, inputs));
        }
        return Array.ConvertAll(rows, own => new SeriesCursor(model, own, options, warn));
    }

    private static IntervalSeries Find(Input input, IntervalSeries[] given, bool isNeeded) =>
        Array.Find(given, x => x.Name == input.Name) is { } found ? input.Match(found)
        : isNeeded && !input.IsFixed ? throw new IntervalFdaException(
            $"The model needs '{input.Name}' beside each value of the response. Add it.")
        : new(input.Name, [], levels: null);

    /// <summary>
    /// Rows that were forgotten look like a gap. So the data must begin where the state ends, and so must each series
    /// that was running then, to within a period.
    /// </summary>
    private void RefuseHoles(SeriesRows[] known)
    {
        long start = known.Select(own => own.Response.Positions[0]).DefaultIfEmpty().Min();
        foreach (var own in known)
        {
            long first = own.Response.Positions[0], last = model.Series[own.Key].Last.Position;
            bool isLate = first - model.Seen - 1 > Math.Max(model.UsualHole, Rhythm.Reach - 1) && last == model.Seen;
            if (isLate || (first == start && start - model.Seen - 1 > model.UsualHole))
            {
                throw new IntervalFdaException(
                    $"There is a hole from {Rhythm.Time(model.Seen + 1)} to {Rhythm.Time(first - 1)}: the model's " +
                    $"state of {model.Title(own.Key)} ends at {Rhythm.Time(model.Seen)}, and the data begin at " +
                    $"{Rhythm.Time(first)}. Add the rows between, with empty cells where nothing was measured.");
            }
        }
    }

    private void RefuseStrangeInputs(SeriesRows own, IntervalSeries[] given)
    {
        long held = model.Series.GetValueOrDefault(own.Key)?.Last.Position ?? -1;
        foreach (var (i, input) in Coding.KnownAhead.Index())
        {
            double margin = Ranges * (input.Range.Second - input.Range.First);
            bool IsStrange(Pair limits) => input.Role == Role.Factor
                ? limits.First < 0
                : !options.AnyScale && margin > 0 && input.Standardise(limits).First is var centre &&
                    (centre < input.Range.First - margin || centre > input.Range.Second + margin);
            var track = own.Inputs[i];
            int row = Array.FindLastIndex(track.Limits, IsStrange);
            if (row < 0 || track.Positions[row] <= held)
            {
                continue;
            }
            string place = Rhythm.Place(input.Name, own.Key, track.Positions[row]);
            throw new IntervalFdaException(input.Role == Role.Factor
                ? $"{place} is {Phrases.Quote(given[i].Levels![(int)track.Limits[row].Second])}, a level that the " +
                    $"training data lack. Use one of {Phrases.List(input.Levels)}, or fit again."
                : $"{DiagnosticCode.OtherUnit.Tag()}{place} is {Phrases.Number(track.Limits[row].Second)}, far " +
                    $"outside the training data. Mend it or its unit, or take it as it is ({Opt.AnyScale}).");
        }
    }
}
