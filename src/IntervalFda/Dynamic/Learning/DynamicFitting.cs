using IntervalFda.Compute.Runs;
using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Running;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda.Dynamic.Learning;

/// <summary>Fits a dynamic model, and runs it over the training data to give each series its state.</summary>
internal sealed class DynamicFitting
{
    public const int FewestValues = 8;

    private readonly SeriesData data;
    private readonly DynamicOptions options;
    private readonly Job job;
    private readonly SeriesRows[] series;
    private readonly Reading[][] clean;
    private readonly Rhythm rhythm;

    private DynamicFitting(SeriesData data, DynamicOptions options, Job job)
    {
        (this.data, this.options, this.job) = (data, options, job);
        var periods = data.Periods();
        var all = SeriesRows.Of(data.Response.ByKey.Keys, data.Response, Variables, periods.Dates!, job.Warn);
        series = Array.FindAll(all, rows => rows.Readings is not []);
        if (series.Select(rows => rows.Readings.Length).DefaultIfEmpty().Max() is < FewestValues and var most)
        {
            throw new IntervalFdaException($"'{Name}' has only {Phrases.Count(most, "value")} in a series, and a " +
                $"forecast needs {FewestValues}. Give a longer history.");
        }
        if (!periods.Dates!.IsRegular)
        {
            throw new IntervalFdaException($"The times of '{Name}' have no regular step, which a forecast needs. " +
                $"Make a row for each hour or day first ({Opt.ToAggregate}).");
        }
        clean = Array.ConvertAll(series, rows => Outliers.Without(rows.Readings));
        WarnOfOutliers();
        var longest = clean.MaxBy(own => own[^1].Position - own[0].Position)!;
        rhythm = Rhythm.Of(periods, longest[0].Position, longest[^1].Position - longest[0].Position + 1);
    }

    private string Name => data.Response.Name;

    private IntervalSeries[] Variables => [.. data.Predictors, .. data.Past];

    public static DynamicState Fit(SeriesData data, DynamicOptions options, Job job)
    {
        string[] names = [data.Response.Name, .. data.Predictors.Concat(data.Past).Select(x => x.Name)];
        string? repeated = names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
        ThrowIf(repeated is not null, $"'{repeated}' is named twice. Name each variable once: the response's own past is always used.");
        ThrowIf(data.Response.Levels is not null, $"Only predictors can be factors ({Opt.Factor}).");
        string? unknown = options.Log?.Except(names).FirstOrDefault();
        ThrowIf(unknown is not null, $"There is no variable '{unknown}' to take the logs of ({Opt.Log}). Name one of {Phrases.List(names)}.");
        return new DynamicFitting(data, options, job).Fit();
    }

    private DynamicState Fit()
    {
        Input[] inputs = [.. Variables.Select((x, i) =>
            InputSurvey.Of(x, i, isKnownAhead: i < data.Predictors.Count, options.Log?.Contains(x.Name) == true, clean, job.Warn))];
        var matched = data with { Predictors = [.. data.Predictors.Zip(inputs, (x, input) => input.Match(x))] };
        // A factor's indices are the model's own from here on.
        return inputs.Any(input => input.Role == Role.Factor)
            ? new DynamicFitting(matched, options, job).Fit(inputs)
            : Fit(inputs);
    }

    private DynamicState Fit(Input[] inputs)
    {
        var limits = clean.SelectMany(own => own, (_, reading) => reading.Limits);
        var (least, most) = (limits.Min(x => x.First), limits.Max(x => x.Second));
        if (Designs.Extents.Passed(Name, (least, most), options.Bounds) is { } passed)
        {
            job.Warn(passed);
        }
        // Short and constant series would spoil the fit, and are treated as new ones.
        int enough = Math.Min(DynamicFit.Probation(rhythm), clean.Max(own => own.Length) / 2);
        int[] fitted = Array.FindAll(Arrays.Indices(series.Length),
            s => clean[s].Length >= enough && clean[s].Any(reading => reading.Limits != clean[s][0].Limits));
        Reading[][] readings = Array.ConvertAll(fitted, s => clean[s]);
        var plain = new Coding(Name, default, inputs);
        var coding = options.Log?.Contains(Name) == true ? plain with { Scale = InputSurvey.Logs(Name, limits) }
            : options.Log is null && least > 0 ? ScaleChoice.Of(readings, plain, Scale.Logs(least), rhythm, job.Stage(0, 0.5))
            : plain;
        var points = PointFit.Of(readings, coding, rhythm, job.Stage(0.5, 0.8));
        double usualUnit = points.Examples.Series
            .Select(own => own.Profile.Unit / DynamicFit.SizeOf(own.Readings, points.Coding.Scale)).DefaultIfEmpty(0.1).Median();
        var fit = new DynamicFit(points.Coding, points.Usual, BandFitting.Fit(points), usualUnit);
        var profiles = fitted.Zip(points.Examples.Series).ToDictionary(x => x.First, x => x.Second.Profile);
        var (states, error) = Run(ref fit, profiles.GetValueOrDefault, points.Caution);

        long first = series.Min(rows => rows.Readings[0].Position), last = series.Max(rows => rows.Readings[^1].Position);
        return new(fit, new(series.Zip(states, (rows, state) => KeyValuePair.Create(rows.Key, state))), last)
        {
            UsualHole = UsualHole(),
            Bounds = options.Bounds ?? (least == 0 ? (0, double.PositiveInfinity) : most == 0 ? (double.NegativeInfinity, 0) : null),
            Training = new(rhythm.Calendar.At(first), rhythm.Calendar.At(last), series.Sum(rows => (long)rows.Readings.Length), error),
            Table = data.Table,
        };
    }

    /// <summary>Each series' state at its end, and the mean absolute error of the forecasts on the way.</summary>
    private (SeriesState[] States, double Error) Run(ref DynamicFit fit, Func<int, Profile?> profileOf, double widening)
    {
        var (trials, before) = (new GrowthTrials(rhythm, clean.Sum(own => (long)own.Length)), fit);
        var states = job.Stage(0.8, 1).Each(series.Length, (s, _) =>
        {
            var state = new SeriesState(before, profileOf(s));
            foreach (var reading in series[s].Readings)
            {
                state.Add(reading);
                trials.Try(state, series[s], s);
            }
            return state;
        });
        var errors = states.Where(state => state.Profile is not null).Select(state => state.Run.Errors).ToArray();
        var grown = fit = fit with { Bands = fit.Bands with { Growth = trials.Growth() } };
        states = Array.ConvertAll(states, state => state.Clone(grown));
        Array.ForEach(Array.FindAll(states, state => state.Profile is not null), state => state.Run.Widening.Multiply(widening));
        return (states, errors.Sum(x => x.Value.Sum / 2 * x.Weight) / Math.Max(errors.Sum(x => x.Weight), 1));
    }

    /// <summary>The usual run of missing values, if they are common: under a day, or up to two days of holiday.</summary>
    private int UsualHole()
    {
        const int FewestGaps = 3;
        double[] gaps = [.. series.SelectMany(rows => rows.Readings.Zip(rows.Readings.Skip(1), (a, b) => b.Position - a.Position - 1.0))
            .Where(gap => gap > 0)];
        int longest = rhythm.Calendar.ClosedDays.Count > 0 ? 2 * rhythm.PerDay : rhythm.PerDay - 1;
        return gaps.Length < FewestGaps ? 0 : (int)Math.Min(Quantiles.OfAny(gaps, 0.9), longest);
    }

    private void WarnOfOutliers()
    {
        if (series.Zip(clean).FirstOrDefault(x => x.First.Readings.Length > x.Second.Length) is ({ } rows, var kept))
        {
            var first = rows.Readings.ExceptBy(kept.Select(x => x.Position), x => x.Position).First();
            int count = series.Sum(x => x.Readings.Length) - clean.Sum(x => x.Length);
            job.Warn($"{DiagnosticCode.RowsLeftOut.Tag()}The fit leaves out {Phrases.Count(count, "value")} far outside " +
                $"the rest, such as {IntervalSeries.Place(Name, new(rows.Key, data.Calendar.At(first.Position), 0, 0))}.");
        }
    }
}
