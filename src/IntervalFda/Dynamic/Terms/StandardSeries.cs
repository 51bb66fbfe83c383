using IntervalFda.Dynamic.Data;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Terms;

/// <summary>A series' readings, with their centres and half-ranges standardised by its profile.</summary>
internal sealed record StandardSeries(Reading[] Readings, Profile Profile, Pair[] Values)
{
    /// <summary>Within a day of seconds, the rows that are kept would take too much memory.</summary>
    private const int LongestLag = 1440;

    public static StandardSeries Of(Reading[] readings, Scale scale, double guessedUnit = 0) =>
        Of(readings, scale, Profile.Of(Array.ConvertAll(readings, x => scale.ToParts(x.Limits)), guessedUnit));

    public static StandardSeries Of(Reading[] readings, Scale scale, Profile profile) =>
        new(readings, profile, Array.ConvertAll(readings, x => profile.Standardise(scale.ToParts(x.Limits))));

    /// <summary>How far back the error lies that a row's own error follows.</summary>
    public static int Lag(Rhythm rhythm) => Math.Min(rhythm.PerDay, LongestLag);

    /// <summary>The index of the reading at a position, or a negative number.</summary>
    public int IndexOf(long position) => Array.BinarySearch(Positions, position);

    private long[] Positions { get; } = Array.ConvertAll(Readings, reading => reading.Position);

    /// <summary>
    /// Adds each row less what it carries over from earlier ones, so that a drift does not distort the fit.
    /// </summary>
    public void AddRows(UsualTerms terms, Carry carry, MomentSums sums, int block, Func<long, int> foldOf)
    {
        int lag = Lag(terms.Rhythm), width = terms.Columns.Length + 2;
        var drivers = new Drivers(terms.Known, terms.Rhythm);
        var recent = new double[Math.Min(lag + 1, Readings.Length), width];
        double[] mean = new double[width], atMidnight = new double[width];
        double weight = 0;
        for (int i = 0; i < Readings.Length; i++)
        {
            var (position, _, inputs) = Readings[i];
            Span<double> plain = recent.Row(i % (lag + 1)), row = sums.NextRow(foldOf(position), block);
            if (i > 0 && position / lag != Readings[i - 1].Position / lag)
            {
                mean.CopyTo(atMidnight, 0);
            }
            drivers.Add(inputs);
            terms.Fill(position, drivers, plain);
            (plain[^2], plain[^1]) = Values[i];
            plain.CopyTo(row);
            if (IndexOf(position - lag) is >= 0 and var before)
            {
                Spans.AddScaled(recent.Row(before % (lag + 1)), -carry.OfDayBefore, row);
                Spans.AddScaled(atMidnight, -carry.OfRecent, row);
            }
            else
            {
                Spans.Scale(row, carry.Unexplained);
            }
            weight = weight * (1 - Carry.Rate(terms.Rhythm)) + 1;
            Spans.Scale(mean, 1 - 1 / weight);
            Spans.AddScaled(plain, 1 / weight, mean);
        }
    }
}
