namespace IntervalFda;

/// <summary>The seam between the statistics and the hardware. Nothing above it knows which engine is running.</summary>
internal abstract class Engine
{
    /// <summary>Read when the job is done, since an engine may fall back on the way.</summary>
    public abstract BackendInfo Info { get; }

    /// <summary>How many small independent jobs, such as splits, to run at once on <see cref="OneThread"/>.</summary>
    public virtual int Threads => 1;

    public virtual Engine OneThread => this;

    /// <summary>Φ: a row for each point, and a column for each of the knots.Length − order B-splines.</summary>
    public virtual Matrix SplineValues(double[] knots, int order, double[] points) =>
        BSplines.Values(knots, order, points);

    /// <summary>ζ = ∫ψψᵀ, by Gauss-Legendre quadrature on each knot span.</summary>
    public virtual Matrix SplineGram(double[] knots, int order) => BSplines.Gram(knots, order);

    /// <summary>Lays the problem out for this hardware, once.</summary>
    public abstract IResampler Prepare(ResamplingProblem problem);

    /// <summary>The low and the high edge, a row a curve. Progress counts finished curves.</summary>
    public abstract Limits<double[,]> Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation);
}

internal interface IResampler : IDisposable
{
    /// <summary>
    /// Adds resamples tally.Next to until − 1 to the tally, and reports tally.Next on the calling thread as it grows.
    /// If this throws, the tally holds the resamples finished so far.
    /// </summary>
    void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation);
}

/// <summary>The size of a job, by which `auto` judges whether a GPU repays its start-up.</summary>
internal readonly record struct Workload(double Draws, double MultiplyAdds)
{
    /// <summary>The points are those of one curve, summed over all variables.</summary>
    public static Workload OfResamples(
        double resamples, double curves, double points, double columns, double responseSize)
    {
        double order = Math.Min(curves, columns), all = columns + responseSize;
        double projection = curves * (4 * points + all * responseSize);
        double normal = curves * columns * (order / 2 + responseSize);
        double solve = order * order * (order / 3 + responseSize);
        return new(resamples * curves * points, resamples * (projection + normal + solve));
    }

    /// <summary>Both limits. Selecting a quantile is counted as 8 multiply-adds a replicate.</summary>
    public static Workload OfBands(double replicates, double curves, double points, double fitSize) =>
        new(0, 2 * replicates * curves * (fitSize + 12 * points));
}
