using IntervalFda.Bases;
using IntervalFda.Curves;

namespace IntervalFda.Compute;

/// <summary>The seam between the statistics and the hardware. Nothing above it knows which engine is running.</summary>
internal abstract class Engine : ISplineKernels
{
    /// <summary>Read when the job is done, since an engine may fall back on the way.</summary>
    public abstract BackendInfo Info { get; }

    /// <summary>How many small independent jobs, such as splits, to run at once on <see cref="OneThread"/>.</summary>
    public virtual int Threads => 1;

    /// <summary>This engine, for one of several jobs at once. They take turns with a device.</summary>
    public virtual Engine OneThread => this;

    /// <summary>The engine that does without a device.</summary>
    public virtual Engine Host => this;

    /// <summary>Whether it heeds <see cref="ResamplingProblem.Whitening"/>.</summary>
    public virtual bool HasSinglePrecision => false;

    /// <summary>The time that the job has so far waited for devices to open and to compile their kernels.</summary>
    public virtual TimeSpan StartUp => TimeSpan.Zero;

    public virtual Matrix SplineValues(double[] knots, int order, double[] points) =>
        BSplines.Values(knots, order, points);

    public virtual Matrix SplineGram(double[] knots, int order) => BSplines.Gram(knots, order);

    /// <summary>Lays the problem out for this hardware, once.</summary>
    public abstract IResampler Prepare(ResamplingProblem problem);

    /// <summary>Makes so many resamples in one go, and keeps the first few whole.</summary>
    public FitTally Tally(ResamplingProblem problem, int count, int keep, CancellationToken cancellation, int first = 0)
    {
        var tally = new FitTally(problem, keep, first);
        using var resampler = Prepare(problem);
        resampler.Advance(tally, first + count, null, cancellation);
        return tally;
    }

    /// <summary>Progress counts finished curves.</summary>
    public abstract BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation);
}

internal interface IResampler : IDisposable
{
    /// <summary>
    /// Adds resamples tally.Next to until − 1 to the tally, and reports tally.Next on the calling thread as it grows.
    /// If this throws, the tally holds the resamples finished so far.
    /// </summary>
    void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation);
}
