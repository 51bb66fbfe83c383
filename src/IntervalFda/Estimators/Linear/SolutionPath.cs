using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>
/// Every estimator here is B = T diag(g) QᵀC with Q = ZT, where only the gains g depend on the tuning (λ, or the number
/// of components). One decomposition therefore serves a whole search.
/// </summary>
/// <param name="z">Centred.</param>
/// <param name="directions">T.</param>
/// <param name="gains">From the tuning to g.</param>
/// <param name="rank">How many directions can take part.</param>
internal sealed class SolutionPath(Matrix z, Matrix directions, Func<double, double[]> gains, int rank)
{
    private readonly Matrix scores = z.Times(directions);

    public int Rank => rank;

    /// <summary>The columns of T that can take part. Without a penalty, their scores are orthonormal.</summary>
    public Matrix Directions => directions.First(rank);

    public Matrix Slopes(Matrix c, double tuning) =>
        directions.Times(scores.TransposeTimes(c).ScaleRows(gains(tuning)));

    /// <summary>From the tuning to wB.</summary>
    public Func<double, Matrix> Effect(Matrix c, Matrix w)
    {
        Matrix projected = scores.TransposeTimes(c), along = w.Times(directions);
        return tuning => along.Times(projected.ScaleRows(gains(tuning)));
    }

    /// <summary>
    /// From the tuning to the rows wᵢB₋ᵢ, where B₋ᵢ is fitted and centred without row i. With G = T diag(g) Tᵀ,
    /// residual eᵢ and leverage hᵢ, the Sherman-Morrison formula gives B₋ᵢ = B − Gzᵢeᵢ / (1 − hᵢ).
    /// </summary>
    public Func<double, Matrix> LeaveOneOutEffect(Matrix c, Matrix w)
    {
        Matrix projected = scores.TransposeTimes(c), along = w.Times(directions);
        return tuning =>
        {
            double[] g = gains(tuning), cross = along.RowDots(scores, g);
            double[] slack = Array.ConvertAll(scores.RowDots(scores, g), leverage => 1 - 1.0 / z.RowCount - leverage);
            Matrix solution = projected.ScaleRows(g), change = c - scores.Times(solution);
            for (int i = 0; i < slack.Length; i++)
            {
                if (slack[i] < 1e-7)
                {
                    // Row i alone spans the direction Gzᵢ, so the smallest fit without it is B less that direction.
                    Matrix lone = directions.Times(scores.Rows([i]).ScaleColumns(g).Transpose());
                    change.SetSubMatrix(i, 0, lone.TransposeTimes(directions).Times(solution));
                    slack[i] = lone.SquaredNorm();
                }
                cross[i] = slack[i] > 0 ? cross[i] / slack[i] : 0;
            }
            return along.Times(solution) - change.ScaleRows(cross);
        };
    }
}
