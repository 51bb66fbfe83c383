using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Model;
using IntervalFda.Numerics;

namespace IntervalFda.Bands;

/// <summary>MCM's bands above the seam.</summary>
internal static class McmBands
{
    /// <summary>
    /// Rows that turn one resample's fit into predicted coefficients, less a constant. Only the classical model for
    /// scalars uses each resample's own intercept.
    /// </summary>
    public static Matrix Design(Matrix z, Matrix origin, bool sharesIntercept) => Matrices.SideBySide([
        sharesIntercept ? z : z.MinusRow(origin),
        Matrices.Create(z.RowCount, 2, (_, k) => sharesIntercept && k == 0 ? 1 : 0)]);

    /// <summary>For each limit, the low and the high edge.</summary>
    public static Limits<BandEdges> Mcm(
        ModelState model, Limits<Matrix> z, double[] times, double level, Job job)
    {
        var resampling = model.MonteCarlo!;
        Matrix values = model.Response.Basis.Values(times);
        return Limits.Of(side =>
        {
            double[,] residuals = Gaps.Borrow(model.Residuals(model.Fitted, side, times));
            double[,] mean = resampling.InterceptBase[side].ToCurves(values);
            for (int i = 0; i < model.Count; i++)
            {
                Spans.AddScaled(mean.Flat(), 1, residuals.Row(i));
            }
            int[] picks = Philox.Picks(model.Seed, Purpose.ResidualPicks, 0, side, resampling.Kept, model.Count);
            Matrix design = Design(z[side], model.Estimate.Pivot.Z[side], model.SharesIntercept);
            return job.Engine.Band(
                new(design, resampling.Fits, values, residuals, picks, level),
                job.Progress is null ? null : done => job.Progress((side + (double)done / design.RowCount) / 2),
                job.Cancellation);
        });
    }
}
