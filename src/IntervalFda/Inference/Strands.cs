using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>Cells of curves that follow each other, in strands that are taken as independent.</summary>
/// <param name="cells">Single curves, groups, or the curves of each date.</param>
/// <param name="strands">The cells of each, from the earliest to the latest.</param>
internal sealed class Strands(Grouping cells, int[][] strands)
{
    public Grouping Cells => cells;

    /// <summary>The cells of the longest strand.</summary>
    public int Length { get; } = strands.Max(strand => strand.Length);

    /// <summary>How many cells have one before them.</summary>
    public int Pairs => cells.Count - strands.Length;

    public int Count => strands.Length;

    /// <summary>A strand for each series. A group belongs to that of its first curve.</summary>
    public static Strands BySeries(IntervalCurves curves, Grouping groups)
    {
        int[] GroupsOf(int[] series) =>
            [.. series.Where(i => groups.Members[groups.GroupOf[i]][0] == i).Select(i => groups.GroupOf[i])];
        return new(groups, [.. curves.InTimeBySeries().Select(GroupsOf).Where(strand => strand.Length > 0)]);
    }

    /// <summary>One strand, in which the curves of a date are one cell.</summary>
    public static Strands ByDate(IntervalCurves curves)
    {
        var times = curves.TimeOrder();
        var dates = Grouping.By([.. times.Select(time => Phrases.Number(time))], curves.Count);
        return new(dates, [[.. Arrays.Indices(dates.Count).OrderBy(date => times[dates.Members[date][0]])]]);
    }

    /// <summary>For each curve, how many cells come before its own in its strand.</summary>
    public double[] Places()
    {
        var places = strands.SelectMany(strand => strand.Index()).ToDictionary(x => x.Item, x => (double)x.Index);
        return Array.ConvertAll(cells.GroupOf, cell => places[cell]);
    }

    public int CountBlocks(int length) => strands.Sum(strand => Math.Max(1, strand.Length / length));

    /// <summary>Runs of at least so many cells, of nearly equal length. A shorter strand is one run.</summary>
    public Grouping Blocks(int length)
    {
        var labels = new string[cells.Count];
        foreach (var (number, strand) in strands.Index())
        {
            long blocks = Math.Max(1, strand.Length / length);
            foreach (var (place, cell) in strand.Index())
            {
                labels[cell] = FormattableString.Invariant($"{number} {place * blocks / strand.Length}");
            }
        }
        return Grouping.By(Array.ConvertAll(cells.GroupOf, cell => labels[cell]), cells.GroupOf.Length);
    }

    /// <summary>A row for each curve, and in each column a walk along the strands. They are always the same.</summary>
    public Matrix RandomWalks()
    {
        const int Walks = 32;
        var walks = new double[cells.Count, Walks];
        foreach (int[] strand in strands)
        {
            var level = new double[Walks];
            foreach (int cell in strand)
            {
                var row = walks.Row(cell);
                Philox.Uniforms(seed: 0, Purpose.Bootstrap, 0, variable: 1, cell, row);
                for (int k = 0; k < Walks; k++)
                {
                    row[k] = level[k] += row[k] - 0.5;
                }
            }
        }
        return Matrices.Create(cells.GroupOf.Length, Walks, (curve, k) => walks[cells.GroupOf[curve], k]);
    }

    /// <summary>The sum of each cell's rows, scaled so that independent rows give all cells one variance.</summary>
    public Matrix Pooled(Matrix rows) =>
        cells.Sums(rows).ScaleRows(Array.ConvertAll(cells.Members, curves => 1 / Math.Sqrt(curves.Length)));

    /// <summary>From a lag to the correlation of cells so far apart in a strand, over all the columns.</summary>
    public Func<int, double> Autocorrelation(Matrix rows)
    {
        Matrix pooled = Pooled(rows);
        Matrix[] ordered = Array.ConvertAll(strands, strand => pooled.Rows(strand));
        var known = new Dictionary<int, double>();
        return lag => known.TryGetValue(lag, out double value) ? value : known[lag] = Correlation(ordered, lag);
    }

    private static double Correlation(Matrix[] strands, int lag)
    {
        double products = 0, before = 0, after = 0;
        foreach (Matrix strand in strands.Where(strand => strand.RowCount > lag))
        {
            for (int k = 0; k < strand.ColumnCount; k++)
            {
                ReadOnlySpan<double> early = strand.ColumnSpan(k)[..^lag], late = strand.ColumnSpan(k)[lag..];
                products += Spans.Dot(early, late);
                before += Spans.Dot(early, early);
                after += Spans.Dot(late, late);
            }
        }
        return before > 0 && after > 0 ? products / Math.Sqrt(before) / Math.Sqrt(after) : 0;
    }
}
