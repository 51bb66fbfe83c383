namespace IntervalFda.Gpu;

/// <summary>A form for a problem whose fits are each the mean of several resamples.</summary>
internal sealed class AveragedForm<T>(IForm<T> form, ResamplingProblem problem) : IForm<T>
    where T : unmanaged, IFloatingPointIeee754<T>
{
    public FitBatch<T> Reserve(int lanes, IDeviceArrays arrays)
    {
        int each = problem.ResamplesInFit;
        FitBatch<T> fit = form.Reserve(lanes * each, arrays);
        var resamples = LaneMatrix.Stacked(
            arrays.Zeros<T>((long)lanes * each * problem.FitSize), problem.Columns + 2, problem.Response.Size);
        var marks = arrays.Zeros<int>(lanes * each);
        return (batch, fits, unproven) =>
        {
            var key = batch.Key with { FirstResample = batch.First * each };
            fit(batch with { Key = key, Count = batch.Count * each }, resamples, marks);
            batch.Run(new MeanFits<T>(resamples, marks, each, fits, unproven));
        };
    }
}
