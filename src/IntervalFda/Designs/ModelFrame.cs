using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>What a fit of any method remembers of its training data.</summary>
/// <param name="Response">The response.</param>
/// <param name="Predictors">In the order in which they were given.</param>
/// <param name="Count">The number of curves.</param>
/// <param name="SmoothMean">
/// The mean of the response's coefficients, which is the baseline of R²; null where the pointwise mean predicts better.
/// </param>
internal sealed record ModelFrame(
    ModelVariable Response, ModelVariable[] Predictors, int Count, Limits<Matrix>? SmoothMean)
{
    public bool IsScalar => Predictors.Append(Response).All(variable => variable.IsScalar);

    public static ModelFrame Of(Smoothed response, ModelVariable[] predictors)
    {
        var mean = response.Block.Select(limit => limit.Mean());
        int count = response.Observed.Lower.GetLength(0);
        return new(response.Variable, predictors, count, IsSmoothingBetter(response, mean, count) ? mean : null);
    }

    /// <summary>Before version 3 the mean was always the smooth one.</summary>
    public static ModelFrame Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int count) =>
        new(response, predictors, count, file.Version < 3 || file.Flag() ? file.Limits(1, response.Basis.Size) : null);

    public void Write(FieldWriter file) => file.Optional(SmoothMean, (mean, to) => to.Limits(mean));

    /// <summary>The baseline's curve for each limit, on the original scale.</summary>
    public Limits<double[,]> MeanCurves(double[] times)
    {
        double[,] Pointwise(double[] mean) =>
            Arrays.Create(1, times.Length, (_, j) => Gaps.Interpolate(Response.Smoother.Grid, mean, times[j]));
        var means = SmoothMean?.Select(limit => limit.ToCurves(Response.Basis.Values(times)));
        return (means ?? Response.Means.Select(Pointwise)).Select(Response.ToOriginalScale);
    }

    /// <summary>Each mean is judged on the observed points of each curve in turn, without that curve.</summary>
    private static bool IsSmoothingBetter(Smoothed response, Limits<Matrix> mean, int count)
    {
        double Error(int side, double[,] curves, ReadOnlySpan<double> ofAll)
        {
            double[] sums = [.. ofAll.ToArray().Select(value => count * value)];
            var others = Arrays.Create(count, sums.Length, (i, j) => (sums[j] - curves[i, j]) / (count - 1));
            return Errors.MeanSquare(response.Observed[side], others);
        }

        Matrix values = response.Variable.Smoother.Values;
        double Smooth(int side) =>
            Error(side, response.Block[side].ToCurves(values), mean[side].ToCurves(values).Row(0));
        double Pointwise(int side) => Error(side, response.Complete[side], response.Variable.Means[side]);
        return Smooth(0) + Smooth(1) < Pointwise(0) + Pointwise(1);
    }
}
