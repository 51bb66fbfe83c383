using IntervalFda.Dynamic.Data;
using IntervalFda.Numerics;

namespace IntervalFda.Dynamic.Terms;

/// <summary>A series' readings, with their centres and half-ranges standardised by its profile.</summary>
internal sealed record StandardSeries(Reading[] Readings, Profile Profile, Pair[] Values)
{
    /// <summary>Within a day of seconds, the rows that are kept would take too much memory.</summary>
    private const int LongestLag = 1440;

    public static StandardSeries Of(Reading[] readings, Scale scale, double guessedUnit = 0)
    {
        var parts = Array.ConvertAll(readings, reading => scale.ToParts(reading.Limits));
        var profile = Profile.Of(parts, guessedUnit);
        return new(readings, profile, Array.ConvertAll(parts, profile.Standardise));
    }

    /// <summary>How far back the error lies that a row's own error follows.</summary>
    public static int Lag(Rhythm rhythm) => Math.Min(rhythm.PerDay, LongestLag);

    /// <summary>The index of the reading at a position, or a negative number.</summary>
    public int IndexOf(long position) => Array.BinarySearch(Positions, position);

    private long[] Positions { get; } = Array.ConvertAll(Readings, reading => reading.Position);

    /// <summary>
    /// Adds each row less a share of the row a day before, after Prais and Winsten, so that a drifting level does not
    /// distort the regression.
    /// </summary>
    public void AddRows(UsualTerms terms, double carry, MomentSums sums, int block, Func<long, int> foldOf)
    {
        int lag = Lag(terms.Rhythm), width = terms.Columns.Length + 2;
        var drivers = new Drivers(terms.Known, terms.Rhythm);
        var recent = new double[Math.Min(lag + 1, Readings.Length), width];
        for (int i = 0; i < Readings.Length; i++)
        {
            var (position, _, inputs) = Readings[i];
            Span<double> plain = recent.Row(i % (lag + 1)), row = sums.NextRow(foldOf(position), block);
            drivers.Add(inputs);
            terms.Fill(position, drivers, plain);
            (plain[^2], plain[^1]) = Values[i];
            plain.CopyTo(row);
            if (IndexOf(position - lag) is >= 0 and var before)
            {
                Spans.AddScaled(recent.Row(before % (lag + 1)), -carry, row);
            }
            else
            {
                Spans.Scale(row, Math.Sqrt(1 - carry * carry));
            }
        }
    }
}
