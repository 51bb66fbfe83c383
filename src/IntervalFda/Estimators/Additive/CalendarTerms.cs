using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// What is usual for a curve before any other curve is known: its intercept, scalars, levels, season and weekday.
/// </summary>
internal static class CalendarTerms
{
    private const int DaysBetweenReadings = 5;

    private static readonly double[] Harmonics = [1, 1, 2, 2, 3, 3];

    public static AdditiveTerm Intercept { get; } = new(TermKind.Intercept, "intercept", Cosines.Fine, [1], x => x.Ones)
    {
        Readings = [new("intercept", TermWeights.OneRow(1))],
    };

    public static AdditiveTerm[] Of(FeatureMap map)
    {
        List<AdditiveTerm> terms = [Intercept, .. Modifier.AllOf(map).Select(modifier => Effect(map, modifier))];
        if (map.PeriodDays > 0)
        {
            var season = Season(map);
            terms.AddRange([season, .. Modifier.OfOtherEffects(map).Select(modifier => modifier.Modify(season))]);
        }
        return map.Chosen([.. terms, .. Weekday(map)]);
    }

    /// <summary>
    /// What acts on the change from the last value. A scalar or a level that differs between periods does, since its
    /// earlier value is not known. So does the weekday, where the centre wanders and ignores what is usual.
    /// </summary>
    public static AdditiveTerm[] OfChange(FeatureMap map) => map.Chosen(
    [
        Intercept,
        .. Modifier.OfOtherEffects(map).Where(x => map.Changes(x.Predictor)).Select(x => Effect(map, x)),
        .. map.Persistence!.Wanders ? Weekday(map) : [],
    ]);

    /// <summary>Cosines and sines of a day of the year.</summary>
    public static double Wave(double day, int feature) =>
        double.CosPi(2 * Harmonics[feature] * day / FeatureMap.Year - feature % 2 / 2.0);

    /// <summary>In a short period it is one number, and the season takes its changes through the year.</summary>
    private static AdditiveTerm Effect(FeatureMap map, Modifier modifier)
    {
        var term = modifier.Modify(Intercept);
        var reading = new Reading(modifier.Name, term.Readings[0].Weights, term.Modifier, modifier.Scalar?.Part);
        int cosines = map.PeriodDays > 1 ? Cosines.Level : Cosines.Fine;
        return term with { Kind = TermKind.Scalars, Name = modifier.Name, Cosines = cosines, Readings = [reading] };
    }

    private static AdditiveTerm[] Weekday(FeatureMap map)
    {
        if (map.Weekdays is not { Open: var open } weekdays)
        {
            return [];
        }
        // Centred indicators leave the constant to the intercept.
        FeatureValues Indicators(Inputs inputs) => FeatureValues.Create(
            inputs.Count, weekdays.SpansDays ? map.Points : 1, open.Length,
            (i, j, f) => (inputs.Weekday(i, j) == open[f] ? 1 : 0) - 1.0 / open.Length);
        int cosines = weekdays.SpansDays ? Cosines.Level : Cosines.Fine;
        Reading Of(DayOfWeek day) => new("weekday", TermWeights.OneRow(1)) { Level = day.ToString() };
        return
        [
            new(TermKind.Weekdays, "weekday", cosines, AdditiveTerm.Alike(open.Length), Indicators)
            {
                Readings = Array.ConvertAll(open, Of),
            },
        ];
    }

    private static AdditiveTerm Season(FeatureMap map)
    {
        FeatureValues Waves(Inputs inputs)
        {
            // Many curves begin on one day.
            var ofDay = inputs.Days.Distinct().ToDictionary(day => day, day => Arrays.Create(
                map.Points, Harmonics.Length, (j, f) => Wave(day + j * map.PeriodDays / map.Points, f)));
            double[][,] waves = Array.ConvertAll(inputs.Days, day => ofDay[day]);
            return FeatureValues.Create(inputs.Count, map.Points, Harmonics.Length, (i, j, f) => waves[i][j, f]);
        }

        double[] days = [.. Arrays.Indices(365 / DaysBetweenReadings).Select(n => 1.0 + n * DaysBetweenReadings)];
        var weights = new TermWeights(
            TermAxis.DayOfYear, days, s => Matrices.Create(s.Length, Harmonics.Length, (n, f) => Wave(s[n], f)));
        return new(TermKind.Season, "season", Cosines.Level, Harmonics, Waves) { Readings = [new("season", weights)] };
    }
}
