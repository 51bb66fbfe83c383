using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>
/// The test curves of a round that can be forecast some periods ahead, from origins among the test data.
/// </summary>
internal sealed class Horizon(Round round, int periods)
{
    /// <summary>For each of those curves, the test curves from its origin up to it.</summary>
    public int[][] Paths { get; } = periods == 1
        ? Array.ConvertAll(Arrays.Indices(round.Curves.Length), curve => new[] { curve })
        : [.. PeriodLinks.Paths(PeriodLinks.Of(round.Test.Response), periods).Where(path => path.Length == periods)];

    /// <summary>For each of those curves, the first test curve that was not yet known when it was forecast.</summary>
    public int[] Origins => Array.ConvertAll(Paths, path => path[0]);

    /// <summary>The round with only those curves to test. Their previous period is the last that was known.</summary>
    public Round Scored()
    {
        int[] targets = Array.ConvertAll(Paths, path => path[^1]);
        var test = round.Test.Subset(targets) with { Previous = round.Test.Previous?.Subset(Origins) };
        return periods == 1 ? round : new(round.Train, test, Array.ConvertAll(targets, curve => round.Curves[curve]));
    }

    /// <summary>The rounds that have any such curves.</summary>
    public static Rounds Reachable(Rounds rounds, IntervalData data, Validation validation, int periods)
    {
        if (periods == 1)
        {
            return rounds;
        }
        InvalidOptionException.ThrowIf(!OwnPast.HasLags([data.Response, .. data.Predictors]) || validation.IsRandom,
            $"A horizon ({Opt.Horizon}) needs lags ({Opt.Lag}),",
            $"and tests that go forward in time ({Opt.Forward}, {Opt.Test}).");
        var series = Grouping.BySeries(data.Response);
        var unknown = data.Predictors.FirstOrDefault(
            x => x.Lag?.Periods < periods && !x.IsPastOf(data.Response.Name) && !x.IsConstantWithin(series));
        InvalidOptionException.ThrowIf(unknown is not null,
            $"'{unknown?.Name}' is not known {periods} periods ahead at a lag of {unknown?.Lag?.Periods}.",
            $"Give it a lag of {periods} ({Opt.Lag.For(unknown?.Name, periods)}), or lower the horizon",
            $"({Opt.Horizon}).");
        bool Reaches(int number) => new Horizon(rounds.Make(number), periods).Paths.Length > 0;
        int[] kept = Array.FindAll(Arrays.Indices(rounds.Count), Reaches);
        if (kept.Length == 0)
        {
            throw new IntervalFdaException($"No step tests {periods} periods in a row. Take longer steps " +
                $"({Opt.Forward}), or lower the horizon ({Opt.Horizon}).");
        }
        return rounds with { Count = kept.Length, Make = n => rounds.Make(kept[n]), PointsInSteps = null };
    }
}
