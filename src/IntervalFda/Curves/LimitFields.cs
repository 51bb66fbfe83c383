using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>A pair of limits in a binary file: the lower, and then the upper.</summary>
internal static class LimitFields
{
    public static void Limits(this FieldWriter file, Limits<Matrix> limits) => limits.ForEach(file.Matrix);

    public static void Limits(this FieldWriter file, Limits<double[,]> limits) =>
        limits.ForEach(limit => file.Numbers(limit.Flat()));

    public static Limits<Matrix> Limits(this FieldReader file, int rows, int columns) =>
        new(file.Matrix(rows, columns), file.Matrix(rows, columns));
}
