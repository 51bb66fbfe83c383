using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>
/// Least squares of both limits on a constant and three harmonics of the year. Harmonics swing wildly across a season
/// that was never observed, so a day in such a stretch gets fewer of them, and in a long one just the mean.
/// </summary>
internal sealed class AnnualCycle
{
    private const int MostHarmonics = 3, Terms = 2 * MostHarmonics + 1, LastDay = 366;
    private const double Year = 365.25;

    /// <summary>A row for each day of the year: 1, then each harmonic's sine and cosine.</summary>
    private static readonly double[,] Waves = Arrays.Create(LastDay + 1, Terms, (day, term) =>
        term % 2 == 0 ? double.CosPi(term * day / Year) : double.SinPi((term + 1) * day / Year));

    /// <summary>The days of the year that were observed, ascending.</summary>
    private readonly int[] days;
    private readonly Matrix design, sums;

    /// <summary>The coefficients for each number of harmonics, found when first needed.</summary>
    private readonly Matrix?[] fits = new Matrix?[MostHarmonics + 1];

    private AnnualCycle(int[] days, double[] counts, double[,] totals)
    {
        this.days = days;
        design = Matrices.Create(days.Length, Terms, (n, term) => Math.Sqrt(counts[days[n]]) * Waves[days[n], term]);
        sums = Matrices.Create(days.Length, 2, (n, side) => totals[days[n], side] / Math.Sqrt(counts[days[n]]));
    }

    /// <summary>Null if there is no observation.</summary>
    public static AnnualCycle? Of(IEnumerable<(DateOnly Date, double Lower, double Upper)> observations)
    {
        var (counts, totals) = (new double[LastDay + 1], new double[LastDay + 1, 2]);
        foreach (var (date, lower, upper) in observations)
        {
            int day = date.DayOfYear;
            counts[day]++;
            totals[day, 0] += lower;
            totals[day, 1] += upper;
        }
        int[] days = Array.FindAll(Arrays.Indices(LastDay + 1), day => counts[day] > 0);
        return days.Length == 0 ? null : new(days, counts, totals);
    }

    public (double Lower, double Upper) At(DateOnly date)
    {
        int day = date.DayOfYear, harmonics = HarmonicsAt(day);
        Matrix fit = fits[harmonics] ??= Fit(2 * harmonics + 1);
        var waves = Waves.Row(day)[..fit.RowCount];
        return (Spans.Dot(waves, fit.ColumnSpan(0)), Spans.Dot(waves, fit.ColumnSpan(1)));
    }

    private Matrix Fit(int terms)
    {
        Matrix used = design.Columns(0, terms);
        return new GeneralisedInverse(used.TransposeTimes(used)).Times(used.TransposeTimes(sums));
    }

    /// <summary>k harmonics have 2k + 1 terms, and need more days than that, within 1/(2k + 1) year.</summary>
    private int HarmonicsAt(int day)
    {
        double terms = Math.Min(days.Length - 1, Year / StretchAround(day));
        return Math.Clamp((int)((terms - 1) / 2), 0, MostHarmonics);
    }

    /// <summary>The days from the observed day before this one to that after it; 1 if it was itself observed.</summary>
    private int StretchAround(int day)
    {
        int found = Array.BinarySearch(days, day), next = ~found;
        if (found >= 0)
        {
            return 1;
        }
        bool spansNewYear = next == 0 || next == days.Length;
        return spansNewYear ? days[0] + LastDay - days[^1] : days[next] - days[next - 1];
    }
}
