using IntervalFda.Assembling;
using IntervalFda.Compute.Runs;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Model;
using IntervalFda.Numerics;
using IntervalFda.TimeSeries;
using static IntervalFda.InvalidOptionException;

namespace IntervalFda.Evaluations;

/// <summary>The evaluation of series, in which each row is an observation.</summary>
internal static class SeriesBacktest
{
    public static Evaluation Run(
        SeriesData data, EvaluationOptions options, IProgress<double>? progress, CancellationToken cancellation)
    {
        options = Checked(options);
        List<string> warnings = [];
        var rows = RowsOf(data, options, warnings.Add);
        var rounds = rows.Plan(options.Validation!, warnings.Add);
        options = options with { Compare = [.. options.Compare.Select(own => own.On(rows.Origins.Calendar))] };
        var curves = options.Methods is [] ? null : Curves(rows.Data, options, cancellation);
        var workload = curves is null ? default : MethodComparison.Workload(curves, options);
        var backend = options.Fit.Backend ?? Backend.Cpu(options.Dynamic?.Threads);
        var job = Job.Start(backend, workload, warnings, progress, cancellation);
        MethodComparison.RequireRoom(rounds, rounds.Make(0), options);
        var results = MethodComparison.Run(
            rounds, options, job, (round, own, inner) => new SeriesRound(rows, curves, round, own, inner));
        return new(options.Validation!.Name, options.Level, results, rounds.Units, job.Engine.Info, [.. warnings])
        {
            Horizon = options.Horizon,
            Origins = rows.Origins,
            Predictors = [.. data.Predictors.Select(x => (x.Name, 0)), .. data.Past.Select(x => (x.Name, 1))],
        };
    }

    /// <summary>The options with their methods and their validation settled.</summary>
    private static EvaluationOptions Checked(EvaluationOptions options)
    {
        Method[] methods = [.. options.Methods?.Distinct() ?? []];
        var usual = new DynamicOptions { Log = options.Fit.Log.Count > 0 ? options.Fit.Log : null };
        var dynamic = options.Dynamic ?? (methods is [] ? usual : null);
        var validation = options.Validation ?? Validation.Forward(Validation.UsualSeriesSteps);
        ThrowIf(options.Fit is { Checkpoint: not null } or { Cluster: not null },
            $"An evaluation takes no checkpoint or cluster. Leave it out, or give it to a single fit.");
        ThrowIf(validation.IsRandom,
            $"Series are tested forward in time, since a random split would train on the future. Drop {Opt.Splits},",
            $"{Opt.Train} and {Opt.Folds}, or choose the steps with {Opt.Forward}.");
        ThrowIf(validation is { HasOwnData: true, LaterSeries: null },
            $"Give the test data ({Opt.Test}) as series, like the training data.");
        ThrowIf(dynamic is not null && methods is [] && options.Bands is not (null or BandKind.Adaptive),
            $"A dynamic model's bands are adaptive. Drop {Opt.Bands}.");
        ThrowIf(options.Simultaneous, $"The bands of series hold for each row. Drop {Opt.Simultaneous}.");
        Checks.Bands(options.Level, options.Bands, options.Simultaneous);
        Checks.Bounds(options.Bounds);
        Checks.Bounds(dynamic?.Bounds);
        Checks.Horizon(options.Horizon);
        OwnPredictions.Check(options.Compare, [SeriesRound.Dynamic, .. methods.Select(x => x.Name())], ofSeries: true);
        return options with
        {
            Methods = methods,
            Dynamic = dynamic is null ? null : dynamic with { Bounds = options.Bounds ?? dynamic.Bounds },
            Bounds = options.Bounds ?? dynamic?.Bounds,
            Validation = validation,
        };
    }

    /// <summary>Series that are too short for their usual period get a shorter one.</summary>
    private static BacktestRows RowsOf(SeriesData data, EvaluationOptions options, Action<string> warn)
    {
        var periods = data.Periods();
        var (calendar, name) = (periods.Dates!, data.Response.Name);
        if (!data.Response.Rows.Any(row => !double.IsNaN(row.Lower)))
        {
            throw new IntervalFdaException($"'{name}' has no value to test on. Give it some.");
        }
        if (!calendar.IsRegular)
        {
            throw new IntervalFdaException($"The times of '{name}' have no regular step, which a forecast needs. " +
                $"Make a row for each hour or day first ({Opt.ToAggregate}).");
        }
        ThrowIf(options.Origin is not null && calendar.Step.Length.TotalDays >= 1,
            $"A time of day to forecast from needs rows within the day, and those of '{name}' are {calendar.Step}",
            $"apart. Drop {Opt.Origin}.");
        var all = SeriesJoin.OnCalendar(data, calendar);
        DateTime? end = null;
        if (options.Validation!.LaterSeries is { } test)
        {
            end = all.Response.Rows.Where(row => !double.IsNaN(row.Lower)).Max(row => row.Time).AddTicks(1);
            all = SeriesJoin.Continued(all, SeriesJoin.OnCalendar(test, calendar), end.Value, warn);
        }
        var origins = new Origins(periods, options.Horizon, options.Origin is { Ticks: > 0 } time ? time : null);
        var rows = new BacktestRows(all, origins, end);
        if (!rows.HasAnyToTest && data.Period is null && periods.Period != Period.Day)
        {
            var shorter = periods with { Period = periods.Period == Period.Year ? Period.Month : Period.Day };
            warn($"'{name}' is too short to test a {Phrases.Word(periods.Period)} at a time, so the period " +
                $"({Opt.Period}) is a {Phrases.Word(shorter.Period)}.");
            rows = new(all, origins with { Periods = shorter }, end);
        }
        return rows.HasAnyToTest ? rows : throw rows.TooShort();
    }

    /// <summary>The series as lagged curves, for the regressions. The scores tell what they leave out.</summary>
    private static IntervalData Curves(SeriesData data, EvaluationOptions options, CancellationToken cancellation)
    {
        var cut = SeriesCutter.Training(data, new ReadLog(cancellation));
        var curves = new IntervalData(cut.Response!, cut.Predictors) { Previous = cut.Previous };
        MethodComparison.Checked(curves, options with { Dynamic = null, Origin = null, Compare = [] });
        return curves;
    }
}
