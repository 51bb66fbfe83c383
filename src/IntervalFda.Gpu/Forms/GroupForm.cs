using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>The form for CUDA: one launch, in which a group makes its resamples in shared memory.</summary>
internal sealed class GroupForm<T>(ResamplingProblem problem, DeviceMemory memory) : IForm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly GroupVariables<T> variables = Upload(problem, memory);
    private readonly SystemTerms<T> terms = SystemTerms.Upload<T>(problem, memory);

    /// <summary>Whether a resample fits in shared memory, and is short enough for one group in one launch.</summary>
    public static bool Fits(ResamplingProblem problem, ComputeDevice device)
    {
        // The layout counts in 32 bits, so a problem that is far too large is turned away first.
        int most = device.MostSharedBytes / Interop.SizeOf<T>(), size = problem.Response.Size;
        return (double)(problem.FullRank + size) * problem.Columns <= most &&
            Layout(problem) is var layout && layout.Length <= most &&
            problem.Workload(layout.Lanes).MultiplyAdds <= device.LaunchWork / device.Multiprocessors;
    }

    public FitBatch<T> Reserve(int lanes, IDeviceArrays arrays)
    {
        var (layout, work) = (Layout(problem), (long)problem.Workload(1).MultiplyAdds);
        return (batch, fits, unproven) => batch.Device.Run(
            new GroupFit<T>(batch.Key, variables, layout, terms, fits, unproven, work),
            (batch.Count - 1) / layout.Lanes + 1, batch.Cancellation);
    }

    private static GroupLayout Layout(ResamplingProblem problem) => GroupLayout.Of<T>(new(
        problem.Curves, problem.Variables.Count(variable => variable.IsDrawn), problem.Columns, problem.Response.Size,
        problem.FullRank, HasControl: problem.Control is not null));

    private static GroupVariables<T> Upload(ResamplingProblem problem, DeviceMemory memory)
    {
        List<VariablePlace> places = [];
        List<Quad<T>> widths = [], values = [], maps = [];
        List<Panel> panels = [];
        int column = 0;
        foreach (var variable in problem.Variables)
        {
            if (variable.IsDrawn)
            {
                var layout = new DrawLayout<T>(variable);
                places.Add(new(
                    variable.Stream, column, variable.Size, panels.Count, panels.Count + layout.Panels.Count,
                    widths.Count, layout.QuadsOfPair, values.Count, maps.Count));
                panels.AddRange(layout.Panels);
                widths.AddRange(layout.Widths());
                values.AddRange(layout.Values);
                maps.AddRange(layout.Maps.SelectMany(DeviceArrays.InQuads<T>));
            }
            column += variable.Size;
        }
        Matrix centres = Matrices.SideBySide([.. problem.Variables.Select(variable => variable.Centre)]);
        return new(
            problem.Curves, memory.Upload<VariablePlace>([.. places]), memory.Upload<Panel>([.. panels]),
            memory.Upload<Quad<T>>([.. widths]), memory.Upload<Quad<T>>([.. values]), memory.Upload<Quad<T>>([.. maps]),
            memory.Upload<Quad<T>>(DeviceArrays.InQuads<T>(centres)));
    }
}
