using IntervalFda.Estimators;

namespace IntervalFda.Bands;

/// <summary>The table of the kinds of band.</summary>
internal static class BandMakers
{
    private static readonly IBandMaker[] All = [new McmBands(), new AdaptiveBands(), new ConformalBands()];

    /// <summary>In the order of <see cref="BandKind"/>.</summary>
    public static string[] Names => [.. All.OrderBy(maker => maker.Kind).Select(maker => maker.Name)];

    public static IBandMaker Of(BandKind kind) =>
        Array.Find(All, maker => maker.Kind == kind)
        ?? throw new InvalidOptionException($"There is no band kind {kind}.");

    public static IBandMaker UsualFor(MethodFit fit, bool simultaneous) =>
        Of(fit.HasLags && !simultaneous ? BandKind.Adaptive : BandKind.Conformal);

    public static string Name(this BandKind kind) => Of(kind).Name;
}
