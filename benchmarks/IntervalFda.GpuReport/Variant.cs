namespace IntervalFda.Benchmarks;

/// <summary>A form of the kernels in a precision.</summary>
internal sealed record Variant(bool InGroups, Precision Precision)
{
    public static Precision[] Precisions { get; } = [Precision.Double, Precision.Single];

    public static IEnumerable<Variant> Of(ComputeDevice device) =>
        from precision in Precisions
        where precision == Precision.Single || device.Found.HasDoubles
        from variant in new Variant[] { new(true, precision), new(false, precision) }
        where device.Found.HasGroups || !variant.InGroups
        select variant;

    public string Name => $"{(InGroups ? "groups" : "portable")}, {PrecisionName}";

    public string PrecisionName => Precision == Precision.Single ? "single" : "double";

    /// <summary>The caller goes on owning the device, so the back end is not to be disposed.</summary>
    public Backend On(ComputeDevice device)
    {
        device.UsesGroups = InGroups;
        return new NamedBackend(device);
    }

    /// <summary>A warning would mean that other kernels took over.</summary>
    public Engine Start(ComputeDevice device) =>
        On(device).Start(default, warning => throw new DeviceException(warning));

    public ResamplingProblem Pose(ResamplingProblem problem) =>
        Precision == Precision.Single ? problem with { Whitening = Whitening.Of(problem) } : problem;
}
