using IntervalFda.Files;

namespace IntervalFda.Estimators;

/// <summary>
/// The names by which messages, files and the command line know each choice, in the order of its values.
/// </summary>
internal static class Names
{
    public static readonly string[] Estimators = ["ls", "pcr", "pls", "robust"];
    public static readonly string[] Penalties = ["size", "roughness"];
    public static readonly string[] Bases = ["bspline", "fourier", "gaussian"];
    public static readonly string[] Precisions = ["double", "single", "auto"];
    public static readonly string[] Parts = ["lower", "upper", "centre", "half_range"];
    public static readonly string[] Terms =
    [
        "intercept", "scalars", "season", "same-time", "interactions", "neighbours", "surfaces", "kernels", "past",
        "weekdays",
    ];

    public static string Name(this TermKind value) => Terms[(int)value];

    public static string Name(this Estimator value) => Estimators[(int)value];

    public static string Name(this PenaltyKind value) => Penalties[(int)value];

    public static string Name(this BasisKind value) => Bases[(int)value];

    public static string Name(this Precision value) => Precisions[(int)value];

    public static string Name(this IntervalPart value) => Parts[(int)value];

    /// <summary>A file has an empty name for no penalty.</summary>
    public static PenaltyKind? ReadPenalty(FieldReader file)
    {
        int index = file.Choice(["", .. Penalties]);
        return index == 0 ? null : (PenaltyKind)(index - 1);
    }
}
