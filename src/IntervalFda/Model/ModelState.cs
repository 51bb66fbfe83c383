using IntervalFda.Curves;
using IntervalFda.Estimators.Linear;
using IntervalFda.Numerics;

namespace IntervalFda.Model;

/// <summary>All that a model knows, and so all that its file holds.</summary>
internal sealed record ModelState
{
    public required ModelVariable Response { get; init; }

    public required ModelVariable[] Predictors { get; init; }

    public required Recipe Recipe { get; init; }

    public required Estimate Estimate { get; init; }

    public required ModelEquation[] Equations { get; init; }

    /// <summary>The training response on the model's scale, with its gaps.</summary>
    public required Limits<double[,]> Observed { get; init; }

    /// <summary>The fitted coefficients of the training curves.</summary>
    public required Limits<Matrix> Fitted { get; init; }

    /// <summary>The mean of the training response's coefficients: the baseline of R².</summary>
    public required Limits<Matrix> Mean { get; init; }

    /// <summary>
    /// Gives each training curve's coefficients as predicted without it. That can take refits, so it waits until asked.
    /// </summary>
    public required Func<CancellationToken, Limits<Matrix>> HeldOut { get; init; }

    public required ulong Seed { get; init; }

    public required BackendInfo Backend { get; init; }

    public IReadOnlyList<string>? Ids { get; init; }

    public MonteCarloSummary? MonteCarlo { get; init; }

    public BootstrapSummary? Bootstrap { get; init; }

    public Selection? Selection { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public required IReadOnlyDictionary<string, string> Metadata { get; init; }

    public int Count => Observed.Lower.GetLength(0);

    public bool SharesIntercept => Recipe.Method.SharesIntercept(Predictors.Append(Response));

    /// <summary>
    /// One limit's observed less predicted training curves, with NaN at gaps. Each time takes the residuals of the
    /// nearest point at which any curve was observed.
    /// </summary>
    public double[,] Residuals(Limits<Matrix> coefficients, int side, double[] times)
    {
        double[,] residuals = Observed[side].Minus(coefficients[side].ToCurves(Response.Smoother.Values));
        int[] points = Array.FindAll(Arrays.Indices(Response.Grid.Count), j => Gaps.Observed(residuals, j).Any());
        double[] grid = Array.ConvertAll(points, j => Response.Grid[j]);
        int[] nearest = Array.ConvertAll(times, time => points[Gaps.Nearest(grid, time)]);
        return Arrays.Create(Count, times.Length, (i, j) => residuals[i, nearest[j]]);
    }

    /// <summary>The baseline's curve for each limit, on the original scale.</summary>
    public Limits<double[,]> MeanCurves(double[] times) =>
        Mean.Select(limit => Response.ToOriginalScale(limit.ToCurves(Response.Basis.Values(times))));
}
