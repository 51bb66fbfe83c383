using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// Orders the columns of some features, each times its first few cosines. The features come with the most cosines
/// first, so those of any one cosine are the leading ones, and their columns are adjacent. The constant cosine's come
/// last.
/// </summary>
internal sealed class ColumnLayout
{
    private readonly int[] counts, starts;

    public ColumnLayout(int[] cosinesOfFeatures)
    {
        int[] cosines = Arrays.Indices(cosinesOfFeatures.DefaultIfEmpty(0).Max());
        counts = Array.ConvertAll(cosines, k => cosinesOfFeatures.Count(size => size > k));
        starts = Array.ConvertAll(cosines, k => counts[(k + 1)..].Sum());
        (Features, Columns) = (cosinesOfFeatures.Length, counts.Sum());
    }

    public int Features { get; }

    public int Columns { get; }

    public int Column(int feature, int cosine) => starts[cosine] + feature;

    /// <summary>
    /// Turns the products of features at one point into those of columns, and adds them to a target with this layout's
    /// rows. Where the columns are the same layout's, those below the diagonal may be left out.
    /// </summary>
    /// <param name="products">A row for each of this layout's features.</param>
    /// <param name="cosines">Their values at the point.</param>
    /// <param name="other">The layout of the columns.</param>
    /// <param name="first">Where the other's features begin in the products, and its columns in the target.</param>
    /// <param name="target">The sums.</param>
    public void Expand(
        PaddedMatrix products, double[] cosines, ColumnLayout other, (int Feature, int Column) first,
        PaddedMatrix target)
    {
        for (int k = 0; k < counts.Length; k++)
        {
            int reach = other == this ? k + 1 : other.counts.Length;
            for (int f = 0; f < counts[k]; f++)
            {
                Span<double> from = products.Row(f)[first.Feature..], to = target.Row(starts[k] + f)[first.Column..];
                for (int l = 0; l < reach; l++)
                {
                    Spans.AddScaled(from[..other.counts[l]], cosines[k] * cosines[l], to[other.starts[l]..]);
                }
            }
        }
    }
}
