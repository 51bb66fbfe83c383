namespace IntervalFda;

/// <summary>How much of a job one worker did.</summary>
public sealed class WorkShare
{
    internal WorkShare(string worker, double share) => (Worker, Share) = (worker, share);

    /// <summary>The CPU, a device, an MPI rank, or the checkpoint that the job went on from.</summary>
    public string Worker { get; }

    /// <summary>From 0 to 1.</summary>
    public double Share { get; }
}
