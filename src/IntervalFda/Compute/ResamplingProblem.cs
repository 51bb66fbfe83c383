using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Compute;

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
    public double Tolerance => Math.Min(DesignTolerance, GeneralisedInverse.RelativeTolerance /
        Math.Clamp(Penalty is null ? 1 : Math.Sqrt(Penalty.SquaredNorm()), 1, HeaviestPenalty));

    /// <summary>The share that the design itself needs, which is smaller where its columns are nearly alike.</summary>
    public double DesignTolerance { get; init; } = GeneralisedInverse.RelativeTolerance;

    /// <summary>What a system must satisfy to be solved by elimination.</summary>
    public RankRule RankRule => StricterRule ?? new(Tolerance, GeneralisedInverse.AbsoluteTolerance);

    /// <summary>The rule of a whitened problem.</summary>
    public RankRule? StricterRule { get; init; }

    /// <summary>Present if the resamples are to be made in single precision.</summary>
    public Whitening? Whitening { get; init; }

    /// <summary>Present if it is to be taken from every fit. The response is then not drawn.</summary>
    public ControlVariate? Control { get; init; }

    /// <summary>
    /// Whether each fit is followed by the rows of its two controls, so that a pilot can weigh them. Only the host's
    /// engines can show them, and only in double precision.
    /// </summary>
    public bool ShowsControls { get; init; }

    /// <summary>What the kernels solve: the whitened problem if there is one.</summary>
    public ResamplingProblem Solved => Whitening is null ? this : Whitening.Whitened with { Seed = Seed };

    /// <summary>In the order of the columns of [Z C].</summary>
    public DrawnVariable[] Variables => [.. Predictors, Response];

    public int Curves => Response.Rows.Length;

    /// <summary>p, the columns of Z.</summary>
    public int Columns => Origins.Lower.ColumnCount;

    public int FitSize => ((ShowsControls ? 3 * Columns : Columns) + 2) * Response.Size;

    /// <summary>
    /// Centring leaves N − 1 independent rows, so with more columns every resample is deficient, and
    /// B = Zᵀ(ZZᵀ)⁺C is both the cheaper form and the one that can be of full rank.
    /// </summary>
    public bool HasFewCurves => Penalty is null && Curves - 1 < Columns;

    /// <summary>The order of the system that a resample solves.</summary>
    public int FullRank => HasFewCurves ? Curves - 1 : Columns;

    /// <summary>
    /// The problem whose fits have the same mean, but no drawn response. A fit is linear in the response, whose draws
    /// are independent of Z, so the centres give its mean over them.
    /// </summary>
    public ResamplingProblem WithCentralResponse() => this with { Response = Response with { IsDrawn = false } };

    /// <summary>The fast estimator's problem, whose fits have the same mean and far less variance.</summary>
    public ResamplingProblem Controlled() =>
        WithCentralResponse() with { Offsets = [0], Control = ControlVariate.Of(this) };

    public ResamplingProblem Weighted(ControlWeights weights) =>
        this with { Control = Control! with { FirstWeight = weights.First, SecondWeight = weights.Second } };

    public Matrix AsMatrix(ReadOnlySpan<double> fit) =>
        Matrices.FromRowMajor(fit, FitSize / Response.Size, Response.Size);

    /// <summary>Z of the centres.</summary>
    public Matrix CentreDesign() => Matrices.SideBySide([.. Predictors.Select(x => x.Centre)]);

    /// <summary>G, the mean of ZᵀZ + penalty over all resamples.</summary>
    public Matrix ExpectedNormal()
    {
        Matrix z = CentreDesign();
        Matrix drawn = z.TransposeTimes(z) + Matrices.BlockDiagonal([.. Predictors.Select(x => x.NoiseProducts())]);
        return Penalty is null ? drawn : drawn + Penalty;
    }

    public Workload Workload(int resamples)
    {
        int points = Variables.Sum(variable => variable.IsDrawn ? variable.Points : 0);
        var work = Compute.Workload.OfResamples(resamples, Curves, points, Columns, Response.Size);
        return work with { IsSingle = Whitening is not null };
    }
}
