namespace IntervalFda.Kernels;

/// <summary>A struct of arguments, and the work of one thread.</summary>
internal interface IStage
{
    /// <summary>How many threads work on each lane.</summary>
    int Items { get; }

    /// <summary>Does one item of one lane. A lane is a resample, unless the kernel says otherwise.</summary>
    void Run(int item, int lane);
}

/// <summary>
/// A stage that the host can launch. In a portable kernel threads share nothing, since ILGPU's barriers and shuffles
/// are not reliable on OpenCL.
/// </summary>
internal interface IKernel : IStage
{
    /// <summary>A thread's work, in multiply-adds or their equivalent in time. It sets a launch's length.</summary>
    double Cost { get; }
}

/// <summary>Runs kernels in order: as launches from the host, or as the stages of one group kernel.</summary>
internal interface IStageRunner
{
    /// <summary>Runs every item of every lane. Later stages see the results.</summary>
    void Run<TKernel>(TKernel kernel)
        where TKernel : struct, IKernel;
}

/// <summary>
/// A kernel for CUDA, in which one group of threads does a lane together. An item is a thread of the group, which may
/// be smaller than <see cref="Launch.GroupSize"/>.
/// </summary>
internal interface IGroupKernel : IKernel
{
    /// <summary>The shared memory that a group asks for.</summary>
    int SharedBytes { get; }
}

/// <summary>
/// The threads from First to End − 1 of a kernel. They are ordered by block of lanes, then item, then lane: neighbours
/// touch neighbouring addresses, and the threads that share a block's matrices run while the cache holds them.
/// </summary>
/// <param name="First">The first thread.</param>
/// <param name="End">One past the last thread.</param>
/// <param name="Items">The kernel's <see cref="IStage.Items"/>.</param>
/// <param name="Lanes">The lanes in use, which need not fill the last block.</param>
internal readonly record struct Launch(int First, int End, int Items, int Lanes)
{
    /// <summary>What a read or write of device memory counts for in <see cref="IKernel.Cost"/>.</summary>
    public const double Access = 3;

    /// <summary>Threads in a group, unless the compiled kernel allows fewer.</summary>
    public const int GroupSize = 128;

    /// <summary>The entry point of a group kernel, for which First and End count lanes.</summary>
    public static void RunGroup<TKernel>(TKernel kernel, Launch launch)
        where TKernel : struct, IKernel => kernel.Run(Group.IdxX, launch.First + Grid.IdxX);

    /// <summary>The entry point of a portable kernel.</summary>
    public static void Run<TKernel>(TKernel kernel, Launch launch)
        where TKernel : struct, IKernel => launch.RunThread(kernel, launch.First + Grid.GlobalIndex.X);

    /// <summary>The entry point on the simulator, whose threads are dear: each group takes a share in turn.</summary>
    public static void Simulate<TKernel>(TKernel kernel, Launch launch)
        where TKernel : struct, IKernel
    {
        int share = (launch.End - launch.First - 1) / Grid.DimX + 1, first = launch.First + Grid.IdxX * share;
        for (int thread = first; thread < first + share; thread++)
        {
            launch.RunThread(kernel, thread);
        }
    }

    private void RunThread<TKernel>(TKernel kernel, int thread)
        where TKernel : struct, IKernel
    {
        int row = thread >> LaneMatrix.BlockBits, block = row / Items;
        int lane = block * LaneMatrix.Block + (thread & (LaneMatrix.Block - 1));
        if (thread < End && lane < Lanes)
        {
            kernel.Run(row - block * Items, lane);
        }
    }
}
