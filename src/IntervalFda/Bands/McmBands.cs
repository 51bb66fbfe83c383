using IntervalFda.Compute;
using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Bands;

/// <summary>
/// The paper's bands: quantiles of the predictions of MCM's kept fits, each plus a training residual.
/// </summary>
internal sealed class McmBands : IBandMaker
{
    public BandKind Kind => BandKind.Mcm;

    public string Name => "mcm";

    public string Title => "MCM";

    public bool OffersSimultaneous => false;

    /// <summary>A model that chose its own method keeps the same kind of band whichever it chose.</summary>
    public bool IsMeantFor(MethodFit fit) => fit is { MonteCarlo: not null, Selection: null };

    /// <summary>
    /// A pointwise band needs only the spread of the residuals at each time. So unless the model keeps its data, those
    /// of each time are sorted, which leaves no curve whole.
    /// </summary>
    public static Limits<double[,]> Residuals(Training training, double[] grid, bool keepsData)
    {
        var residuals = HeldOutErrors.AtObservedTimes(training.Errors(training.Fitted.Get()), grid).Select(Gaps.Borrow);
        return keepsData ? residuals : residuals.Select(limit =>
        {
            double[][] sorted = [.. Arrays.Indices(grid.Length).Select(j => Gaps.Observed(limit, j).Order().ToArray())];
            return Arrays.Create(limit.GetLength(0), grid.Length, (i, j) => sorted[j][i]);
        });
    }

    public Limits<PredictionScale> Scales(Calibration calibration) => Limits.Of(_ => PredictionScale.Flat);

    public IntervalFdaException? Objection(MethodFit fit, double level) => fit.MonteCarlo switch
    {
        null => new InvalidOptionException(
            $"MCM bands are not offered for a {fit.Traits.Name} model. " +
            $"Fit with {Opt.Method:mcm}, or drop {Opt.Bands}."),
        { Kept: 0 } => new IntervalFdaException(
            "The model keeps no fits to make MCM bands from. " +
            $"Refit with some ({Opt.Keep}), or use {Opt.Bands:conformal}."),
        { Kept: var kept } when kept < Quantiles.SamplesNeeded((1 + level) / 2) => new IntervalFdaException(
            Invariant($"The model keeps {kept} fits, too few for the quantiles of a {level} band. ") +
            $"Refit with more ({Opt.Resamples}, {Opt.Keep}), or use {Opt.Bands:conformal}."),
        _ => null,
    };

    public Workload Workload(MethodFit fit, int curves, int points) =>
        Compute.Workload.OfBands(fit.MonteCarlo!.Kept, curves, points, fit.MonteCarlo.Moments.Size);

    public Limits<BandEdges> Edges(BandRequest request, Job job)
    {
        var (frame, resampling) = (request.Fit.Frame, request.Fit.MonteCarlo!);
        Matrix values = frame.Response.Basis.Values(request.Times);
        int[] nearest = request.Points;
        var residuals = request.Calibration.Residuals.Value!
            .Select(limit => Arrays.Create(frame.Count, nearest.Length, (i, j) => limit[i, nearest[j]]));
        var (lower, upper) = request.Raw.Curves;
        int[] curves = Arrays.Indices(lower.GetLength(0)), points = Arrays.Indices(request.Times.Length);
        int[] crossed = Array.FindAll(curves, i => points.Any(j => lower[i, j] > upper[i, j]));

        // The fits predict one side, and the residuals are those of the side that it is delivered as.
        BandEdges Band(int predicted, int delivered, int[] rows, Action<double>? report)
        {
            double[] mean = resampling.InterceptBase[predicted].ToCurves(values).Row(0).ToArray();
            int[] picks = Philox.Picks(request.Seed, Purpose.ResidualPicks, 0, delivered, resampling.Kept, frame.Count);
            var problem = new BandProblem(
                request.Raw.ReplicateRows![predicted].Rows(rows), resampling.Fits, values,
                residuals[delivered].PlusRow(mean), picks, request.Level);
            Action<int>? progress = report is null ? null : done => report((double)done / rows.Length);
            return job.Engine.Band(problem, progress, job.Cancellation);
        }

        return Limits.Of(side =>
        {
            var band = Band(side, side, curves, job.Stage(side / 2.0, (side + 1) / 2.0).Progress);
            var swapped = crossed.Length > 0 ? Band(1 - side, side, crossed, null) : band;
            foreach (var (row, i) in crossed.Index())
            {
                foreach (int j in points.Where(j => lower[i, j] > upper[i, j]))
                {
                    (band.Low[i, j], band.High[i, j]) = (swapped.Low[row, j], swapped.High[row, j]);
                }
            }
            return band;
        });
    }
}
