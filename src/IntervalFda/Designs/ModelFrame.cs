using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>What a fit of any method remembers of its training data.</summary>
/// <param name="Response">The response.</param>
/// <param name="Predictors">In the order in which they were given.</param>
/// <param name="Observed">The training response on the model's scale, with its gaps.</param>
/// <param name="Mean">The mean of the training response's coefficients: the baseline of R².</param>
internal sealed record ModelFrame(
    ModelVariable Response, ModelVariable[] Predictors, Limits<double[,]> Observed, Limits<Matrix> Mean)
{
    public int Count => Observed.Lower.GetLength(0);

    public bool IsScalar => Predictors.Append(Response).All(variable => variable.IsScalar);

    /// <summary>Reads what <see cref="WriteResponse"/> wrote.</summary>
    public static ModelFrame Read(FieldReader file, ModelVariable response, ModelVariable[] predictors, int count)
    {
        var observed = Limits.Of(_ => file.Curves(count, response.Grid.Count, hasGaps: true));
        for (int i = 0; i < count; i++)
        {
            file.Require(observed.Lower.Row(i).ContainsAnyExcept(double.NaN), "a training curve");
            file.Require(observed.Upper.Row(i).ContainsAnyExcept(double.NaN), "a training curve");
        }
        return new(response, predictors, observed, file.Limits(1, response.Basis.Size));
    }

    public void WriteResponse(FieldWriter file)
    {
        file.Limits(Observed);
        file.Limits(Mean);
    }

    /// <summary>
    /// Observed less predicted training curves, with NaN at gaps. Each time takes the residuals of the nearest point at
    /// which any curve was observed. Limits that cross are swapped first, as they are in what is delivered.
    /// </summary>
    public Limits<double[,]> Residuals(Limits<double[,]> predicted, double[] times) =>
        Observed.Zip(predicted.Ordered(), (observed, limit) => AtNearestPoints(observed.Minus(limit), times));

    /// <summary>The baseline's curve for each limit, on the original scale.</summary>
    public Limits<double[,]> MeanCurves(double[] times) =>
        Mean.Select(limit => Response.ToOriginalScale(limit.ToCurves(Response.Basis.Values(times))));

    private double[,] AtNearestPoints(double[,] residuals, double[] times)
    {
        int[] points = Array.FindAll(Arrays.Indices(Response.Grid.Count), j => Gaps.Observed(residuals, j).Any());
        double[] grid = Array.ConvertAll(points, j => Response.Grid[j]);
        int[] nearest = Array.ConvertAll(times, time => points[Gaps.Nearest(grid, time)]);
        return Arrays.Create(Count, times.Length, (i, j) => residuals[i, nearest[j]]);
    }
}
