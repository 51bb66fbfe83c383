using System.Globalization;
using CsCheck;
using static IntervalFda.Testing.Cases;

namespace IntervalFda.Tables.Tests;

/// <summary>A backtest's predictions before a day do not depend on the table's rows from that day on.</summary>
public class LookAheadTests
{
    private const int WorkingDays = 0b0111110, AllDays = 0b1111111;

    /// <summary>Like <see cref="Change"/> a Monday and the first of a month, so that it begins any period.</summary>
    private static readonly DateOnly First = new(2019, 7, 1), Change = new(2020, 6, 1), FirstTested = new(2020, 5, 1);

    private static readonly Gen<Stretch> Stretches = Gen.Select(
        OneOf(WorkingDays, AllDays, 0b0011111, 0b0101010), Gen.Int[1, 2], Gen.Int[0, 2], Gen.Int[0, 1000],
        (days, readings, gaps, seed) => new Stretch(days, readings, gaps / 20.0, seed));

    [Fact]
    public void Later_rows_change_no_earlier_prediction() =>
        Gen.Select(
            OneOf(Period.Week, Period.Day, Period.Month), Gen.Int[0, 2], Stretches, Stretches, Gen.Int[0, 300])
        // Days of one row need a lag, and a response cannot turn from scalars into curves.
        .Where((period, lag, past, future, _) =>
            period != Period.Day || past.Readings > 1 || (lag > 0 && future.Readings == 1))
        .Check(50, drawn =>
        {
            var (period, lag, past, future, days) = drawn;
            string table = past.Rows(First, Change);
            string[] Predicted(string rows) => Backtest(rows, period, lag, Method.Crm, Method.Mcm);
            Assert.Equal(Predicted(table), Predicted(table + future.Rows(Change, Change.AddDays(days))));
        });

    [Theory]
    [InlineData(Period.Week)]
    [InlineData(Period.Day)]
    public void Weekends_that_begin_later_change_neither_the_grid_nor_the_calendar(Period period)
    {
        string table = new Stretch(WorkingDays, 1, 0, 1).Rows(First, Change);
        string weekends = new Stretch(AllDays, 1, 0, 2).Rows(Change, Change.AddDays(200));
        string[] predicted = Backtest(table + weekends, period, 1, Method.Auto, Method.Additive);
        Assert.Equal(Backtest(table, period, 1, Method.Auto, Method.Additive), predicted);
        Assert.Contains(predicted, row => row.StartsWith("additive a 2020-05-04", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("{0:00}")]
    [InlineData("2020-01-{0:00}")]
    public void A_later_curve_of_a_table_without_periods_changes_no_grid(string id)
    {
        double[,] FirstStep(int lastHours)
        {
            var rows = from day in Enumerable.Range(1, 24)
                       from hour in Enumerable.Range(0, day > 18 ? lastHours : 4)
                       select string.Format(CultureInfo.InvariantCulture, id, day) +
                           Invariant($",{hour},{Math.Sin(day * hour + day)},{Math.Cos(day + hour * hour)}|");
            var table = Reading.Read($"id,t,y,x|{string.Concat(rows)}", Reading.ByCurve with { Predictors = ["x"] });
            var options = new EvaluationOptions
            {
                Methods = [Method.Crm],
                Validation = Validation.Forward(2),
                KeepPredictions = true,
            };
            var data = new IntervalData(table.Response!, table.Predictors);
            return IntervalRegression.Evaluate(data, options, null, Reading.Cancellation)
                .Listed[0].Predictions[0].Curves.Lower;
        }

        Assert.Equal(FirstStep(lastHours: 4), FirstStep(lastHours: 6));
    }

    /// <summary>Every prediction and band for the curves that begin before the change.</summary>
    private static string[] Backtest(string rows, Period period, int lag, params Method[] methods)
    {
        var table = Reading.Read($"id,t,y_min,y_max,x|{rows}", new()
        {
            Id = ["id"],
            Time = ["t"],
            Period = period,
            Response = "y",
            Predictors = lag == 0 ? ["x"] : ["x", new("y") { Lag = lag }],
        });
        var options = new EvaluationOptions
        {
            Methods = methods,
            Fit = new() { Resamples = 20, Backend = Backend.Cpu(1) },
            Validation = Validation.Yearly(FirstTested),
            KeepPredictions = true,
        };
        var data = new IntervalData(table.Response!, table.Predictors) { Previous = table.Previous };
        var evaluation = IntervalRegression.Evaluate(data, options, null, Reading.Cancellation);
        return
        [
            .. from method in evaluation.Listed
               let held = method.Predictions[0]
               from i in Arrays.Indices(held.Curves.Count)
               where held.Observed.Dates![i] < Change
               from j in Arrays.Indices(held.Curves.Grid.Count)
               let limits = new[] { held.Observed, held.Curves, held.LowerBand, held.UpperBand }
                   .Select(curves => Invariant($"{curves?.Lower[i, j]:G8} {curves?.Upper[i, j]:G8}"))
               select Invariant($"{method.Name} {held.Observed.Series![i]} {held.Observed.Dates![i]:O} ") +
                   Invariant($"{held.Curves.Grid[j]} {string.Join(' ', limits)}"),
        ];
    }

    /// <summary>How two series are observed for a while.</summary>
    /// <param name="Days">A bit for each day of the week that has rows, from Sunday.</param>
    /// <param name="Readings">The rows of such a day.</param>
    /// <param name="Gaps">The share of those that are absent.</param>
    /// <param name="Seed">Fixes the values and the gaps.</param>
    private sealed record Stretch(int Days, int Readings, double Gaps, int Seed)
    {
        public string Rows(DateOnly first, DateOnly end)
        {
            var random = new Random(Seed);
            return string.Concat(
                from id in "ab"
                from day in Enumerable.Range(0, end.DayNumber - first.DayNumber).Select(first.AddDays)
                where (Days >> (int)day.DayOfWeek) % 2 == 1
                from reading in Enumerable.Range(0, Readings)
                where random.NextDouble() >= Gaps
                let x = random.NextDouble() + Seed % 3
                let y = x + Math.Sin(day.DayNumber / 20.0) + random.NextDouble()
                select Invariant($"{id},{day:O} {12 * reading:00}:00,{y:F3},{y + 1 + random.NextDouble():F3},{x:F3}|"));
        }
    }
}
