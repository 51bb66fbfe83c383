using System.Runtime.InteropServices;
using System.Security.Cryptography;
using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Model.Storage;

/// <summary>
/// Recognises the curves that a model was fitted to, without holding them. Each digest covers a run of curves of one
/// series that has too many numbers to be guessed.
/// </summary>
internal sealed record TrainingDigests(HashSet<ulong> Digests)
{
    private const int FewestPoints = 12;

    /// <param name="observed">On the model's scale and grid.</param>
    /// <param name="series">The curves of each series, in order.</param>
    public static TrainingDigests Of(Limits<double[,]> observed, IEnumerable<int[]> series)
    {
        int length = RunLength(observed);
        // Runs do not overlap, or one known run would give away the next curve by curve. Only a series' last does.
        var runs =
            from curves in series
            where curves.Length >= length
            from start in Enumerable.Range(0, (curves.Length + length - 1) / length)
            let first = Math.Min(start * length, curves.Length - length)
            select curves[first..(first + length)];
        return new([.. runs.Select(run => Digest(observed, run))]);
    }

    public static TrainingDigests Read(FieldReader file) => new([.. file.List(file.Long)]);

    public void Write(FieldWriter file) => file.List([.. Digests.Order()], file.Long);

    /// <summary>For each curve, whether it is one of training. The arguments are as in <see cref="Of"/>.</summary>
    public bool[] Among(Limits<double[,]> observed, IEnumerable<int[]> series)
    {
        var isTraining = new bool[observed.Lower.GetLength(0)];
        int length = RunLength(observed);
        var runs =
            from curves in series
            from first in Enumerable.Range(0, Math.Max(0, curves.Length - length + 1))
            select curves[first..(first + length)];
        foreach (int curve in runs.Where(run => Digests.Contains(Digest(observed, run))).SelectMany(run => run))
        {
            isTraining[curve] = true;
        }
        return isTraining;
    }

    private static int RunLength(Limits<double[,]> curves) =>
        (int)Math.Ceiling((double)FewestPoints / curves.Lower.GetLength(1));

    /// <summary>Single precision forgives the last bit of a logarithm, and all gaps are made the same NaN.</summary>
    private static ulong Digest(Limits<double[,]> curves, int[] run)
    {
        var (lower, upper) = curves.Rows(run);
        float[] values = Array.ConvertAll<double, float>(
            [.. lower.Flat(), .. upper.Flat()], value => double.IsNaN(value) ? float.NaN : (float)value);
        return BitConverter.ToUInt64(SHA256.HashData(MemoryMarshal.AsBytes(values.AsSpan())));
    }
}
