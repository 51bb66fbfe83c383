using IntervalFda.Compute.Runs;
using IntervalFda.Designs;
using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Running;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda.Dynamic.Learning;

/// <summary>Fits a dynamic model, and runs it over the training data to give each series its state.</summary>
internal static class DynamicFitting
{
    /// <summary>
    /// Where every training series is constant, a new one is taken to step by this share of its size.
    /// </summary>
    private const double GuessedUnit = 0.1;

    public static DynamicState Fit(SeriesData data, DynamicOptions options, Job job)
    {
        Check(data, options);
        var training = new TrainingSeries(data, job.Warn);
        var (name, rhythm) = (data.Response.Name, training.Rhythm);
        bool IsLog(string variable) => options.Log?.Contains(variable) == true;
        Input[] inputs = [.. data.Predictors.Concat(data.Past).Select((x, i) =>
            InputSurvey.Of(x, i, isKnownAhead: i < data.Predictors.Count, IsLog(x.Name), training.Clean, job.Warn))];
        if (inputs.Any(input => input.Role == Role.Factor))
        {
            // A factor's indices are the model's own from here on.
            var matched = data.Predictors.Zip(inputs, (given, input) => input.Match(given));
            training = new(data with { Predictors = [.. matched] }, job.Warn);
        }
        var (least, most) = (training.Limits.Min(x => x.First), training.Limits.Max(x => x.Second));
        if (Extents.Passed(name, (least, most), options.Bounds) is { } passed)
        {
            job.Warn(passed);
        }

        int[] fitted = WorthFitting(training);
        Reading[][] readings = Array.ConvertAll(fitted, s => training.Clean[s]);
        var coding = new Coding(name, IsLog(name) ? InputSurvey.Logs(name, training.Limits) : default, inputs);
        if (options.Log is null && least > 0)
        {
            coding = ScaleChoice.Of(readings, coding, Scale.Logs(least), rhythm, job.Stage(0, 0.4));
        }
        var points = PointFit.Of(readings, coding, rhythm, job.Stage(0.4, 0.8));
        var profiles = fitted.Zip(points.Examples.Series).ToDictionary(x => x.First, x => x.Second.Profile);
        return Run(training, points, profiles, job.Stage(0.8, 1)) with
        {
            Bounds = options.Bounds ?? BoundAtZero(least, most),
            Table = data.Table,
        };
    }

    private static void Check(SeriesData data, DynamicOptions options)
    {
        string[] names = [data.Response.Name, .. data.Predictors.Concat(data.Past).Select(x => x.Name)];
        string? repeated = names.CountBy(name => name).FirstOrDefault(name => name.Value > 1).Key;
        ThrowIf(repeated is not null,
            $"'{repeated}' is named twice. Name each variable once: the response's own past is always used.");
        ThrowIf(data.Response.Levels is not null, $"Only predictors can be factors ({Opt.Factor}).");
        string? unknown = options.Log?.Except(names).FirstOrDefault();
        ThrowIf(unknown is not null,
            $"There is no variable '{unknown}' to take the logs of ({Opt.Log}). Name one of {Phrases.List(names)}.");
    }

    /// <summary>Short and constant series would spoil the fit, and are treated as new ones.</summary>
    private static int[] WorthFitting(TrainingSeries training)
    {
        var series = training.Clean;
        int enough = Math.Min(DynamicFit.Probation(training.Rhythm), series.Max(own => own.Length) / 2);
        return Array.FindAll(Arrays.Indices(series.Length),
            s => series[s].Length >= enough && series[s].Any(reading => reading.Limits != series[s][0].Limits));
    }

    private static (double, double)? BoundAtZero(double least, double most) =>
        least == 0 ? (0, double.PositiveInfinity) : most == 0 ? (double.NegativeInfinity, 0) : null;

    private static DynamicState Run(
        TrainingSeries training, PointFit points, Dictionary<int, Profile> profiles, Job job)
    {
        var (rows, calendar, scale) = (training.Rows, training.Rhythm.Calendar, points.Coding.Scale);
        var units = points.Examples.Series.Select(own => own.Profile.Unit / DynamicFit.SizeOf(own.Readings, scale));
        double usualUnit = units.DefaultIfEmpty(GuessedUnit).Median();
        var fit = new DynamicFit(points.Coding, points.Usual, BandFitting.Fit(points), usualUnit);
        var trials = new GrowthTrials(training.Rhythm, training.Count);
        var states = job.Each(rows.Length, (s, _) =>
        {
            var state = new SeriesState(fit, profiles.GetValueOrDefault(s));
            foreach (var reading in rows[s].Readings)
            {
                state.Add(reading);
                trials.Try(state, rows[s], s);
            }
            return state;
        });

        SeriesRun[] runs = [.. profiles.Keys.Select(s => states[s].Run)];
        Array.ForEach(runs, run => run.Widening.Multiply(points.Caution));
        double checks = Math.Max(runs.Sum(run => run.Errors.Weight), 1);
        double error = runs.Sum(run => run.Errors.Value.Sum / 2 * run.Errors.Weight) / checks;
        var whole = fit with { Bands = fit.Bands with { Growth = trials.Growth() } };
        var series = rows.Zip(states, (own, state) => KeyValuePair.Create(own.Key, state.Clone(whole)));
        return new(whole, new(series), training.Last)
        {
            Calendar = calendar,
            UsualHole = training.UsualHole(),
            Training = new(calendar.At(training.First), calendar.At(training.Last), training.Count, error),
        };
    }
}
