using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>A variable as MCM draws it. A drawn curve's row of Z or C is its values times the projection.</summary>
/// <param name="Index">The variable's word in the Philox counter: 0 for the response, m for the mth predictor.</param>
/// <param name="Curves">Complete curves, of which <paramref name="Rows"/> take part.</param>
/// <param name="Rows">Curve i of the problem, and of the Philox counter, is row Rows[i] of the curves.</param>
/// <param name="Values">Φ, J × K. For B-splines each row has at most `order` adjacent entries that are not 0.</param>
/// <param name="Map">K × K: (ΦᵀΦ)⁻¹ for the response, and (ΦᵀΦ)⁻¹ζ / scale for a predictor.</param>
/// <param name="Projection">Φ × map, J × K.</param>
/// <param name="Centre">The projected centres less their mean, N × K.</param>
internal sealed record DrawnVariable(
    int Index, Limits<double[,]> Curves, int[] Rows, Matrix Values, Matrix Map, Matrix Projection, Matrix Centre)
{
    public int Points => Values.RowCount;

    public int Size => Values.ColumnCount;

    public double Lower(int curve, int point) => Curves.Lower[Rows[curve], point];

    public double Width(int curve, int point) => Curves.Upper[Rows[curve], point] - Lower(curve, point);
}

/// <summary>
/// Everything a back end needs to make any resample. With Z and C drawn and centred, and δz and δc the amounts by
/// which their means left those of the centres, a fit is a row-major (p + 2) × K matrix: the p rows of
/// B = (ZᵀZ + penalty)⁺ZᵀC, then δc − (origin + δz)B for the lower and the upper origin, which give the intercepts.
/// </summary>
/// <param name="Seed">The Philox key.</param>
/// <param name="Response">Gives C.</param>
/// <param name="Predictors">Give Z's blocks, in order.</param>
/// <param name="Origins">1 × p each.</param>
/// <param name="Penalty">p × p, symmetric and positive semi-definite.</param>
/// <param name="Offsets">Which co-moments are wanted: see <see cref="Moments"/>.</param>
internal sealed record ResamplingProblem(
    ulong Seed, DrawnVariable Response, DrawnVariable[] Predictors, Limits<Matrix> Origins, Matrix? Penalty,
    int[] Offsets)
{
    /// <summary>ZᵀZ is of size 1 or so, and beyond this multiple of it a penalty would drown it in rounding.</summary>
    public const double HeaviestPenalty = 1e5;

    /// <summary>
    /// The rank rule's share of the largest eigenvalue. It shrinks as a penalty grows, so that what the penalty leaves
    /// free is still judged against ZᵀZ.
    /// </summary>
    public double Tolerance => GeneralisedInverse.RelativeTolerance /
        Math.Clamp(Penalty is null ? 1 : Math.Sqrt(Penalty.SquaredNorm()), 1, HeaviestPenalty);

    public int Curves => Response.Rows.Length;

    /// <summary>p, the columns of Z.</summary>
    public int Columns => Origins.Lower.ColumnCount;

    public int FitSize => (Columns + 2) * Response.Size;

    /// <summary>
    /// Centring leaves N − 1 independent rows, so with more columns every resample is deficient, and
    /// B = Zᵀ(ZZᵀ)⁺C is both the cheaper form and the one that can be of full rank.
    /// </summary>
    public bool HasFewCurves => Penalty is null && Curves - 1 < Columns;

    public Workload Workload(int resamples) => Compute.Workload.OfResamples(
        resamples, Curves, Response.Points + Predictors.Sum(x => x.Points), Columns, Response.Size);
}
