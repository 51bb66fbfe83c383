using System.Globalization;
using System.Numerics;
using static System.FormattableString;

namespace IntervalFda.Compute.Mpi;

/// <summary>Where a rank runs.</summary>
/// <param name="Node">Its machine.</param>
/// <param name="Allowed">A bit for each core that it may run on.</param>
/// <param name="Cores">How many it could keep busy if it were alone, which a quota may make fewer.</param>
internal sealed record Place(string Node, BigInteger Allowed, int Cores)
{
    private const string Status = "/proc/self/status", AllowedField = "Cpus_allowed:";

    /// <summary>Where the system does not say, all ranks are taken to share all cores.</summary>
    public static Place OfThisProcess(string node)
    {
        string[] lines = File.Exists(Status) ? File.ReadAllLines(Status) : [];
        string? line = Array.Find(lines, each => each.StartsWith(AllowedField, StringComparison.Ordinal));
        string mask = line?[AllowedField.Length..].Trim().Replace(",", "") ?? "1";
        return new(node, FromHex(mask), Environment.ProcessorCount);
    }

    public static Place Parse(string text)
    {
        string[] parts = text.Split(' ', 3);
        return new(parts[2], FromHex(parts[1]), int.Parse(parts[0], CultureInfo.InvariantCulture));
    }

    public override string ToString() => Invariant($"{Cores} {Allowed:x} {Node}");

    /// <summary>A leading zero keeps it positive.</summary>
    private static BigInteger FromHex(string digits) =>
        BigInteger.Parse($"0{digits}", NumberStyles.HexNumber, CultureInfo.InvariantCulture);
}

/// <summary>A rank's share of its node.</summary>
/// <param name="LocalRank">Its number among the node's ranks.</param>
/// <param name="LocalSize">How many those are.</param>
/// <param name="Threads">Its share of the cores.</param>
internal sealed record Seat(int LocalRank, int LocalSize, int Threads)
{
    /// <summary>
    /// Cores are shared among the ranks that may run on them, so a rank that the launcher bound keeps its own. Spare
    /// ones go to the later ranks, since rank 0 also merges.
    /// </summary>
    public static Seat Of(int rank, Place[] places)
    {
        Place own = places[rank];
        int[] local = [.. Enumerable.Range(0, places.Length).Where(other => places[other].Node == own.Node)];
        int[] rivals = Array.FindAll(local, other => !(places[other].Allowed & own.Allowed).IsZero);
        int threads = Math.Max(1, (own.Cores + Array.IndexOf(rivals, rank)) / rivals.Length);
        return new(Array.IndexOf(local, rank), local.Length, threads);
    }

    /// <summary>Every rank calls it, and rank 0 works out all the seats.</summary>
    public static Seat Take(Communicator communicator, CancellationToken cancellation)
    {
        var own = Place.OfThisProcess(communicator.Node);
        if (communicator.Rank > 0)
        {
            communicator.Send(Message.Of(0, Subject.Seat, own.ToString()));
            using var reply = communicator.Inbox.Take([Subject.Seat], cancellation);
            Span<double> numbers = reply.Body.Numbers;
            return new((int)numbers[0], (int)numbers[1], (int)numbers[2]);
        }
        Place[] places = [own, .. communicator.Gather(Subject.Seat, cancellation).Select(Place.Parse)];
        foreach (int rank in communicator.Others)
        {
            Seat seat = Of(rank, places);
            communicator.Send(new(rank, Subject.Seat, Packet.Of([seat.LocalRank, seat.LocalSize, seat.Threads])));
        }
        return Of(0, places);
    }

    /// <summary>Its share of the node's devices, dealt by local rank. Too few are shared.</summary>
    public T[] Deal<T>(T[] devices) => devices.Length == 0 ? []
        : [.. devices.Where((_, index) => index % LocalSize == LocalRank % devices.Length)];
}
