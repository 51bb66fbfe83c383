using IntervalFda.Numerics;

namespace IntervalFda.Curves;

/// <summary>
/// Fills gaps by interpolating a curve's departure from the variable's mean curve, held constant past the ends.
/// Least squares on the observed points alone would swing wildly inside a long gap.
/// </summary>
internal static class Gaps
{
    private const int Passes = 10;

    public static int Count(double[,] curves)
    {
        int count = 0;
        foreach (double value in curves.Flat())
        {
            count += double.IsNaN(value) ? 1 : 0;
        }
        return count;
    }

    /// <summary>
    /// The mean of the filled curves, found by filling and averaging in turn. The mean of the observed points would
    /// jump wherever a high or a low curve drops out.
    /// </summary>
    public static double[] MeanCurve(double[,] curves, double[] grid)
    {
        int count = curves.GetLength(0), passes = Count(curves) == 0 ? 1 : Passes;
        double[] mean = new double[grid.Length], filled = new double[grid.Length];
        for (int pass = 0; pass < passes; pass++)
        {
            var sum = new double[grid.Length];
            for (int i = 0; i < count; i++)
            {
                curves.Row(i).CopyTo(filled);
                Fill(filled, grid, mean);
                Spans.AddScaled(filled, 1.0 / count, sum);
            }
            mean = sum;
        }
        return mean;
    }

    /// <summary>Complete curves: the same arrays if there is no gap. One that is all gap becomes the mean.</summary>
    public static Limits<double[,]> Fill(Limits<double[,]> curves, double[] grid, Limits<double[]> means)
    {
        if (Count(curves.Lower) == 0)
        {
            return curves;
        }
        var filled = curves.Select(limit => (double[,])limit.Clone());
        for (int i = 0; i < filled.Lower.GetLength(0); i++)
        {
            Fill(filled.Lower.Row(i), grid, means.Lower);
            Fill(filled.Upper.Row(i), grid, means.Upper);
        }
        filled.Order();
        return filled;
    }

    /// <summary>The mean of the last so many values that are there, or NaN if there are none.</summary>
    public static double MeanOfLast(ReadOnlySpan<double> values, int most = int.MaxValue)
    {
        double sum = 0;
        int count = 0;
        for (int j = values.Length - 1; j >= 0 && count < most; j--)
        {
            if (!double.IsNaN(values[j]))
            {
                sum += values[j];
                count++;
            }
        }
        return sum / count;
    }

    /// <summary>One column: each curve's last observed value, or NaN if it has none.</summary>
    public static double[,] LastOf(double[,] curves) =>
        Arrays.Create(curves.GetLength(0), 1, (i, _) => MeanOfLast(curves.Row(i), 1));

    /// <summary>That value at every point.</summary>
    public static double[,] HeldLevel(double[,] curves)
    {
        double[,] last = LastOf(curves);
        return Arrays.Create(curves.GetLength(0), curves.GetLength(1), (i, _) => last[i, 0]);
    }

    public static Matrix AsZeros(double[,] curves) => Matrices.Create(
        curves.GetLength(0), curves.GetLength(1), (i, j) => double.IsNaN(curves[i, j]) ? 0 : curves[i, j]);

    /// <summary>
    /// Some curves at those of these times that they have, and gaps at the others or if there are none.
    /// </summary>
    public static Limits<double[,]> At(double[] times, IntervalCurves? curves, int count)
    {
        int[] points = Array.ConvertAll(times, time => Array.BinarySearch(curves?.Times ?? [], time));
        double Value(int side, int curve, int point) => point < 0 ? double.NaN : curves!.Values[side][curve, point];
        return Limits.Of(side => Arrays.Create(count, points.Length, (i, j) => Value(side, i, points[j])));
    }

    /// <summary>The curves that have a gap.</summary>
    public static int[] CurvesWithGaps(double[,] curves) =>
        Array.FindAll(Arrays.Indices(curves.GetLength(0)), i => curves.Row(i).Contains(double.NaN));

    /// <summary>The values at one point, of the curves that have one.</summary>
    public static IEnumerable<double> Observed(double[,] curves, int point) =>
        Enumerable.Range(0, curves.GetLength(0)).Select(i => curves[i, point]).Where(value => !double.IsNaN(value));

    /// <summary>
    /// Fills the gaps in residuals, in place, with those of the other curves at the same point, in turn. Interpolated
    /// residuals would be too small, and those of another time may have another spread.
    /// </summary>
    public static double[,] Borrow(double[,] residuals)
    {
        for (int j = 0, points = Count(residuals) == 0 ? 0 : residuals.GetLength(1); j < points; j++)
        {
            double[] lent = [.. Observed(residuals, j)];
            for (int i = 0, next = 0; i < residuals.GetLength(0); i++)
            {
                residuals[i, j] = double.IsNaN(residuals[i, j]) ? lent[next++ % lent.Length] : residuals[i, j];
            }
        }
        return residuals;
    }

    /// <summary>The broken line through the points, level past its ends.</summary>
    public static double Interpolate(double[] times, double[] values, double time)
    {
        int right = Array.BinarySearch(times, time);
        if (right >= 0 || ~right == 0 || ~right == times.Length)
        {
            return values[right >= 0 ? right : Math.Max(0, ~right - 1)];
        }
        right = ~right;
        return double.Lerp(
            values[right - 1], values[right], (time - times[right - 1]) / (times[right] - times[right - 1]));
    }

    public static int Nearest(double[] grid, double time)
    {
        int found = Array.BinarySearch(grid, time), right = Math.Min(found >= 0 ? found : ~found, grid.Length - 1);
        return right > 0 && time - grid[right - 1] < grid[right] - time ? right - 1 : right;
    }

    public static void Fill(Span<double> curve, double[] grid, ReadOnlySpan<double> mean)
    {
        for (int start = 0; NextGap(curve, ref start, out int end); start = end)
        {
            if (end - start == curve.Length)
            {
                mean.CopyTo(curve);
                return;
            }
            int left = start > 0 ? start - 1 : end, right = end < curve.Length ? end : left;
            for (int j = start; j < end; j++)
            {
                double share = left == right ? 0 : (grid[j] - grid[left]) / (grid[right] - grid[left]);
                curve[j] = mean[j] + double.Lerp(curve[left] - mean[left], curve[right] - mean[right], share);
            }
        }
    }

    /// <summary>Finds the next run of NaN, from start to end − 1.</summary>
    private static bool NextGap(Span<double> curve, ref int start, out int end)
    {
        while (start < curve.Length && !double.IsNaN(curve[start]))
        {
            start++;
        }
        end = start;
        while (end < curve.Length && double.IsNaN(curve[end]))
        {
            end++;
        }
        return start < end;
    }
}
