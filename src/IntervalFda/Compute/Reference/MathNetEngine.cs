using IntervalFda.Curves;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;

namespace IntervalFda.Compute.Reference;

/// <summary>MCM and its bands as the paper states them, with no thought for speed.</summary>
internal sealed class MathNetEngine : Engine
{
    public override BackendInfo Info => new("mathnet", "MathNet.Numerics, 1 thread");

    /// <summary>One resample: draw every point in its interval, smooth, centre and fit.</summary>
    public static (Matrix Fit, GeneralisedInverse Inverse) Resample(ResamplingProblem problem, int resample)
    {
        Matrix Draw(DrawnVariable variable)
        {
            var drawn = new double[problem.Curves, variable.Points];
            for (int i = 0; i < problem.Curves; i++)
            {
                Uniforms(problem.Seed, resample, variable, i, drawn.Row(i));
                for (int j = 0; j < variable.Points; j++)
                {
                    drawn[i, j] = variable.Lower(i, j) + variable.Width(i, j) * drawn[i, j];
                }
            }
            return drawn.Times(variable.Projection);
        }

        Matrix CentreMean(DrawnVariable variable) => variable.Curves
            .Select(limit => limit.Rows(variable.Rows).Times(variable.Projection)).Part(IntervalPart.Centre).Mean();

        Matrix z = Matrices.SideBySide([.. problem.Predictors.Select(Draw)]), c = Draw(problem.Response);
        Matrix deltaZ = z.Mean() - Matrices.SideBySide([.. problem.Predictors.Select(CentreMean)]);
        Matrix deltaC = c.Mean() - CentreMean(problem.Response);
        (z, c) = (z.Centred(), c.Centred());

        Matrix normal = problem.Penalty is { } penalty ? z.TransposeTimes(z) + penalty : z.TransposeTimes(z);
        var inverse = new GeneralisedInverse(normal, problem.Tolerance);
        Matrix h = z.TransposeTimes(c), b = inverse.Times(h);
        var intercepts = problem.Origins.Select(origin => deltaC - (origin + deltaZ) * b);
        if (problem.Control is var (baseline, expectedInverse))
        {
            // Both terms have mean 0.
            Matrix correction = expectedInverse * (h - normal * baseline), shift = deltaZ * baseline;
            b -= correction;
            intercepts = intercepts.Zip(problem.Origins, (row, origin) => row + origin * correction + shift);
        }
        return (b.Stack(intercepts.Lower).Stack(intercepts.Upper), inverse);
    }

    /// <summary>The resamples whose mean is a fit.</summary>
    public static IEnumerable<int> ResamplesOf(ResamplingProblem problem, int fit) =>
        Enumerable.Range(fit * problem.ResamplesInFit, problem.ResamplesInFit);

    public override IResampler Prepare(ResamplingProblem problem) => new Resampler(problem);

    public override BandEdges Band(BandProblem problem, Action<int>? progress, CancellationToken cancellation)
    {
        var (design, fits, values, residuals, picks, level) = problem;
        int rows = design.ColumnCount, size = values.ColumnCount, points = values.RowCount;
        Matrix[] matrices =
            [.. picks.Select((_, b) => Matrices.FromRowMajor(fits.AsSpan(b * rows * size), rows, size))];
        var band = BandEdges.Zero(design.RowCount, points);
        for (int i = 0; i < design.RowCount; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Vector curve = design.Row(i);
            Vector[] replicates = [.. matrices.Select(fit => values * (curve * fit))];
            for (int j = 0; j < points; j++)
            {
                double[] sample = [.. replicates.Select((replicate, b) => replicate[j] + residuals[picks[b], j])];
                band.Low[i, j] = ArrayStatistics.QuantileCustomInplace(
                    sample, (1 - level) / 2, QuantileDefinition.R7);
                band.High[i, j] = ArrayStatistics.QuantileCustomInplace(
                    sample, (1 + level) / 2, QuantileDefinition.R7);
            }
            progress?.Invoke(i + 1);
        }
        return band;
    }

    /// <summary>Where in their intervals a curve's points fall, from 0 to 1.</summary>
    private static void Uniforms(ulong seed, int resample, DrawnVariable variable, int curve, Span<double> points)
    {
        switch (variable.Draws)
        {
            case DrawKind.Plain:
                Philox.Uniforms(seed, Purpose.Draws, resample, variable.Index, curve, points);
                break;
            case DrawKind.Short:
                Philox.ShortUniforms(seed, Purpose.FastDraws, resample, variable.Index, curve, points);
                break;
            default:
                points.Fill(0.5);
                break;
        }
    }

    private sealed class Resampler(ResamplingProblem problem) : IResampler
    {
        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            var one = new Moments(problem.FitSize, problem.Offsets) { Count = 1 };
            while (tally.Next < until)
            {
                cancellation.ThrowIfCancellationRequested();
                var resamples = ResamplesOf(problem, tally.ResampleAt(tally.Next));
                var made = resamples.Select(b => Resample(problem, b)).ToList();
                Matrix fit = Matrices.Average([.. made.Select(each => each.Fit)]);
                double[] entries = fit.ToRowMajorArray();
                if (tally.Next < tally.KeepUntil)
                {
                    entries.CopyTo(tally.Slot(tally.Next));
                }
                entries.CopyTo(one.Mean, 0);
                tally.Add(one, made.Min(each => each.Inverse.Rank));
                progress?.Invoke(tally.Next);
            }
        }

        public void Dispose()
        {
        }
    }
}
