using System.Runtime.ExceptionServices;
using IntervalFda.Numerics;

namespace IntervalFda.Compute.Runs;

/// <summary>What long work needs from its caller. Progress is the share done, from 0 to 1.</summary>
internal sealed record Job(Engine Engine, Action<string> Warn, Action<double>? Progress, CancellationToken Cancellation)
{
    /// <summary>Present if the job's progress is saved, or ranks share its work.</summary>
    public LongRun? LongRun { get; init; }

    /// <summary>Read when the job is done.</summary>
    public BackendInfo Info => LongRun?.Describe(Engine.Info) ?? Engine.Info;

    /// <summary>Starts a back end, or the CPU. Each warning is collected once.</summary>
    public static Job Start(Backend? backend, Workload workload, List<string> warnings, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        void Warn(string warning)
        {
            lock (warnings)
            {
                if (!warnings.Contains(warning))
                {
                    warnings.Add(warning);
                }
            }
        }

        cancellation.ThrowIfCancellationRequested();
        double reported = 0;
        void Report(double done)
        {
            // A thousand steps are enough for any display, and a tolerance may revise the total.
            if (done >= reported + 1e-3 || (done == 1 && reported < 1))
            {
                progress.Report(reported = done);
            }
        }

        return new(
            (backend ?? Backend.Cpu()).Start(workload, Warn), Warn, progress is null ? null : Report, cancellation);
    }

    /// <summary>For work that is done later, when the caller may have disposed its back end.</summary>
    public static Job OnCpu(int? threads, CancellationToken cancellation) =>
        Start(Backend.Cpu(threads), default, [], null, cancellation);

    /// <summary>The stage that takes the progress from one share to another.</summary>
    public Job Stage(double from, double to) =>
        this with { Progress = Progress is null ? null : done => Progress(from + done * (to - from)) };

    /// <summary>For a fit's own resamples, which may take long. A pilot goes straight to the engine.</summary>
    public IResampler Prepare(ResamplingProblem problem) =>
        LongRun?.Prepare(Engine, problem) ?? Engine.Prepare(problem);

    /// <summary>Independent rows of numbers, one after another. The stage's name tells them from any others.</summary>
    public double[] Table(string stage, int count, int width, Func<int, Job, double[]> row)
    {
        if (LongRun is not null)
        {
            return LongRun.Table(stage, count, width, row, this);
        }
        var table = new double[count * width];
        Each(count, (n, inner) =>
        {
            row(n, inner).CopyTo(table, n * width);
            return n;
        });
        return table;
    }

    /// <summary>Runs independent tasks on all the engine's threads, and gives their results in order.</summary>
    public T[] Each<T>(int count, Func<int, Job, T> task)
    {
        var results = new T[count];
        int threads = Math.Min(count, Engine.Threads), done = 0;
        var inner = this with { Engine = threads > 1 ? Engine.OneThread : Engine, Progress = null, LongRun = null };
        void Run(int n)
        {
            Cancellation.ThrowIfCancellationRequested();
            results[n] = task(n, inner);
            lock (results)
            {
                Progress?.Invoke((double)++done / count);
            }
        }

        if (threads <= 1)
        {
            Array.ForEach(Arrays.Indices(count), Run);
            return results;
        }
        try
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = threads }, Run);
            return results;
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
            throw;
        }
    }
}
