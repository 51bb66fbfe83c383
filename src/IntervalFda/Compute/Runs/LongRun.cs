using static System.FormattableString;

namespace IntervalFda.Compute.Runs;

/// <summary>
/// A fit whose progress is saved. Its long stages come through here: the resamples of a problem, and tables of
/// independent rows. All else is cheap enough to do again.
/// </summary>
internal sealed class LongRun(Checkpoint checkpoint)
{
    private const string Restored = "checkpoint", Local = "this run";

    private readonly Shares resamples = new(), rows = new();

    /// <summary>Does a fit's work, and saves its progress however that ends.</summary>
    public static T Do<T>(Job job, Fingerprint fingerprint, string path, Func<Job, T> work)
    {
        using var checkpoint = new Checkpoint(path, fingerprint, job.Warn);
        T result;
        try
        {
            result = work(job with { LongRun = new(checkpoint) });
        }
        catch
        {
            checkpoint.Close();
            throw;
        }
        try
        {
            checkpoint.Close();
        }
        catch (IntervalFdaException error)
        {
            // That must not cost the result.
            job.Warn($"A checkpoint was not saved. {error.Message}");
        }
        return result;
    }

    /// <summary>Adds the shares of the resamples, or of the rows if there were none, to this process's own.</summary>
    public BackendInfo Describe(BackendInfo own)
    {
        WorkShare[] shares = resamples.ToArray() is [_, ..] made ? made : rows.ToArray();
        if (Array.TrueForAll(shares, share => share.Worker == Local))
        {
            return own;
        }
        IEnumerable<WorkShare> Parts(WorkShare share) =>
            share.Worker != Local ? [share]
            : own.Shares.Count == 0 ? [new(own.Name, share.Share)]
            : own.Shares.Select(part => new WorkShare(part.Worker, part.Share * share.Share));
        return new(own.Name, own.Device, own.Reason)
        {
            Shares = [.. shares.SelectMany(Parts).OrderByDescending(share => share.Share)],
        };
    }

    public IResampler Prepare(Engine engine, ResamplingProblem problem) =>
        new Resampler(this, engine.Prepare(problem), problem);

    /// <summary>See <see cref="Job.Table"/>.</summary>
    public double[] Table(string stage, int count, int width, Func<int, Job, double[]> row, Job job)
    {
        var table = new RowTable(count, width);
        Packet Make(Portion portion, CancellationToken cancellation)
        {
            var alone = job with { LongRun = null, Progress = null, Cancellation = cancellation };
            return Packet.Of(alone.Table(stage, portion.Count, width, (n, inner) => row(portion.First + n, inner)));
        }

        void Fill()
        {
            using var schedule = new Schedule(new(table.Filled, count), 1, (_, made) => table.Append(made), rows);
            schedule.Employ(new(Local, job.Engine.Threads), Make);
            schedule.Complete(done => job.Progress?.Invoke((double)done / count), job.Cancellation);
        }

        rows.Add(Restored, checkpoint.Fill(Invariant($"{count} × {width} {stage}"), table, Fill));
        // The checkpoint still holds the table, and the caller may change its own.
        return [.. table.Numbers];
    }

    /// <summary>Tells apart the problems that one fit may pose.</summary>
    private static string NameOf(ResamplingProblem problem) => Invariant(
        $"{problem.Predictors[0].Draws} resamples, {problem.ResamplesInFit} to a fit") +
        (problem.Control is null ? "" : ", controlled") + (problem.Whitening is null ? ", double" : ", single");

    private void Advance(
        Resampler own, FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
    {
        int start = tally.Next;
        int restored = checkpoint.Advance(
            NameOf(own.Problem), tally, until, stop => own.OnEngine.Advance(tally, stop, progress, cancellation));
        resamples.Add(Restored, restored);
        resamples.Add(Local, until - start - restored);
    }

    private sealed record Resampler(LongRun Run, IResampler OnEngine, ResamplingProblem Problem) : IResampler
    {
        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation) =>
            Run.Advance(this, tally, until, progress, cancellation);

        public void Dispose() => OnEngine.Dispose();
    }
}
