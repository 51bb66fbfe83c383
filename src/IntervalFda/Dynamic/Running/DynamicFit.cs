using IntervalFda.Dynamic.Data;
using IntervalFda.Dynamic.Terms;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Running;

/// <summary>What all series share, and no update changes.</summary>
/// <param name="Coding">The variables.</param>
/// <param name="Usual">What is usual.</param>
/// <param name="Bands">The bands, with the regression of departures that they are around.</param>
/// <param name="UsualUnit">The median series' unit: as it is in logs, and otherwise over its values' size.</param>
internal sealed record DynamicFit(Coding Coding, Usual Usual, BandShape Bands, double UsualUnit)
{
    public Rhythm Rhythm => Usual.Terms.Rhythm;

    public Departures Departures => Bands.Size.Departures;

    /// <summary>How many values settle a new series' profile: four weeks', within limits.</summary>
    public static int Probation(Rhythm rhythm) => Math.Clamp(28 * rhythm.PerDay, 30, 2000);

    /// <summary>What <see cref="UsualUnit"/> is a share of.</summary>
    public static double SizeOf(Reading[] readings, Scale scale) =>
        !scale.IsLog && readings.Average(reading => reading.Limits.Largest) is > 0 and var size ? size : 1;

    public static DynamicFit Read(FieldReader file)
    {
        var (rhythm, coding) = (Rhythm.Read(file), Coding.Read(file));
        var usual = Usual.Read(file, rhythm, coding.KnownAhead);
        var bands = BandShape.Read(file, Departures.Read(file, rhythm, coding.KnownSoFar));
        return new(coding, usual, bands, file.Numbers(1)[0]);
    }

    public void Write(FieldWriter file)
    {
        Rhythm.Write(file);
        Coding.Write(file);
        Usual.Write(file);
        Departures.Write(file);
        Bands.Write(file);
        file.Numbers([UsualUnit]);
    }

    /// <summary>The profile of a series that was not fitted, from its first readings.</summary>
    public Profile ProfileOf(Reading[] readings)
    {
        readings = Outliers.Without(readings);
        return Usual.Complete(StandardSeries.Of(readings, Coding.Scale, UsualUnit * SizeOf(readings, Coding.Scale)));
    }
}
