using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>Sorts the points of some curves into the cells of a table: a row for each kind of curve.</summary>
/// <param name="Keys">What each row stands for.</param>
/// <param name="RowOf">Each curve's row.</param>
/// <param name="Width">The number of columns.</param>
/// <param name="ColumnOf">From a curve and a point to its column.</param>
internal sealed record Cells(long[] Keys, int[] RowOf, int Width, Func<int, int, int> ColumnOf)
{
    /// <summary>The mean of fewer values would give a training curve away.</summary>
    private const int FewestValues = 3;

    /// <summary>A table must save this share of the held-out squared error, and this many standard errors.</summary>
    private const double LeastGain = 0.005, LeastEvidence = 2;

    private static readonly double[] Penalties = [0.001, 0.03, 0.1, 0.3, 1, 3, 10, 30, 100];

    private int Count => Keys.Length * Width;

    public static Cells Of(long[] keys, int width, Func<int, int, int> columnOf)
    {
        long[] distinct = [.. keys.Distinct().Order()];
        return new(distinct, Array.ConvertAll(keys, key => Array.BinarySearch(distinct, key)), width, columnOf);
    }

    /// <summary>One row, with a column for each point.</summary>
    public static Cells OfPoints(int curves, int points) => Of(new long[curves], points, (_, j) => j);

    /// <summary>
    /// The penalty under which the means of the other folds predict each fold best, or null if they clearly gain
    /// nothing over 0.
    /// </summary>
    public double? ChoosePenalty(double[,] values, double[]? weights, FoldPlan plan)
    {
        if (Keys.Length * FewestValues > RowOf.Length)
        {
            return null;
        }
        Sum[] total = Sums(values, weights, Arrays.Indices(RowOf.Length));
        Sum[][] folds = Array.ConvertAll(plan.Folds, fold => Sums(values, weights, fold));
        double HeldOut(Sum[] fold, int cell, double penalty) =>
            (total[cell].Values - fold[cell].Values) / (total[cell].Weights - fold[cell].Weights + penalty);
        double Gain(double penalty) => folds.Sum(fold => Enumerable.Range(0, Count).Sum(cell =>
        {
            double mean = HeldOut(fold, cell, penalty);
            return mean * (2 * fold[cell].Values - mean * fold[cell].Weights);
        }));

        double best = Penalties.MaxBy(Gain), squares = 0;
        var gains = new double[RowOf.Length];
        foreach (var (curves, fold) in plan.Folds.Zip(folds))
        {
            Visit(values, weights, curves, (curve, cell, value, weight) =>
            {
                double mean = HeldOut(fold, cell, best);
                gains[curve] += weight * mean * (2 * value - mean);
                squares += weight * value * value;
            });
        }
        // As shares, their own squares stay in range in any unit.
        Spans.Scale(gains, 1 / squares);
        double gain = gains.Sum(), variance = gains.Sum(own => Math.Pow(own - gain / gains.Length, 2));
        return gain > LeastGain && gain > LeastEvidence * Math.Sqrt(variance) ? best : null;
    }

    /// <summary>These curves' means, shrunk as if each cell also had a 0 of the penalty's weight.</summary>
    public (double[,] Means, double DegreesOfFreedom) Means(
        double[,] values, double[]? weights, int[] curves, double penalty)
    {
        Sum[] sums = Sums(values, weights, curves);
        double Shrunk(Sum sum, double what) => sum.Count < FewestValues ? 0 : what / (sum.Weights + penalty);
        double Mean(Sum sum) => Shrunk(sum, sum.Values);
        var means = Arrays.Create(Keys.Length, Width, (row, column) => Mean(sums[row * Width + column]));
        return (means, sums.Sum(sum => Shrunk(sum, sum.Weights)));
    }

    private Sum[] Sums(double[,] values, double[]? weights, int[] curves)
    {
        var sums = new Sum[Count];
        Visit(values, weights, curves, (_, cell, value, weight) =>
        {
            var sum = sums[cell];
            sums[cell] = new(sum.Values + weight * value, sum.Weights + weight, sum.Count + 1);
        });
        return sums;
    }

    /// <summary>Gives each observed point's curve, cell and value, and the weight of its square.</summary>
    private void Visit(double[,] values, double[]? weights, int[] curves, Action<int, int, double, double> visit)
    {
        foreach (int i in curves)
        {
            double weight = weights is null ? 1 : weights[i] * weights[i];
            for (int j = 0; j < values.GetLength(1); j++)
            {
                if (!double.IsNaN(values[i, j]))
                {
                    visit(i, RowOf[i] * Width + ColumnOf(i, j), values[i, j], weight);
                }
            }
        }
    }

    private readonly record struct Sum(double Values, double Weights, int Count);
}
