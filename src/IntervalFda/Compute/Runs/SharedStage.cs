using System.Globalization;
using IntervalFda.Compute.Mpi;
using static System.FormattableString;

namespace IntervalFda.Compute.Runs;

/// <summary>
/// A long stage of a fit, which every rank comes to. Rank 0 runs the schedule, in which each rank is a worker, and then
/// gives all the outcome, so that they go on alike.
/// </summary>
/// <param name="post">Reaches the other ranks.</param>
/// <param name="name">Tells it from the fit's other stages.</param>
/// <param name="least">The fewest items that keep this rank busy.</param>
/// <param name="cancellation">Ends any wait.</param>
internal sealed class SharedStage(Post post, string name, int least, CancellationToken cancellation)
{
    /// <summary>How soon a rank for which there was no portion is tried again.</summary>
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(10);

    private readonly Worker own = new("rank 0", least);
    private readonly Dictionary<int, Helper> helpers = [];
    private readonly Queue<(Helper Helper, Worker Hand)> idle = [];

    /// <summary>Every rank calls it after the last stage. None goes on before rank 0 has heard from all.</summary>
    public static void EndFit(Post post, Job job)
    {
        var end = new SharedStage(post, "the end of the fit", 1, job.Cancellation);
        if (post.Rank > 0)
        {
            end.Report();
            post.Inbox.Take([Subject.Done], job.Cancellation).Dispose();
            return;
        }
        end.AwaitAll();
        while (post.Inbox.TryTake([Subject.Warning], TimeSpan.Zero, job.Cancellation) is { } warning)
        {
            job.Warn(warning.Text);
        }
        foreach (int rank in post.Others)
        {
            post.Send(Letter.Of(rank, Subject.Done));
        }
    }

    /// <summary>On the other ranks: makes portions until the outcome comes.</summary>
    public Packet Serve(Make make)
    {
        Report();
        while (true)
        {
            Letter letter = post.Inbox.Take([Subject.Portion, Subject.Outcome], cancellation);
            if (letter.Subject == Subject.Outcome)
            {
                post.Spread(Subject.Outcome, letter.Body.Numbers);
                return letter.Body;
            }
            var portion = new Portion((int)letter.Body.Numbers[0], (int)letter.Body.Numbers[1]);
            letter.Dispose();
            post.Send(new(0, Subject.Made, make(portion, cancellation)));
        }
    }

    /// <summary>On rank 0: completes a schedule, with its own work and that of all who have come.</summary>
    public void Lead(Func<Schedule> plan, Make make, Action<int>? progress)
    {
        var dispatcher = new Worker("dispatcher", 1);
        try
        {
            using var schedule = plan();
            schedule.Employ(own, make);
            schedule.Start(dispatcher, ended => Dispatch(schedule, ended));
            schedule.Complete(progress, cancellation);
        }
        finally
        {
            // The caller may free what they use.
            own.WaitUntilIdle();
            dispatcher.WaitUntilIdle();
        }
    }

    /// <summary>On rank 0: ends the stage.</summary>
    public void Conclude(ReadOnlySpan<double> outcome)
    {
        AwaitAll();
        post.Spread(Subject.Outcome, outcome);
    }

    private void Report() => post.Send(Letter.Of(0, Subject.Ready, Invariant($"{least} {name}")));

    private void AwaitAll()
    {
        while (helpers.Count < post.Size - 1)
        {
            Admit(post.Inbox.Take([Subject.Ready], cancellation));
        }
    }

    private void Dispatch(Schedule schedule, CancellationToken ended)
    {
        while (true)
        {
            while (idle.TryPeek(out var next) && schedule.Take(next.Hand) is { } portion)
            {
                idle.Dequeue();
                next.Helper.Holdings.Enqueue((next.Hand, portion));
                post.Send(new(next.Helper.Rank, Subject.Portion, Packet.Of([portion.First, portion.End])));
            }
            // Letters from the sound ranks may never run out.
            post.Inbox.ThrowIfShut();
            switch (post.Inbox.TryTake([Subject.Ready, Subject.Made], Retry, ended))
            {
                case { Subject: Subject.Ready } ready:
                    Admit(ready);
                    break;
                case { } made:
                    Accept(made, schedule);
                    break;
            }
        }
    }

    /// <summary>
    /// A rank that proves quick gets a second hand, so that its next portion is there when it ends one. A slow one
    /// would only keep that portion from a rank that is idle.
    /// </summary>
    private void Accept(Letter made, Schedule schedule)
    {
        Helper helper = helpers[made.Peer];
        var (hand, portion) = helper.Holdings.Dequeue();
        schedule.Finish(hand, portion, made.Body);
        idle.Enqueue((helper, hand));
        if (helper.Hands == 1 && portion.Count > 2 * helper.Least)
        {
            idle.Enqueue((helper, helper.NewHand()));
        }
    }

    private void Admit(Letter ready)
    {
        string[] parts = ready.Text.Split(' ', 2);
        ready.Dispose();
        if (parts[1] != name)
        {
            throw new IntervalFdaException(
                Invariant($"MPI rank {ready.Peer} has come to '{parts[1]}', and rank 0 to '{name}'. ") +
                "Give every rank the same options and back end.");
        }
        var helper = helpers[ready.Peer] = new(ready.Peer, int.Parse(parts[0], CultureInfo.InvariantCulture));
        idle.Enqueue((helper, helper.NewHand()));
    }

    /// <summary>Another rank. To the schedule, each of its hands is a worker.</summary>
    private sealed class Helper(int rank, int least)
    {
        public int Rank => rank;

        public int Least => least;

        public int Hands { get; private set; }

        /// <summary>In the order in which it makes them.</summary>
        public Queue<(Worker Hand, Portion Portion)> Holdings { get; } = [];

        public Worker NewHand()
        {
            Hands++;
            return new(Invariant($"rank {rank}"), least);
        }
    }
}
