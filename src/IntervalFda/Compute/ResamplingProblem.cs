using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Compute;

/// <summary>How a variable's points are taken from their intervals.</summary>
internal enum DrawKind
{
    /// <summary>As the paper says, with 32 bits each.</summary>
    Plain,

    /// <summary>With 16 bits each, from a stream of their own. That changes a variance by 2e-10.</summary>
    Short,

    /// <summary>Not at all: each is its centre.</summary>
    None,
}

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
    public DrawKind Draws { get; init; }

    /// <summary>Its draws' second word in the Philox counter.</summary>
    public int Stream => Philox.Stream(Draws == DrawKind.Short ? Purpose.FastDraws : Purpose.Draws, Index);

    public int Points => Values.RowCount;

    public int Size => Values.ColumnCount;

    public double Lower(int curve, int point) => Curves.Lower[Rows[curve], point];

    public double Width(int curve, int point) => Curves.Upper[Rows[curve], point] - Lower(curve, point);

    /// <summary>The variable whose block is this one's times the matrix.</summary>
    public DrawnVariable Times(Matrix right) =>
        this with { Map = Map.Times(right), Projection = Projection.Times(right), Centre = Centre.Times(right) };

    /// <summary>What the draws add on average to the block's own products: each has variance width² / 12.</summary>
    public Matrix NoiseProducts()
    {
        var squares = new double[Points];
        foreach (int row in Rows)
        {
            Span<double> lower = Curves.Lower.Row(row), upper = Curves.Upper.Row(row);
            for (int j = 0; j < squares.Length; j++)
            {
                squares[j] += (upper[j] - lower[j]) * (upper[j] - lower[j]);
            }
        }
        double share = (1 - 1.0 / Rows.Length) / 12;
        Matrix root = Projection.ScaleRows(Array.ConvertAll(squares, sum => Math.Sqrt(sum * share)));
        return root.TransposeTimes(root);
    }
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

    /// <summary>What a system must satisfy to be solved by elimination.</summary>
    public RankRule RankRule => StricterRule ?? new(Tolerance, GeneralisedInverse.AbsoluteTolerance);

    /// <summary>The rule of a whitened problem.</summary>
    public RankRule? StricterRule { get; init; }

    /// <summary>Present if the resamples are to be made in single precision.</summary>
    public Whitening? Whitening { get; init; }

    /// <summary>Present if it is to be taken from every fit. The response is then not drawn.</summary>
    public ControlVariate? Control { get; init; }

    /// <summary>
    /// Fit n is the mean of this many resamples, from n times this on. Whatever counts or keeps resamples behind the
    /// seam then counts or keeps such means. It lets the CPU find a control variate once for all of them.
    /// </summary>
    public int ResamplesInFit { get; init; } = 1;

    /// <summary>What the kernels solve: the whitened problem if there is one.</summary>
    public ResamplingProblem Solved =>
        Whitening is null ? this : Whitening.Whitened with { Seed = Seed, ResamplesInFit = ResamplesInFit };

    /// <summary>In the order of the columns of [Z C].</summary>
    public DrawnVariable[] Variables => [.. Predictors, Response];

    public int Curves => Response.Rows.Length;

    /// <summary>p, the columns of Z.</summary>
    public int Columns => Origins.Lower.ColumnCount;

    public int FitSize => (Columns + 2) * Response.Size;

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
    public ResamplingProblem WithCentralResponse() => this with
    {
        Response = Response with { Draws = DrawKind.None },
        Predictors = Array.ConvertAll(Predictors, predictor => predictor with { Draws = DrawKind.Short }),
    };

    public Matrix AsMatrix(ReadOnlySpan<double> fit) => Matrices.FromRowMajor(fit, Columns + 2, Response.Size);

    /// <summary>Z of the centres.</summary>
    public Matrix CentreDesign() => Matrices.SideBySide([.. Predictors.Select(x => x.Centre)]);

    /// <summary>G, the mean of ZᵀZ + penalty over all resamples.</summary>
    public Matrix ExpectedNormal()
    {
        Matrix z = CentreDesign();
        Matrix drawn = z.TransposeTimes(z) + Matrices.BlockDiagonal([.. Predictors.Select(x => x.NoiseProducts())]);
        return Penalty is null ? drawn : drawn + Penalty;
    }

    public Workload Workload(int fits)
    {
        int points = Variables.Sum(variable => variable.Draws == DrawKind.None ? 0 : variable.Points);
        var work = Compute.Workload.OfResamples((double)fits * ResamplesInFit, Curves, points, Columns, Response.Size);
        return work with { IsSingle = Whitening is not null };
    }
}
