using System.Globalization;
using IntervalFda.Compute.Mpi;
using static System.FormattableString;

namespace IntervalFda.Compute.Runs;

/// <summary>
/// A long stage of a fit, which every rank comes to. Rank 0 runs the schedule, in which each rank is a worker, and then
/// gives all the outcome, so that they go on alike.
/// </summary>
/// <param name="communicator">Reaches the other ranks.</param>
/// <param name="name">Tells it from the fit's other stages.</param>
/// <param name="least">The fewest items that keep this rank busy.</param>
/// <param name="cancellation">Ends any wait.</param>
internal sealed class SharedStage(Communicator communicator, string name, int least, CancellationToken cancellation)
{
    /// <summary>How soon a rank for which there was no portion is tried again.</summary>
    private static readonly TimeSpan Retry = TimeSpan.FromMilliseconds(10);

    private readonly Worker own = new("rank 0", least);
    private readonly Dictionary<int, Helper> helpers = [];
    private readonly Queue<(Helper Helper, Worker Worker)> idle = [];

    /// <summary>Every rank calls it after the last stage. None goes on before rank 0 has heard from all.</summary>
    public static void EndFit(Communicator communicator, Job job)
    {
        var end = new SharedStage(communicator, "the end of the fit", 1, job.Cancellation);
        if (communicator.Rank > 0)
        {
            end.Report();
            communicator.Inbox.Take([Subject.Done], job.Cancellation).Dispose();
            return;
        }
        end.AwaitAll();
        while (communicator.Inbox.TryTake([Subject.Warning], TimeSpan.Zero, job.Cancellation) is { } warning)
        {
            job.Warn(warning.Text);
        }
        foreach (int rank in communicator.Others)
        {
            communicator.Send(Message.Of(rank, Subject.Done));
        }
    }

    /// <summary>On the other ranks: makes portions until the outcome comes.</summary>
    public Packet Serve(Make make)
    {
        Report();
        while (true)
        {
            Message message = communicator.Inbox.Take([Subject.Portion, Subject.Outcome], cancellation);
            if (message.Subject == Subject.Outcome)
            {
                communicator.Spread(Subject.Outcome, message.Body.Numbers);
                return message.Body;
            }
            var portion = new Portion((int)message.Body.Numbers[0], (int)message.Body.Numbers[1]);
            message.Dispose();
            communicator.Send(new(0, Subject.Made, make(portion, cancellation)));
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
        communicator.Spread(Subject.Outcome, outcome);
    }

    private void Report() => communicator.Send(Message.Of(0, Subject.Ready, Invariant($"{least} {name}")));

    private void AwaitAll()
    {
        while (helpers.Count < communicator.Size - 1)
        {
            Admit(communicator.Inbox.Take([Subject.Ready], cancellation));
        }
    }

    private void Dispatch(Schedule schedule, CancellationToken ended)
    {
        while (true)
        {
            while (idle.TryPeek(out var next) && schedule.Take(next.Worker) is { } portion)
            {
                idle.Dequeue();
                next.Helper.Holdings.Enqueue((next.Worker, portion));
                communicator.Send(new(next.Helper.Rank, Subject.Portion, Packet.Of([portion.First, portion.End])));
            }
            // Messages from the sound ranks may never run out.
            communicator.Inbox.ThrowIfShut();
            switch (communicator.Inbox.TryTake([Subject.Ready, Subject.Made], Retry, ended))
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
    /// A rank that proves quick gets a second worker in the schedule, so that its next portion is there when it ends
    /// one. A slow rank would only keep that portion from one that is idle.
    /// </summary>
    private void Accept(Message made, Schedule schedule)
    {
        Helper helper = helpers[made.Peer];
        var (worker, portion) = helper.Holdings.Dequeue();
        schedule.Finish(worker, portion, made.Body);
        idle.Enqueue((helper, worker));
        if (helper.Workers == 1 && portion.Count > 2 * helper.Least)
        {
            idle.Enqueue((helper, helper.NewWorker()));
        }
    }

    private void Admit(Message ready)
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
        idle.Enqueue((helper, helper.NewWorker()));
    }

    /// <summary>Another rank. It is one worker of the schedule for each portion that it may hold at once.</summary>
    private sealed class Helper(int rank, int least)
    {
        public int Rank => rank;

        public int Least => least;

        public int Workers { get; private set; }

        /// <summary>In the order in which it makes them.</summary>
        public Queue<(Worker Worker, Portion Portion)> Holdings { get; } = [];

        public Worker NewWorker()
        {
            Workers++;
            return new(Invariant($"rank {rank}"), least);
        }
    }
}
