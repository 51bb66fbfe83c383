using System.Runtime.CompilerServices;
using ILGPU;
using Doubles = System.Numerics.Vector<double>;

namespace IntervalFda.Gpu;

/// <summary>A device with no double precision sends every fit back, and the host restores and sums them.</summary>
internal sealed class FitsOnHost(ResamplingProblem problem, ArrayView<float> whitened, int threads) : IBatchFits
{
    /// <summary>The fits that a thread takes at once. Their moments merge in order, whatever the threads.</summary>
    private const int FitsInPart = 512;

    private readonly int size = problem.FitSize;
    private readonly float[] fetched = new float[whitened.Length];
    private readonly double[] fits = new double[whitened.Length];

    public void Restore(Batch batch)
    {
        batch.Device.Read(whitened, fetched.AsSpan(0, batch.Count * size));
        Whitening whitening = problem.Whitening!;
        var spans = whitening.RestorationSpans();
        EachPart(batch, (first, count) =>
        {
            for (int at = first * size; at < (first + count) * size; at += size)
            {
                Restore(whitening.Restoration, spans, fetched.AsSpan(at, size), fits.AsSpan(at, size));
            }
        });
    }

    public void Replace(Batch batch, int[] lanes, double[] replacements)
    {
        for (int n = 0; n < lanes.Length; n++)
        {
            replacements.AsSpan(n * size, size).CopyTo(fits.AsSpan(lanes[n] * size));
        }
    }

    public Moments Reduce(Batch batch)
    {
        var parts = new Moments[(batch.Count - 1) / FitsInPart + 1];
        EachPart(batch, (first, count) =>
            parts[first / FitsInPart] = MomentsOf(fits.AsSpan(first * size, count * size), problem));
        Array.ForEach(parts[1..], parts[0].Merge);
        return parts[0];
    }

    public double[][] Gather(Batch batch, int[] entries) => Array.ConvertAll(
        entries, entry => Array.ConvertAll(Arrays.Indices(batch.Count), lane => fits[lane * size + entry]));

    public void Read(Batch batch, int firstLane, Span<double> destination) =>
        fits.AsSpan(firstLane * size, destination.Length).CopyTo(destination);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Restore(Matrix map, (int[] Starts, int[] Ends) spans, Span<float> whitened, Span<double> fit)
    {
        int columns = fit.Length / map.RowCount;
        fit.Clear();
        for (int row = 0; row < map.RowCount; row++)
        {
            for (int r = spans.Starts[row]; r < spans.Ends[row]; r++)
            {
                double factor = map.At(row, r);
                for (int k = 0; k < columns; k++)
                {
                    fit[row * columns + k] += factor * whitened[r * columns + k];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Moments MomentsOf(ReadOnlySpan<double> fits, ResamplingProblem problem)
    {
        int size = problem.FitSize;
        var moments = new Moments(size, problem.Offsets) { Count = fits.Length / size };
        for (int at = 0; at < fits.Length; at += size)
        {
            Spans.AddScaled(fits.Slice(at, size), 1.0 / moments.Count, moments.Mean);
        }
        var gap = new double[moments.Stride + problem.Offsets[^1]];
        for (int at = 0; at < fits.Length; at += size)
        {
            fits.Slice(at, size).CopyTo(gap);
            Spans.AddScaled(moments.Mean.AsSpan(0, size), -1, gap);
            int sum = 0;
            foreach (int offset in problem.Offsets)
            {
                for (int e = 0; e < moments.Stride; e += Doubles.Count, sum += Doubles.Count)
                {
                    Doubles product = new Doubles(gap, e) * new Doubles(gap, e + offset);
                    (new Doubles(moments.Products, sum) + product).CopyTo(moments.Products, sum);
                }
            }
        }
        return moments;
    }

    /// <summary>The work is given a part's first lane and its count.</summary>
    private void EachPart(Batch batch, Action<int, int> work) => Parallel.For(
        0, (batch.Count - 1) / FitsInPart + 1, new() { MaxDegreeOfParallelism = threads },
        part => work(part * FitsInPart, Math.Min(FitsInPart, batch.Count - part * FitsInPart)));
}
