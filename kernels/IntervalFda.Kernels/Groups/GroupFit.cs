using ILGPU.Algorithms;

namespace IntervalFda.Kernels;

/// <summary>
/// One, two or four whole resamples by one group, in shared memory: only their fits and marks reach the device's
/// memory. A lane of this kernel is a group, and a lane of its stages is one of the group's resamples.
/// </summary>
/// <param name="Key">The seed and the first resample.</param>
/// <param name="Variables">What is drawn.</param>
/// <param name="Layout">Where the matrices lie.</param>
/// <param name="Terms">The rest of the problem.</param>
/// <param name="Fits">Receives the fits, one after another. It has room for whole groups.</param>
/// <param name="Unproven">Receives 1 for a resample whose rank is not proved, and 0 for the others.</param>
/// <param name="Work">The multiply-adds of one resample.</param>
internal readonly record struct GroupFit<T>(
    DrawKey Key, GroupVariables<T> Variables, GroupLayout Layout, SystemTerms<T> Terms, LaneMatrix<T> Fits,
    ArrayView<int> Unproven, long Work) : IGroupKernel
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public int Items => Launch.GroupSize;

    public double Cost => (double)Work * Layout.Lanes / Items;

    public int SharedBytes => Layout.Lanes * Layout.Length * Interop.SizeOf<T>();

    public void Run(int item, int lane)
    {
        ArrayView<T> memory = SharedMemory.GetDynamic<T>();
        int first = lane << Layout.LaneBits, stride = Layout.Length, curves = Variables.Curves;
        var runner = new GroupRunner(Layout.LaneBits);
        LaneMatrix<T> system = Layout.System.In(memory, stride), data = Layout.Data.In(memory, stride).Transposed;
        LaneMatrix<T> means = Layout.Means.In(memory, stride).RowRange(0, 1), sums = means.RowRange(1, 1);
        LaneMatrix<T> scratch = Layout.Scratch.In(memory, stride);
        var stages = new CommonStages<T>(
            Terms, data.RowRange(0, curves - 1), system, means, scratch, Layout.First.In(memory, stride),
            Layout.Second.In(memory, stride));

        runner.RunBesideNext(new Clearing(system with { Columns = Layout.Means.End }));
        var key = Key with { FirstResample = Key.FirstResample + first };
        for (int curve = 0; curve < curves; curve += data.Rows)
        {
            LaneMatrix<T> rows = data.RowRange(0, XMath.Min(data.Rows, curves - curve));
            runner.Run(new GroupCentres<T>(Variables, curve, rows));
            runner.Run(new GroupDraws<T>(key, Variables, curve, rows));
            runner.RunBesideNext(new GroupSums<T>(rows, sums));
            if (stages.HasFewCurves)
            {
                Group.Barrier();
            }
            else
            {
                runner.Run(new GroupProducts<T>(rows, system));
            }
        }
        if (stages.HasFewCurves)
        {
            T reflection = T.One / (T.One + T.Sqrt(Real.Of<T>(curves)));
            runner.Run(new Centring<T>(data.RowRange(0, curves), sums, means, reflection));
            stages.FormByCurves(runner);
        }
        else
        {
            runner.Run(new CentredProducts<T>(sums, curves, Terms.Penalty, means, system));
        }

        stages.FindControls(runner);
        var solver = new GroupSolver<T>(system, Layout.Proof.In(memory, stride), Layout.Pivots.In(memory, stride));
        solver.Solve(runner, Terms.Proof, Unproven.SubView(first));
        stages.Finish(runner, solver.Solution, stages.HasFewCurves ? scratch : solver.Solution, Fits.Lane(first));
    }

    /// <summary>Sets one long row to 0.</summary>
    private readonly record struct Clearing(LaneMatrix<T> Row) : IStage
    {
        public int Items => Row.Columns >> 2;

        public void Run(int item, int lane) => Row.Lane(lane).From(0, 0).QuadAt(Quad.Length * item) = default;
    }
}
