using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>
/// The closed form of the second control's mean. Write zᵢ for curve i's row of the centres' Z, Sᵢ for the covariance
/// that the draws give that row, S for ΣSᵢ, H for G⁺ and tᵢ for tr(HSᵢ). Then
/// <code>
/// E[(A − G)Hr] = Σ (tᵢzᵢ + SᵢHzᵢ)(cᵢ − B₀ᵀzᵢ)ᵀ − (Σ zᵢzᵢᵀHSᵢ + Σ zᵢᵀHzᵢ Sᵢ + Q + F) B₀,
/// Q = (1 − 2/N) Σ (tᵢSᵢ + SᵢHSᵢ) + (S Σtᵢ + SHS) / N².
/// </code>
/// Q is all that normal draws would add at the fourth order, and F is what uniform ones add to that.
/// </summary>
internal static class SecondControl
{
    /// <summary>The fourth cumulant of a uniform draw on an interval of width 1.</summary>
    private const double FourthCumulant = -1.0 / 120;

    /// <summary>E[(A − G)Hr], which is p × K.</summary>
    public static Matrix Mean(ResamplingProblem problem, Matrix baseline, Matrix h)
    {
        double n = problem.Curves;
        var covariances = new DrawCovariances(problem.Predictors);
        Matrix z = problem.CentreDesign(), zh = z.Times(h), shz = covariances.TimesRows(zh);
        double[] traces = covariances.Traces(h), leverages = z.RowDots(zh);

        double own = 1 - 2 / n, meanTrace = traces.Sum() / (n * n);
        double[] weights = [.. leverages.Zip(traces, (leverage, trace) => leverage + own * trace + meanTrace)];
        Matrix total = covariances.Sum([.. Enumerable.Repeat(1.0, problem.Curves)]);
        Matrix quartic = covariances.Sum(weights) + covariances.SumOfSandwiches(h) * own +
            total.Times(h).Times(total) / (n * n) + Cumulants(problem.Predictors, h) * Math.Pow(1 - 1 / n, 2);

        Matrix residuals = problem.Response.Centre - z.Times(baseline);
        return (z.ScaleRows(traces) + shz).TransposeTimes(residuals) - z.TransposeTimes(shz.Times(baseline)) -
            quartic.Times(baseline);
    }

    /// <summary>Σ κ × aᵀHa × aaᵀ over all draws, a being its row of the projection and κ its cumulant.</summary>
    private static Matrix Cumulants(DrawnVariable[] predictors, Matrix h)
    {
        var blocks = new Matrix[predictors.Length];
        for (int m = 0, column = 0; m < blocks.Length; column += predictors[m++].Size)
        {
            Matrix rows = predictors[m].Projection;
            double[] reach = rows.RowDots(rows.Times(h.SubMatrix(column, rows.ColumnCount, column, rows.ColumnCount)));
            double[] weights = [.. predictors[m].WidthSums.Fourths.Zip(reach, (sum, each) => sum * each)];
            blocks[m] = rows.ScaleRows(weights).TransposeTimes(rows) * FourthCumulant;
        }
        return Matrices.BlockDiagonal(blocks);
    }
}
