namespace IntervalFda.Gpu;

/// <summary>A variable on the device.</summary>
/// <param name="Intervals">What is drawn, if anything is.</param>
/// <param name="Map">K × K.</param>
/// <param name="Centre">N × K.</param>
internal sealed record DeviceVariable<T>(Intervals<T>? Intervals, LaneMatrix<T> Map, LaneMatrix<T> Centre)
    where T : unmanaged, IFloatingPointIeee754<T>;

/// <summary>The form for any device and any problem: a launch a stage, with its results in device memory.</summary>
internal sealed class PortableForm<T>(ResamplingProblem problem, DeviceMemory memory) : IForm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public ResamplingProblem Problem => problem;

    /// <summary>In the order of the columns of [Z C].</summary>
    public DeviceVariable<T>[] Variables { get; } = [.. problem.Variables.Select(variable => Upload(variable, memory))];

    public SystemTerms<T> Terms { get; } = SystemTerms<T>.Upload(problem, memory);

    public FitBatch<T> Reserve(int lanes, IDeviceArrays arrays)
    {
        var space = new Workspace<T>(problem, lanes, arrays);
        return (batch, fits, unproven) =>
        {
            var stages = new PortableStages<T>(this, space, batch);
            stages.Draw();
            stages.FormSystems();
            stages.Solve(unproven);
            stages.Finish(fits);
        };
    }

    private static DeviceVariable<T> Upload(DrawnVariable variable, DeviceMemory memory) => new(
        !variable.IsDrawn ? null : UploadIntervals(variable, memory),
        memory.Upload<T>(variable.Map), memory.Upload<T>(variable.Centre));

    private static Intervals<T> UploadIntervals(DrawnVariable variable, DeviceMemory memory)
    {
        int quads = Quad.Cover(variable.Points);
        var widths = memory.Upload<Quad<T>>(DeviceArrays.Widths<T>(variable, curveStride: quads, quadStride: 1));
        BandedBasis<T> basis = memory.UploadBanded<T>(variable.Values);
        return new(variable.Stream, DeviceArrays.IsShort(variable), widths, quads, 1, basis);
    }
}
