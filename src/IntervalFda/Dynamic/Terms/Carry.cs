using IntervalFda.Dynamic.Data;
using IntervalFda.Files;

namespace IntervalFda.Dynamic.Terms;

/// <summary>The regression of an error in what is usual on earlier errors.</summary>
/// <param name="OfDayBefore">The slope on the error a day before, or a step before if that is longer.</param>
/// <param name="OfRecent">That on the mean of recent errors, as it stood when the day began.</param>
/// <param name="Unexplained">The deviation that is left, as a share. It weighs a row that has no day before.</param>
internal readonly record struct Carry(double OfDayBefore, double OfRecent, double Unexplained)
{
    public static Carry None => new(0, 0, 1);

    /// <summary>That of the mean of recent errors.</summary>
    public static double Rate(Rhythm rhythm) => Math.Min(2.0 / rhythm.PerDay, 0.25);

    public static Carry Read(FieldReader file) => new(file.Number(), file.Number(), file.Number());

    public void Write(FieldWriter file) => Array.ForEach([OfDayBefore, OfRecent, Unexplained], file.Number);
}
