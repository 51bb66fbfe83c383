namespace IntervalFda.Kernels;

/// <summary>Shares a stage's items, for each of a group's 2^LaneBits resamples, among the group's threads.</summary>
internal readonly record struct GroupRunner(int LaneBits) : IStageRunner
{
    void IStageRunner.Run<TKernel>(TKernel kernel) => Run(kernel);

    public void Run<TStage>(TStage stage)
        where TStage : struct, IStage
    {
        RunFrom(stage, Group.IdxX);
        Group.Barrier();
    }

    /// <summary>Starts a short stage on the last warps, beside the next stage, which must not depend on it.</summary>
    public void RunBesideNext<TStage>(TStage stage)
        where TStage : struct, IStage => RunFrom(stage, Group.DimX - 1 - Group.IdxX);

    /// <summary>Neighbouring threads take one item of each lane, and so share their reads and their branches.</summary>
    private void RunFrom<TStage>(TStage stage, int first)
        where TStage : struct, IStage
    {
        for (int task = first, tasks = stage.Items << LaneBits; task < tasks; task += Group.DimX)
        {
            stage.Run(task >> LaneBits, task & ((1 << LaneBits) - 1));
        }
    }
}
