using ILGPU;

namespace IntervalFda.Gpu;

/// <summary>A variable on the device.</summary>
/// <param name="Index">Its word in the Philox counter.</param>
/// <param name="Widths">As <see cref="Draws"/> takes them.</param>
/// <param name="Basis">Φ.</param>
/// <param name="Map">K × K.</param>
/// <param name="Centre">N × K.</param>
internal sealed record DeviceVariable(int Index, ArrayView<Quad> Widths, BandedBasis Basis, Batch Map, Batch Centre);

/// <summary>What all resamples of a problem share. It goes to the device once.</summary>
internal sealed class DeviceProblem
{
    public DeviceProblem(ResamplingProblem problem, DeviceMemory memory)
    {
        Variables = [.. problem.Predictors.Append(problem.Response).Select(variable => Upload(variable, memory))];
        Zero = memory.Zero();
        Penalty = problem.Penalty is { } penalty
            ? memory.Upload(penalty.Stack(Matrices.Zero(problem.Response.Size, problem.Columns)))
            : Zero;
        Origins = memory.Upload(problem.Origins.Lower.Stack(problem.Origins.Upper));
        Offsets = memory.Upload<int>(problem.Offsets);
    }

    /// <summary>In the order of the columns of [Z C].</summary>
    public DeviceVariable[] Variables { get; }

    public Batch Zero { get; }

    /// <summary>The penalty, with rows of zeros for the right-hand sides below it.</summary>
    public Batch Penalty { get; }

    public Batch Origins { get; }

    public ArrayView<int> Offsets { get; }

    private static DeviceVariable Upload(DrawnVariable variable, DeviceMemory memory)
    {
        BandedBasis basis = memory.UploadBanded(variable.Values);
        var widths = new double[variable.Rows.Length + variable.Rows.Length % 2, basis.Rows];
        for (int i = 0; i < variable.Rows.Length; i++)
        {
            for (int j = 0, points = variable.Points; j < points; j++)
            {
                widths[i, j] = variable.Width(i, j) * Draws.Unit;
            }
        }
        return new(
            variable.Index, memory.UploadQuads(widths), basis,
            memory.Upload(variable.Map), memory.Upload(variable.Centre));
    }
}
