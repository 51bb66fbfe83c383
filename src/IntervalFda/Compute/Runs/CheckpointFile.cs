using IntervalFda.Files;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Compute.Runs;

/// <summary>How far one stage of a fit has come.</summary>
/// <param name="States">Its tally at each stop, in order: see <see cref="Tallies"/>. A table has none.</param>
/// <param name="Rows">The kept fits, or the table's finished rows.</param>
internal sealed record SavedStage(double[][] States, ReadOnlyMemory<double> Rows)
{
    public static SavedStage Empty { get; } = new([], default);

    public int Resamples => States is [.., var last] ? Tallies.CountOf(last) : 0;

    public bool HoldsWork => Resamples > 0 || !Rows.IsEmpty;
}

/// <summary>
/// A checkpoint on disk: a signature, the fingerprint, the stages by name, and a checksum of all that. The fingerprint
/// names the release, so the layout may change with it.
/// </summary>
internal static class CheckpointFile
{
    private static ReadOnlySpan<byte> Signature => "IFDACKPT"u8;

    public static void Write(
        Destination file, Fingerprint fingerprint, IReadOnlyDictionary<string, SavedStage> stages) => file.Write(
        stream =>
        {
            var writer = new FieldWriter(stream);
            writer.Bytes(Signature);
            writer.List(fingerprint.Traits, trait => Array.ForEach([trait.Key, trait.Value], writer.Text));
            writer.Int(fingerprint.Resamples);
            writer.List(stages, stage =>
            {
                writer.Text(stage.Key);
                writer.List(stage.Value.States, state => writer.Numbers(state));
                writer.Numbers(stage.Value.Rows.Span);
            });
            writer.Long(writer.Checksum);
        },
        CancellationToken.None);

    /// <exception cref="IntervalFdaException">It is no checkpoint, is damaged, or is another fit's.</exception>
    public static Dictionary<string, SavedStage> Read(Destination file, Fingerprint fingerprint)
    {
        IntervalFdaException Refusal(string reason) => new(
            $"The checkpoint {file.Name} {reason}. It was left as it is. " +
            $"To start afresh, delete it or name another file ({Opt.Checkpoint}).");

        using var stream = Open(file);
        var reader = new FieldReader(stream, stream.Length, fault => Refusal($"is damaged: {fault}"));
        if (stream.Length < Signature.Length || reader.Long() != BitConverter.ToUInt64(Signature))
        {
            throw Refusal("is some other kind of file, or is damaged");
        }
        var traits = reader.List(() => (reader.Text(), reader.Text()));
        int resamples = reader.Int(0, int.MaxValue);
        double[] Numbers() => reader.Numbers(hasGaps: true);
        SavedStage Stage() => new(reader.List(Numbers), Numbers());
        var stages = reader.List(() => (Name: reader.Text(), Saved: Stage()));
        uint checksum = reader.Checksum;
        reader.Require(reader.Long() == checksum && reader.Remaining == 0, "its checksum");

        if (fingerprint.Difference(traits.ToDictionary()) is { } difference)
        {
            throw Refusal($"is of another fit: {difference}");
        }
        int made = Math.Min(resamples, stages.Select(stage => stage.Saved.Resamples).DefaultIfEmpty().Max());
        return made > fingerprint.Resamples
            ? throw Refusal(
                Invariant($"holds {made:N0} resamples, which is more than were asked for ({Opt.Resamples})"))
            : stages.ToDictionary();
    }

    private static FileStream Open(Destination file)
    {
        try
        {
            return File.OpenRead(file.Entry.FullPath);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new IntervalFdaException($"Cannot read the checkpoint {file.Name}: {error.Message}", error);
        }
    }
}
