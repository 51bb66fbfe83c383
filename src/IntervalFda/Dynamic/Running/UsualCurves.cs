using System.Globalization;
using IntervalFda.Dynamic.Data;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Running;

/// <summary>
/// What is usual for one series, as curves to read. Each varies one thing and averages over the times of the last year,
/// with the other numbers at their means and flags and factors at their commonest values.
/// </summary>
internal sealed class UsualCurves
{
    private const int TimesToAverage = 400, Steps = 20, MostTimesOfDay = 96;
    private const double GoldenRatio = 0.6180339887498949;

    private readonly DynamicFit fit;
    private readonly SeriesRun run;
    private readonly long[] times;

    /// <summary>The series' slowest mean departure, which says where its level is now.</summary>
    private readonly Pair level;

    public UsualCurves(SeriesRun run)
    {
        (fit, this.run, level) = (run.Fit, run, run.Memory.Means[^1].Value);
        long last = run.Memory.Position, yearAgo = Rhythm.PositionFrom(Rhythm.Calendar.At(last).AddYears(-1)) + 1;
        long count = Math.Clamp(last - yearAgo + 1, 1, Rhythm.Span);
        times = [.. Arrays.Indices((int)Math.Min(count, TimesToAverage))
            .Select(n => last - (count <= TimesToAverage ? n : (long)(n * GoldenRatio % 1 * count)))];
    }

    private Rhythm Rhythm => fit.Rhythm;

    public UsualCurve[] All() =>
        [.. OfDay(), .. OfWeek(), .. OfYear(), .. fit.Coding.KnownAhead.Select(OfInput).OfType<UsualCurve>()];

    private IEnumerable<UsualCurve> OfDay()
    {
        int perDay = Rhythm.PerDay, stride = (perDay + MostTimesOfDay - 1) / MostTimesOfDay;
        foreach (var days in times.Where(_ => perDay > 1).GroupBy(t => Weekday(t) >= 5).OrderBy(days => days.Key))
        {
            UsualPoint At(int step)
            {
                long[] own = [.. days.Take(TimesToAverage / 4).Select(t => t - t % perDay + step)];
                var time = Rhythm.Calendar.At(own[0]).TimeOfDay;
                return Point(time.TotalHours, FormattableString.Invariant($"{time:hh\\:mm}"), own);
            }
            var steps = Arrays.Indices(perDay).Where(step => step % stride == 0);
            yield return new(UsualKind.Day, days.Key ? "weekends" : "weekdays", [.. steps.Select(At)]);
        }
    }

    private IEnumerable<UsualCurve> OfWeek()
    {
        int perDay = Rhythm.PerDay, perWeek = Rhythm.PerWeek;
        UsualPoint At(int day)
        {
            long[] own = Array.ConvertAll(times, t => t - t % perWeek + day * perDay + t % perDay);
            return Point(Weekday(own[0]) + 1, Rhythm.Calendar.At(own[0]).DayOfWeek.ToString(), own);
        }
        return perWeek > perDay ? [new(UsualKind.Week, "week", [.. Arrays.Indices(perWeek / perDay).Select(At)])] : [];
    }

    private IEnumerable<UsualCurve> OfYear()
    {
        var months = times.GroupBy(t => Rhythm.Calendar.At(t).Month).OrderBy(month => month.Key);
        // Whole weeks, so that no month has more than its share of weekends or of nights.
        int perWeek = Math.Max(1, Rhythm.PerWeek), stride = perWeek / TimesToAverage + 1;
        UsualPoint At(IGrouping<int, long> month)
        {
            long middle = month.MinBy(t => Math.Abs(Rhythm.Calendar.At(t).Day - 12));
            string name = Rhythm.Calendar.Step.Unit == TimeUnit.Quarter
                ? $"Q{(month.Key + 2) / 3}"
                : CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month.Key);
            var week = Arrays.Indices(perWeek).Where(n => n % stride == 0).Select(n => middle + n);
            return Point(month.Key, name, [.. week]);
        }
        return Rhythm.Harmonics > 0 ? [new(UsualKind.Year, "year", [.. months.Select(At)])] : [];
    }

    private UsualCurve? OfInput(Input input, int index)
    {
        UsualPoint At(double standardised, string? label = null)
        {
            double value = label is null ? input.Original(standardised) : standardised;
            label ??= FormattableString.Invariant($"{value:G4}");
            return Point(value, label, times, (index, new(standardised, 0)));
        }
        var (low, high) = input.Range;
        var evenly = Arrays.Indices(Steps + 1).Select(n => low + (high - low) * n / Steps);
        return input.Role switch
        {
            _ when input.IsFixed => null,
            Role.Factor => new(UsualKind.Levels, input.Name, [.. input.Levels.Select((name, n) => At(n, name))]),
            Role.Flag => new(UsualKind.Levels, input.Name, [At(low), At(high)]),
            _ => new(UsualKind.Number, input.Name, [.. evenly.Select(value => At(value))]),
        };
    }

    private int Weekday(long position) => ((int)Rhythm.Calendar.At(position).DayOfWeek + 6) % 7;

    private UsualPoint Point(double at, string label, long[] positions, (int Input, Pair Value)? held = null)
    {
        var drivers = run.Drivers.Clone();
        foreach (var (i, input) in fit.Coding.KnownAhead.Index().Where(x => !x.Item.IsFixed))
        {
            var (low, high) = input.Range;
            double commonest = input.Role == Role.Factor ? Array.IndexOf(input.Shares, input.Shares.Max())
                : input.Role == Role.Flag ? (-low < high ? low : high)
                : 0;
            drivers.Hold(i, held?.Input == i ? held.Value.Value : new(commonest, 0));
        }
        var mean = Pair.MeanOf(positions.Select(position =>
            fit.Coding.Scale.Invert(run.Profile.Limits(fit.Usual.At(position, drivers, run.Profile) + level))));
        return new(at, label, mean.First, mean.Second);
    }
}
