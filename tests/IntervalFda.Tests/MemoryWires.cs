using System.Collections.Concurrent;
using IntervalFda.Compute.Mpi;

namespace IntervalFda.Tests;

/// <summary>Stands in for MPI, with a thread for each rank. The real libraries are tested by .ci/mpi.sh.</summary>
internal sealed class MemoryWires(int size)
{
    private readonly ConcurrentQueue<Message>[] boxes =
        [.. Enumerable.Range(0, size).Select(_ => new ConcurrentQueue<Message>())];

    /// <summary>Long enough that a busy machine never silences a sound rank.</summary>
    public TimeSpan Patience { get; init; } = TimeSpan.FromMinutes(1);

    /// <summary>Sees each message with its sender, and says whether it gets through.</summary>
    public Func<int, Message, bool> Passes { get; init; } = (_, _) => true;

    /// <summary>Runs a program on every rank, and gives each one's result or error once all have left.</summary>
    public (T? Result, Exception? Error)[] Run<T>(Func<MpiCluster, T> program)
    {
        (T?, Exception?) OnRank(int rank)
        {
            using var cluster = new MpiCluster(new(() => new Wire(this, rank), Patience));
            T? result = default;
            Exception? error = Record.Exception(() => result = program(cluster));
            return (result, error);
        }

        var ranks = Task.WhenAll(Enumerable.Range(0, size).Select(rank => Task.Factory.StartNew(
            () => OnRank(rank), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default)));
        Assert.True(ranks.Wait(TimeSpan.FromMinutes(3)), "The ranks hang.");
        return ranks.Result;
    }

    private sealed class Wire(MemoryWires all, int rank) : IWire
    {
        public int Rank => rank;

        public int Size => all.boxes.Length;

        /// <summary>Ranks are dealt to two nodes in turn.</summary>
        public string Node => $"node{rank % 2}";

        public bool IsCarrying => false;

        public void Send(Message message)
        {
            if (all.Passes(rank, message))
            {
                all.boxes[message.Peer].Enqueue(message with { Peer = rank });
            }
        }

        public Message? Poll() => all.boxes[rank].TryDequeue(out var message) ? message : null;

        public void Close()
        {
        }

        public void Abort()
        {
        }
    }
}
