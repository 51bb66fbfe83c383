using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// The response's points crossed with up to two factors, or with the days of the week and up to one. Where a period
/// spans days, the day of the week takes the point's place.
/// </summary>
internal sealed record Crossing(Factor[] Factors, Weekdays? Weekdays)
{
    public TermKind Kind =>
        Weekdays is not null ? TermKind.Weekdays : Factors.Length switch
        {
            0 => TermKind.Intercept,
            1 => TermKind.Scalars,
            _ => TermKind.Interactions,
        };

    public string Name => Kind == TermKind.Intercept
        ? "intercept"
        : string.Join(" by ", [.. Factors.Select(factor => factor.Name), .. Weekdays is null ? [] : DayName]);

    private static string[] DayName => ["weekday"];

    /// <summary>
    /// The simplest come first, and take what they share with later ones. Weekdays come before factors that may only
    /// repeat them, since the weekday of an earlier period is known.
    /// </summary>
    public static Crossing[] AllOf(FeatureMap map)
    {
        Factor[] factors = map.Kinds.Contains(TermKind.Scalars) ? map.Factors : [];
        Weekdays?[] days = map.Weekdays is null ? [null] : [null, map.Weekdays];
        Crossing[] all =
        [
            .. from day in days select new Crossing([], day),
            .. from day in days from factor in factors select new Crossing([factor], day),
            .. from n in Arrays.Indices(factors.Length)
               from second in factors[(n + 1)..]
               select new Crossing([factors[n], second], null),
        ];
        return Array.FindAll(all, crossing => map.Kinds.Contains(crossing.Kind));
    }

    public int Width(int points) => Weekdays is { SpansDays: true } ? Weekdays.InWeek : points;

    /// <summary>A key has a digit for each level and for the weekday. With a new level it is −1.</summary>
    public Cells Cells(Inputs inputs)
    {
        long[] keys = new long[inputs.Count];
        void AddDigit(int radix, int[] digits)
        {
            foreach (var (i, digit) in digits.Index())
            {
                keys[i] = keys[i] < 0 || digit < 0 ? -1 : keys[i] * radix + digit;
            }
        }

        Array.ForEach(Factors, factor => AddDigit(factor.Levels.Count, inputs.Levels(factor)));
        if (Weekdays is { SpansDays: false })
        {
            AddDigit(Weekdays.InWeek, Array.ConvertAll(Arrays.Indices(inputs.Count), i => (int)inputs.Weekday(i, 0)));
        }
        return Additive.Cells.Of(
            keys, Width(inputs.Map.Points),
            Weekdays is { SpansDays: true } ? (i, j) => (int)inputs.Weekday(i, j) : (_, j) => j);
    }
}
