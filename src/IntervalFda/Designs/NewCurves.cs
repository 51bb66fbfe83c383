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

    private double[] lastTimes = [];
    private Smoother? lastSmoother;

    private Smoother Trained => variable.Smoother;

    public Limits<Matrix> Block(IntervalCurves curves, Action<string> warn)
    {
        var observed = Observe(curves);
        if (variable.Levels is not null)
        {
            var indicators = Factors.Indicators(variable, curves, warn);
            return indicators.Select(limit => limit.Times(Trained.Projection).Times(variable.ToBlock));
        }
        long gaps = 0;
        Limits<Matrix> coefficients;
        if (curves.Times.AsSpan().SequenceEqual(Trained.Grid))
        {
            gaps = Gaps.Count(observed.Lower);
            coefficients = OnGrid(observed);
        }
        else
        {
            coefficients = Limits.Of(_ => Matrices.Zero(curves.Count, Trained.Basis.Size));
            for (int i = 0; i < curves.Count; i++)
            {
                var (lower, upper) = OneCurve(curves, observed, i, ref gaps);
                coefficients.Lower.SetSubMatrix(i, 0, lower);
                coefficients.Upper.SetSubMatrix(i, 0, upper);
            }
        }
        long points = (long)curves.Count * Trained.Grid.Length;
        Smoothed.WarnOfGaps("predictor", variable.Name, gaps, points, areKept: false, warn);
        return coefficients.Select(limit => limit.Times(variable.ToBlock));
    }

    /// <summary>On the model's scale and grid, unsmoothed and with their gaps. Other times are interpolated.</summary>
    public Limits<double[,]> Unsmoothed(IntervalCurves curves)
    {
        var observed = Observe(curves);
        if (curves.Times.SequenceEqual(variable.Grid))
        {
            return observed;
        }
        double[] grid = Trained.Grid;
        double slack = Trained.Basis.Slack;
        var result = Limits.Of(_ => Arrays.Create(curves.Count, grid.Length, (_, _) => double.NaN));
        for (int i = 0; i < curves.Count; i++)
        {
            var (times, values, isOnGrid) = PointsOf(curves, observed, i);
            bool IsKnown(double time) => isOnGrid
                ? Math.Abs(times[Gaps.Nearest(times, time)] - time) <= slack
                : time >= times[0] - slack && time <= times[^1] + slack;
            foreach (int j in Arrays.Indices(grid.Length).Where(j => IsKnown(grid[j])))
            {
                result.Lower[i, j] = Gaps.Interpolate(times, values.Lower, grid[j]);
                result.Upper[i, j] = Gaps.Interpolate(times, values.Upper, grid[j]);
            }
        }
        return result;
    }

    private static string Kind(bool isScalar, bool isFactor) => (isScalar, isFactor) switch
    {
        (_, true) => "a factor",
        (true, _) => "a scalar",
        _ => "a curve",
    };

    private Limits<double[,]> Observe(IntervalCurves curves)
    {
        string fitted = Kind(variable.IsScalar, variable.Levels is not null);
        string given = Kind(curves.IsScalar, curves.Levels is not null);
        return given == fitted ? Smoothed.Observe(curves, variable.IsLog) : throw new IntervalFdaException(
            $"'{variable.Name}' is {fitted} in the model but {given} here. Give it as it was fitted.");
    }

    /// <summary>The observed points of one curve, and whether all of them are points of the model's grid.</summary>
    private (double[] Times, Limits<double[]> Values, bool IsOnGrid) PointsOf(
        IntervalCurves curves, Limits<double[,]> observed, int curve)
    {
        double[] grid = Trained.Grid;
        int[] points = Array.FindAll(Arrays.Indices(curves.Times.Length), j => !double.IsNaN(observed.Lower[curve, j]));
        double[] times = Array.ConvertAll(points, j => curves.Times[j]);
        int outside = Array.FindIndex(times, time => !Trained.Basis.Covers(time));
        if (outside >= 0)
        {
            throw new IntervalFdaException(
                $"{curves.Place(curve, points[outside])} is outside the model's domain, " +
                Invariant($"{grid[0]} to {grid[^1]}. Drop such times, or fit on a domain that holds them."));
        }
        bool isOnGrid = times.All(time => Math.Abs(grid[Gaps.Nearest(grid, time)] - time) <= Trained.Basis.Slack);
        return (times, observed.Select(limit => Array.ConvertAll(points, j => limit[curve, j])), isOnGrid);
    }

    private Limits<Matrix> OnGrid(Limits<double[,]> curves) =>
        Gaps.Fill(curves, Trained.Grid, variable.Means).Select(limit => limit.Times(Trained.Projection));

    private Limits<Matrix> OneCurve(IntervalCurves curves, Limits<double[,]> observed, int curve, ref long gaps)
    {
        double[] grid = Trained.Grid;
        var (times, values, isOnGrid) = PointsOf(curves, observed, curve);
        if (!isOnGrid && SmootherAt(times) is { } own)
        {
            return values.Select(limit => Arrays.Create(1, times.Length, (_, j) => limit[j]).Times(own.Projection));
        }
        int missing = isOnGrid ? Math.Max(0, grid.Length - times.Length) : grid.Length;
        gaps += missing;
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
            var own = new Smoother(Trained.Basis, times);
            double leverage = Trained.Values.Times(own.Inverse).RowDots(Trained.Values).Max();
            (lastTimes, lastSmoother) = (times, own.IsSound && leverage <= LargestLeverage ? own : null);
        }
        return lastSmoother;
    }
}
