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
                Philox.Draws(problem.Seed, resample, variable.Index, i, drawn.Row(i));
                for (int j = 0; j < variable.Points; j++)
                {
                    drawn[i, j] = variable.Lower(i, j) + variable.Width(i, j) * (variable.IsDrawn ? drawn[i, j] : 0.5);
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
        if (problem.Control is not { } control)
        {
            return (b.Stack(intercepts.Lower).Stack(intercepts.Upper), inverse);
        }

        // These all have mean 0.
        Matrix u = control.Inverse * (h - normal * control.Baseline);
        Matrix v = control.Inverse * (normal * u) - control.SecondMean;
        Matrix correction = control.FirstWeight * u + control.SecondWeight * v, shift = deltaZ * control.Baseline;
        intercepts = intercepts.Zip(problem.Origins, (row, origin) => row + origin * correction + shift);
        Matrix fit = (b - correction).Stack(intercepts.Lower).Stack(intercepts.Upper);
        return (problem.ShowsControls ? fit.Stack(u).Stack(v) : fit, inverse);
    }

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

    private sealed class Resampler(ResamplingProblem problem) : IResampler
    {
        public void Advance(FitTally tally, int until, Action<int>? progress, CancellationToken cancellation)
        {
            var one = new Moments(problem.FitSize, problem.Offsets) { Count = 1 };
            while (tally.Next < until)
            {
                cancellation.ThrowIfCancellationRequested();
                var (fit, inverse) = Resample(problem, tally.ResampleAt(tally.Next));
                double[] entries = fit.ToRowMajorArray();
                if (tally.Next < tally.KeepUntil)
                {
                    entries.CopyTo(tally.Slot(tally.Next));
                }
                entries.CopyTo(one.Mean, 0);
                tally.Add(one, inverse.Rank);
                progress?.Invoke(tally.Next);
            }
        }

        public void Dispose()
        {
        }
    }
}
