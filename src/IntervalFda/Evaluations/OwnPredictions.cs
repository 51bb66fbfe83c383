using IntervalFda.Curves;
using IntervalFda.Evaluations;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>
/// Predictions that were made elsewhere, for an evaluation to score beside its methods. A point that they lack is
/// scored for no method.
/// </summary>
public sealed class OwnPredictions
{
    /// <summary>Times within a curve are the same if they agree to this many decimals.</summary>
    private const int Decimals = 9;

    /// <summary>By a curve's id and a time in it, or by a series' key and a moment.</summary>
    private readonly Dictionary<(string Id, double Time), (double Lower, double Upper)> points = [];
    private readonly bool areSeries;

    /// <summary>For <see cref="Forecasting.Evaluate"/>, which matches them by key and time.</summary>
    /// <param name="series">The predicted limits, under the name that the results are to have.</param>
    public OwnPredictions(IntervalSeries series)
        : this(series.Name, areSeries: true, series.Rows.Select(x => (x.Key, Moment(x.Time), x.Lower, x.Upper)))
    {
    }

    /// <summary>For <see cref="IntervalRegression.Evaluate"/>, which matches them by id and time.</summary>
    /// <param name="curves">
    /// The predicted limits, under the name that the results are to have. If the response has no ids, they need none,
    /// and are matched by their order.
    /// </param>
    public OwnPredictions(IntervalCurves curves)
        : this(curves.Name, areSeries: false,
            from i in Arrays.Indices(curves.Count)
            let id = IdOf(curves, i, i)
            from j in Arrays.Indices(curves.Times.Length)
            select (id, curves.Times[j], curves.Lower[i, j], curves.Upper[i, j]))
    {
    }

    internal OwnPredictions(
        string name, bool areSeries, IEnumerable<(string Id, double Time, double Lower, double Upper)> given)
    {
        (Name, this.areSeries) = (name, areSeries);
        foreach (var (id, time, lower, upper) in given.Where(point => !double.IsNaN(point.Lower + point.Upper)))
        {
            if (!points.TryAdd((id, areSeries ? time : Math.Round(time, Decimals)), (lower, upper)))
            {
                throw new IntervalFdaException(
                    $"'{name}' ({Opt.Compare}) predicts {Phrases.Quote(id)} twice. Give each curve an id of its own.");
            }
        }
    }

    /// <summary>What the results call them.</summary>
    public string Name { get; }

    /// <summary>What was repaired in the table that they were read from, with tags.</summary>
    internal IReadOnlyList<string> Warnings { get; init; } = [];

    internal static void Check(IReadOnlyList<OwnPredictions> all, IEnumerable<string> methods, bool ofSeries)
    {
        HashSet<string> taken = [.. methods];
        foreach (var own in all)
        {
            InvalidOptionException.ThrowIf(own.Name.Trim() is "" || Baselines.Has(own.Name) || !taken.Add(own.Name),
                $"The predictions to compare cannot be called '{own.Name}': each method and baseline needs a name of",
                $"its own. Give another ({Opt.Compare}).");
            InvalidOptionException.ThrowIf(own.areSeries != ofSeries,
                $"Give '{own.Name}' ({Opt.Compare}) as {(ofSeries ? "series" : "curves")}, like the response.");
        }
    }

    /// <summary>The same series, with each time as the calendar has it.</summary>
    internal OwnPredictions On(SeriesCalendar calendar)
    {
        var moved = points.Select(x =>
            (x.Key.Id, Time: Moment(calendar.Snap(TimeOf(x.Key.Time))), x.Value.Lower, x.Value.Upper)).ToArray();
        return moved.DistinctBy(x => (x.Id, x.Time)).Count() == moved.Length
            ? new(Name, areSeries, moved)
            : throw new IntervalFdaException($"'{Name}' ({Opt.Compare}) has several predictions in one step of the " +
                $"data, {calendar.Step}. Give one for each row of the data.");
    }

    /// <summary>At the test curves of a round.</summary>
    internal Forecasted At(Round round)
    {
        var observed = round.Test.Response;
        var found = Limits.Of(_ => new double[observed.Count, observed.Times.Length]);
        for (int i = 0; i < observed.Count; i++)
        {
            string id = IdIn(round, i);
            for (int j = 0; j < observed.Times.Length; j++)
            {
                double time = areSeries ? Moment(observed.Stamps![i].Time) : Math.Round(observed.Times[j], Decimals);
                (found.Lower[i, j], found.Upper[i, j]) = points.GetValueOrDefault((id, time), (double.NaN, double.NaN));
            }
        }
        return new(Name, found);
    }

    /// <summary>Why none of these curves has a prediction.</summary>
    internal IntervalFdaException Mismatch(Round[] rounds)
    {
        string[] given = [.. points.Keys.Select(key => key.Id).Distinct()];
        string[] tested = [.. rounds.SelectMany(x => x.Curves.Select((_, i) => IdIn(x, i))).Distinct()];
        var responses = Array.ConvertAll(rounds, round => round.Test.Response);
        var times = responses.SelectMany(x => x.Stamps?.Select(stamp => Moment(stamp.Time)) ?? x.Times);
        string Time(double time) => areSeries ? Phrases.Time(TimeOf(time)) : Phrases.Number(time);
        string Span(IEnumerable<double> all) => $"from {Time(all.Min())} to {Time(all.Max())}";
        string noun = areSeries ? "series" : responses[0].IsScalar ? "observations" : "curves";
        string cause =
            given is [] ? "It has no value. Give it some."
            : !given.Intersect(tested).Any()
                ? $"Its {noun} are {Phrases.List(given)}, and the tested ones are {Phrases.List(tested)}. " +
                    "Give predictions of those, under the same ids."
            : $"Its times run {Span(points.Keys.Select(key => key.Time))}, and the tested ones {Span(times)}. " +
                $"Give predictions for the same times{(areSeries ? $", or test from another day ({Opt.From})" : "")}.";
        return new($"'{Name}' ({Opt.Compare}) has no row in common with those that are tested. {cause}");
    }

    private static DateTime TimeOf(double moment) => PeriodCalendar.DateOf((long)moment);

    private static double Moment(DateTime time) => PeriodCalendar.MomentOf(time);

    private static string IdOf(IntervalCurves curves, int i, int index) => curves.Ids?[i] ?? Phrases.Number(index + 1);

    private string IdIn(Round round, int i) =>
        areSeries ? round.Test.Response.Series![i] : IdOf(round.Test.Response, i, round.Curves[i]);
}
