namespace IntervalFda.Gpu;

/// <summary>A variable on the device.</summary>
/// <param name="Draws">The kernel, which lacks only its key and its sums; null if nothing is drawn.</param>
/// <param name="Map">Turns those sums into the variable's K columns.</param>
/// <param name="Centre">N × K.</param>
internal sealed record DeviceVariable<T>(Draws<T>? Draws, LaneMatrix<T> Map, LaneMatrix<T> Centre)
    where T : unmanaged, IFloatingPointIeee754<T>;

/// <summary>The form for any device and any problem: a launch a stage, with its results in device memory.</summary>
internal sealed class PortableForm<T>(ResamplingProblem problem, DeviceMemory memory) : IForm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public ResamplingProblem Problem => problem;

    /// <summary>In the order of the columns of [Z C].</summary>
    public DeviceVariable<T>[] Variables { get; } = [.. problem.Variables.Select(variable => Upload(variable, memory))];

    public SystemTerms<T> Terms { get; } = SystemTerms.Upload<T>(problem, memory);

    /// <summary>The most sums that the draws give for a curve of one variable.</summary>
    public int MostSums => Variables.Max(variable => variable.Map.Rows);

    public FitBatch<T> Reserve(int lanes, IDeviceArrays arrays)
    {
        var space = new Workspace<T>(problem, MostSums, lanes, arrays);
        return (batch, fits, unproven) =>
        {
            var stages = new PortableStages<T>(this, space, batch);
            stages.Draw();
            stages.FormSystems();
            stages.Common.FindControls(batch);
            stages.Solve(unproven);
            stages.Common.Finish(batch, space.Solution, space.Slopes, fits);
        };
    }

    private static DeviceVariable<T> Upload(DrawnVariable variable, DeviceMemory memory)
    {
        LaneMatrix<T> centre = memory.Upload<T>(variable.Centre);
        if (!variable.IsDrawn)
        {
            return new(null, default, centre);
        }
        var layout = new DrawLayout<T>(variable);
        var widths = memory.Upload<Quad<T>>(layout.Widths());
        var intervals = new Intervals<T>(
            variable.Stream, widths, layout.QuadsOfPair, memory.Upload<Quad<T>>([.. layout.Values]));
        int mostBlocks = layout.Panels.Max(panel => panel.EndBlock - panel.FirstBlock);
        var draws = new Draws<T>(default, intervals, memory.Upload<Panel>([.. layout.Panels]), mostBlocks, default);
        return new(draws, memory.Upload<T>(layout.Maps.Aggregate((above, below) => above.Stack(below))), centre);
    }
}
