using IntervalFda.Compute.Mpi;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Compute.Runs;

/// <summary>
/// A fit whose progress is saved, or whose work ranks share, or both. Its long stages come through here: the resamples
/// of a problem, and tables of independent rows. All else is cheap enough to do again, and on every rank.
/// </summary>
internal sealed class LongRun(Checkpoint? checkpoint, Communicator? communicator)
{
    private const string Restored = "checkpoint", Local = "this run";

    private readonly Shares resamples = new(), rows = new();

    /// <summary>Does a fit's work. With a path, rank 0 saves its progress however that ends.</summary>
    public static T Do<T>(Job job, Fingerprint fingerprint, string? path, Communicator? communicator, Func<Job, T> work)
    {
        if (path is null || communicator?.Rank > 0)
        {
            return work(job with { LongRun = new(null, communicator) });
        }
        using var checkpoint = new Checkpoint(path, fingerprint, job.Warn);
        T result;
        try
        {
            result = work(job with { LongRun = new(checkpoint, communicator) });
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
            job.Warn($"A checkpoint was not saved. {error.Tagged()}");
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
        new Resampler(this, engine.Prepare(problem), problem, Tallies.LeastFor(engine));

    /// <summary>See <see cref="Job.Table"/>.</summary>
    public double[] Table(string stage, int count, int width, Func<int, Job, double[]> row, Job job)
    {
        string name = Invariant($"{count} × {width} {stage}");
        var shared = communicator is null
            ? null
            : new SharedStage(communicator, name, job.Engine.Threads, job.Cancellation);
        Packet Make(Portion portion, CancellationToken cancellation)
        {
            var alone = job with { LongRun = null, Progress = null, Cancellation = cancellation };
            return Packet.Of(alone.Table(stage, portion.Count, width, (n, inner) => row(portion.First + n, inner)));
        }

        if (communicator?.Rank > 0)
        {
            using var outcome = shared!.Serve(Make);
            return outcome.Numbers.ToArray();
        }
        var table = new RowTable(count, width);
        Schedule Plan() => new(new(table.Filled, count), 1, (_, made) => table.Append(made), rows);
        void Report(int done) => job.Progress?.Invoke((double)done / count);
        void FillAlone()
        {
            using var schedule = Plan();
            schedule.Employ(new(Local, job.Engine.Threads), Make);
            schedule.Complete(Report, job.Cancellation);
        }

        Action fill = shared is null ? FillAlone : () => shared.Lead(Plan, Make, Report);
        if (checkpoint is null)
        {
            fill();
        }
        else
        {
            rows.Add(Restored, checkpoint.Fill(name, table, fill));
        }
        shared?.Conclude(table.Numbers);
        // The checkpoint still holds the table, and the caller may change its own.
        return [.. table.Numbers];
    }

    /// <summary>Tells apart the tallies of one fit. Each may change its precision on the way.</summary>
    private static string NameOf(ResamplingProblem problem) =>
        !problem.Response.IsDrawn ? "fast" : problem.Offsets.Length == 1 ? "plain" : "plain with co-moments";

    private void Advance(
        Resampler own, FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
    {
        int start = tally.Next;
        if (communicator is null)
        {
            Resume(own.Problem, tally, until, stop =>
            {
                resamples.Add(Local, stop - tally.Next);
                own.OnEngine.Advance(tally, stop, progress, cancellation);
            });
            return;
        }
        Packet Make(Portion portion, CancellationToken ended) =>
            Tallies.Make(own.OnEngine, own.Problem, tally.KeepUntil, portion, ended);

        // Ranks that differed in precision would give bits that depend on who made which portion.
        string precision = own.Problem.Whitening is null ? "double" : "single";
        string name = Invariant($"{NameOf(own.Problem)}, {precision} precision, resamples {start} to {until}");
        var shared = new SharedStage(communicator, name, own.Least, cancellation);
        if (communicator.Rank > 0)
        {
            using var outcome = shared.Serve(Make);
            Tallies.CatchUp(tally, outcome.Numbers);
            return;
        }
        Schedule Plan(int stop) => new(new(tally.Next, stop), Tallies.Unit, Tallies.MergeInto(tally), resamples);
        Resume(own.Problem, tally, until, stop => shared.Lead(() => Plan(stop), Make, progress));
        using var news = Tallies.Since(tally, start);
        shared.Conclude(news.Numbers);
    }

    /// <summary>Advances a tally, from as far on as the checkpoint can put it.</summary>
    private void Resume(ResamplingProblem problem, FitTally tally, int until, Action<int> advance)
    {
        if (checkpoint is null)
        {
            advance(until);
        }
        else
        {
            resamples.Add(Restored, checkpoint.Advance(NameOf(problem), tally, until, advance));
        }
    }

    private sealed record Resampler(LongRun Run, IResampler OnEngine, ResamplingProblem Problem, int Least) : IResampler
    {
        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation) =>
            Run.Advance(this, tally, until, progress, cancellation);

        public void Dispose() => OnEngine.Dispose();
    }
}
