using System.Text.Json;
using IntervalFda.Compute;
using IntervalFda.Compute.Mpi;
using IntervalFda.Compute.Runs;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda;

/// <summary>
/// The processes that mpiexec or srun started, which share the fits that name it in their options.
/// Every rank makes the same fits, one at a time, and gets the same models. A fit that fails or is cancelled on one
/// rank throws on all, and the cluster then takes no more.
/// </summary>
public sealed class MpiCluster : IDisposable
{
    private const double UsualPatience = 60;

    private int fitsRunning;

    internal MpiCluster(Communicator communicator) =>
        (Communicator, Seat) = (communicator, Seat.Take(communicator, CancellationToken.None));

    /// <summary>This process's number, from 0. Rank 0 hands out the work and keeps the checkpoint.</summary>
    public int Rank => Communicator.Rank;

    /// <summary>How many ranks there are.</summary>
    public int Size => Communicator.Size;

    /// <summary>This process's number among the ranks of its node, from 0.</summary>
    public int LocalRank => Seat.LocalRank;

    /// <summary>This rank's share of its node's cores, which a fit with no back end uses.</summary>
    public int Threads => Seat.Threads;

    internal Communicator Communicator { get; }

    internal Seat Seat { get; }

    /// <summary>Loads the system's MPICH or Open MPI, and starts it. Every rank calls this, once.</summary>
    /// <exception cref="IntervalFdaException">MPI is not installed, or cannot start.</exception>
    public static MpiCluster Join() => new(
        new Communicator(() => new MpiWire(),
            TimeSpan.FromSeconds(Seconds.From(Communicator.PatienceVariable) ?? UsualPatience)));

    /// <summary>
    /// Waits for every rank to do the same, and ends MPI. If one has been lost, the job is aborted when this process
    /// exits.
    /// </summary>
    public void Dispose() => Communicator.Dispose();

    /// <summary>This rank's back end, or its share of the CPU, for its share of a job.</summary>
    internal Backend Enlist(Backend? own) => new RankBackend(own ?? Backend.Cpu(Threads), Communicator);

    /// <summary>Does a fit's work once the ranks are known to hold the same one, and ends it on all or none.</summary>
    internal T Together<T>(Fingerprint fingerprint, Job job, Func<T> work)
    {
        try
        {
            if (Interlocked.Increment(ref fitsRunning) > 1)
            {
                throw new IntervalFdaException("A cluster takes one fit at a time.");
            }
            Confirm(fingerprint, job.Cancellation);
            T result = work();
            SharedStage.EndFit(Communicator, job);
            return result;
        }
        catch (Exception error)
        {
            Communicator.Fail(error.Tagged());
            throw;
        }
        finally
        {
            Interlocked.Decrement(ref fitsRunning);
        }
    }

    private void Confirm(Fingerprint fingerprint, CancellationToken cancellation)
    {
        Communicator.Inbox.ThrowIfShut();
        var traits = new Dictionary<string, string>(fingerprint.Traits)
        {
            ["the option Resamples"] = Invariant($"{fingerprint.Resamples}"),
        };
        if (Rank > 0)
        {
            Communicator.Send(Message.Of(0, Subject.Problem, JsonSerializer.Serialize(traits)));
            return;
        }
        var own = fingerprint with { Traits = traits };
        foreach (var (rank, text) in Communicator.Others.Zip(Communicator.Gather(Subject.Problem, cancellation)))
        {
            if (own.Difference(JsonSerializer.Deserialize<Dictionary<string, string>>(text)!) is { } difference)
            {
                throw new IntervalFdaException(
                    Invariant($"MPI rank {rank} holds another fit than rank 0: {difference}. ") +
                    "Give every rank the same data and options.");
            }
        }
    }

    /// <summary>The statistics warn alike on all ranks, so only a back end's warnings go to rank 0.</summary>
    private sealed class RankBackend(Backend own, Communicator communicator) : Backend
    {
        internal override Engine Start(Workload workload, Action<string> warn)
        {
            void Warn(string warning)
            {
                warn(warning);
                communicator.Send(Message.Of(0, Subject.Warning, $"{communicator.Name}: {warning}"));
            }

            var share = workload with
            {
                Draws = workload.Draws / communicator.Size,
                MultiplyAdds = workload.MultiplyAdds / communicator.Size,
            };
            return own.Start(share, communicator.Rank == 0 ? warn : Warn);
        }
    }
}
