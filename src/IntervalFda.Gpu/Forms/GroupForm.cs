using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>The form for CUDA: one launch, in which a group makes a resample in shared memory.</summary>
internal sealed class GroupForm<T>(ResamplingProblem problem, DeviceMemory memory) : IForm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    private readonly GroupDraws<T> draws = Upload(problem.Variables, memory);
    private readonly SystemTerms<T> terms = SystemTerms<T>.Upload(problem, memory);

    /// <summary>Whether a resample fits in shared memory, and is short enough for one group in one launch.</summary>
    public static bool Fits(ResamplingProblem problem, ComputeDevice device)
    {
        // The layout counts in 32 bits, so a problem that is far too large is turned away first.
        int most = GroupLayout.MostBytes / Interop.SizeOf<T>();
        return (double)problem.FullRank * (problem.Columns + problem.Response.Size) <= most &&
            Layout(problem).Length <= most &&
            problem.Workload(1).MultiplyAdds <= device.LaunchWork / device.Multiprocessors;
    }

    public FitBatch<T> Reserve(int lanes, IDeviceArrays arrays)
    {
        var (zero, penalty, origins, proof, control) = terms;
        var (layout, work) = (Layout(problem), (long)problem.Workload(1).MultiplyAdds);
        return (batch, fits, unproven) => batch.Run(new GroupFit<T>(
            batch.Key, draws, layout, problem.Curves, penalty, zero, origins, proof, control, fits, unproven, work));
    }

    private static GroupLayout Layout(ResamplingProblem problem) => GroupLayout.Of(
        problem.Curves, problem.Variables.Count(variable => variable.IsDrawn),
        problem.Columns, problem.Response.Size, problem.HasFewCurves, hasControl: problem.Control is not null);

    /// <summary>A kernel takes a fixed number of arrays, so the variables lie one after another in each.</summary>
    private static GroupDraws<T> Upload(DrawnVariable[] variables, DeviceMemory memory)
    {
        List<VariablePlace> places = [];
        List<Quad<T>> widths = [], values = [];
        List<int> firsts = [];
        List<T> maps = [];
        int curves = DeviceArrays.PaddedCurves(variables[0]), column = 0;
        foreach (var variable in variables)
        {
            var (first, band, strips) = DeviceArrays.Banded<T>(variable.Values);
            bool isDrawn = variable.IsDrawn;
            places.Add(new(
                variable.Stream, DeviceArrays.IsShort(variable), column, variable.Size, first.Length,
                isDrawn ? strips : 0, widths.Count, firsts.Count, values.Count, maps.Count));
            widths.AddRange(isDrawn ? DeviceArrays.Widths<T>(variable, curveStride: 1, quadStride: curves) : []);
            firsts.AddRange(first);
            values.AddRange(band);
            maps.AddRange(DeviceArrays.Rounded<T>(variable.Map));
            column += variable.Size;
        }
        Matrix centres = Matrices.Zero(curves, column);
        centres.SetSubMatrix(0, 0, Matrices.SideBySide([.. variables.Select(variable => variable.Centre)]));
        return new(
            memory.Upload<VariablePlace>([.. places]), memory.Upload<Quad<T>>([.. widths]),
            memory.Upload<int>([.. firsts]), memory.Upload<Quad<T>>([.. values]), memory.Upload<T>([.. maps]),
            memory.Upload<T>(centres));
    }
}
