using IntervalFda.Bases;
using IntervalFda.Curves;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Designs;

/// <summary>
/// Takes new curves of a predictor to its block of Z. Each curve's way depends on its own observed times alone, so it
/// gets the same result whatever comes with it.
/// </summary>
internal sealed class NewCurves(ModelVariable variable)
{
    /// <summary>Least squares on other times is safe while it at most doubles the noise anywhere on the grid.</summary>
    private const double LargestLeverage = 4;

    private readonly Smoother trained = variable.Smoother;
    private double[] lastTimes = [];
    private Smoother? lastSmoother;

    /// <summary>The curves whose gaps were filled.</summary>
    public List<int> Filled { get; } = [];

    public Limits<Matrix> Block(IntervalCurves curves, Action<string> warn)
    {
        if (curves.IsScalar != variable.IsScalar)
        {
            string Kind(bool isScalar) => isScalar ? "a scalar" : "a curve";
            throw new IntervalFdaException(
                $"'{variable.Name}' is {Kind(variable.IsScalar)} in the model but {Kind(curves.IsScalar)} here. " +
                "Give it as it was fitted.");
        }
        var observed = Smoothed.Observe(curves, variable.IsLog);
        long gaps = 0;
        Limits<Matrix> coefficients;
        if (curves.Times.AsSpan().SequenceEqual(trained.Grid))
        {
            gaps = Gaps.Count(observed.Lower);
            Filled.AddRange(Gaps.CurvesWithGaps(observed.Lower));
            coefficients = OnGrid(observed);
        }
        else
        {
            coefficients = Limits.Of(_ => Matrices.Zero(curves.Count, trained.Basis.Size));
            for (int i = 0; i < curves.Count; i++)
            {
                var (lower, upper) = OneCurve(curves, observed, i, ref gaps);
                coefficients.Lower.SetSubMatrix(i, 0, lower);
                coefficients.Upper.SetSubMatrix(i, 0, upper);
            }
        }
        Smoothed.WarnOfGaps("predictor", variable.Name, gaps, (long)curves.Count * trained.Grid.Length, warn);
        return coefficients.Select(limit => limit.Times(variable.ToBlock));
    }

    private Limits<Matrix> OnGrid(Limits<double[,]> curves) =>
        Gaps.Fill(curves, trained.Grid, variable.Means).Select(limit => limit.Times(trained.Projection));

    private Limits<Matrix> OneCurve(IntervalCurves curves, Limits<double[,]> observed, int curve, ref long gaps)
    {
        double[] grid = trained.Grid;
        int[] points = Array.FindAll(Arrays.Indices(curves.Times.Length), j => !double.IsNaN(observed.Lower[curve, j]));
        double[] times = Array.ConvertAll(points, j => curves.Times[j]);
        if (Array.FindIndex(times, time => !trained.Basis.Covers(time)) is >= 0 and int outside)
        {
            throw new IntervalFdaException(
                $"{curves.Place(curve, points[outside])} is outside the model's domain, " +
                Invariant($"{grid[0]} to {grid[^1]}. Drop such times, or fit on a domain that holds them."));
        }
        var values = observed.Select(limit => Array.ConvertAll(points, j => limit[curve, j]));
        bool isOnGrid = times.All(time => Math.Abs(grid[Gaps.Nearest(grid, time)] - time) <= trained.Basis.Slack);
        if (!isOnGrid && SmootherAt(times) is { } own)
        {
            return values.Select(limit => Arrays.Create(1, times.Length, (_, j) => limit[j]).Times(own.Projection));
        }
        int missing = isOnGrid ? Math.Max(0, grid.Length - times.Length) : grid.Length;
        gaps += missing;
        if (missing > 0)
        {
            Filled.Add(curve);
        }
        var filled = values.Zip(variable.Means, (limit, mean) =>
        {
            double[] departures = [.. limit.Select((value, j) => value - Gaps.Interpolate(grid, mean, times[j]))];
            return Arrays.Create(1, grid.Length, (_, j) => mean[j] + Gaps.Interpolate(times, departures, grid[j]));
        });
        filled.Order();
        return OnGrid(filled);
    }

    private Smoother? SmootherAt(double[] times)
    {
        if (!times.AsSpan().SequenceEqual(lastTimes))
        {
            var own = new Smoother(trained.Basis, times);
            double leverage = trained.Values.Times(own.Inverse).RowDots(trained.Values).Max();
            (lastTimes, lastSmoother) = (times, own.IsSound && leverage <= LargestLeverage ? own : null);
        }
        return lastSmoother;
    }
}
