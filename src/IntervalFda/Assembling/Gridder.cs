using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Assembling;

/// <summary>
/// Puts a variable's curves on one grid. That is all of their times where they mostly share them. Where each has its
/// own, such a grid would grow with the square of the data, so they are interpolated to a coarser one.
/// </summary>
internal sealed class Gridder
{
    private const int FewestPoints = 25;

    /// <summary>New curves keep their own times while the gaps that this makes are a small burden.</summary>
    private const double SpareCells = 4e6;

    /// <summary>The share of the domain by which a time may pass its end, as in a basis.</summary>
    private const double Rounding = 1e-9;

    private readonly PointCounts variable;
    private readonly Chunks<double> times, lower, upper;

    /// <summary>The few curves that are interpolated to the grid of the others.</summary>
    private readonly HashSet<int> odd = [];

    /// <param name="variable">The variable.</param>
    /// <param name="curves">The curves whose times count.</param>
    /// <param name="keys">Names them.</param>
    /// <param name="log">Takes the warning.</param>
    public Gridder(PointCounts variable, int[] curves, CurveKeys keys, ReadLog log)
    {
        this.variable = variable;
        var values = variable.Observations;
        (times, lower, upper) = (values.Points.Times, values.Lower, values.Upper);
        if (variable.IsScalar)
        {
            Grid = [0];
            return;
        }
        curves = Array.FindAll(curves, variable.Has);
        double[] all = AllTimes(curves);
        (Grid, Interpolates, IsShared) = variable.Trained is { } trained
            ? ChooseForNew(curves, all, trained)
            : ChooseForTraining(curves, all, log);
        if (IsShared)
        {
            odd = [.. OddCurves.Off(variable, curves, Grid)];
            log.Warn($"'{variable.Name}' keeps the {Grid.Length} times that its curves share, " +
                $"{Phrases.Number(Grid[0])} to {Phrases.Number(Grid[^1])}. {Phrases.Count(odd.Count, "curve")} with " +
                $"other times lost those outside, and had the rest interpolated: " +
                $"{Phrases.List(odd.Select(keys.Name))}.");
        }
    }

    public PointCounts Variable => variable;

    public double[] Grid { get; }

    /// <summary>Whether every curve is interpolated.</summary>
    public bool Interpolates { get; }

    /// <summary>Whether a few odd curves are, so that the others keep their grid.</summary>
    public bool IsShared { get; }

    /// <summary>A row for each of the curves; all gaps for one that has too few points, or is −1.</summary>
    public Limits<double[,]> Lay(int[] curves)
    {
        Capacity.Require(2.0 * curves.Length * Grid.Length, $"'{variable.Name}'",
            $"Use fewer curves, or fewer times ({Opt.ToAggregate}).");
        var limits = Limits.Of(_ => new double[curves.Length, Grid.Length]);
        for (int i = 0; i < curves.Length; i++)
        {
            Span<double> low = limits.Lower.Row(i), high = limits.Upper.Row(i);
            low.Fill(double.NaN);
            high.Fill(double.NaN);
            var points = variable.Has(curves[i]) ? variable.Observations.Points.Of(curves[i]) : default;
            if (variable is { Trained: { HasSharedGrid: false } trained, Observations.IsOptional: false })
            {
                RefuseOutside(points, trained.Grid);
            }
            if (Interpolates || odd.Contains(curves[i]))
            {
                Interpolate(points, low, high);
            }
            else
            {
                Copy(points, low, high);
            }
        }
        return limits;
    }

    private bool IsRagged(double[] grid) => grid.Length > Math.Max(FewestPoints, 4 * variable.Median());

    private (double[] Grid, bool Interpolates, bool IsShared) ChooseForTraining(int[] curves, double[] all, ReadLog log)
    {
        if (OddCurves.SharedGrid(variable, curves, all) is { } shared && !IsRagged(shared))
        {
            return (shared, false, true);
        }
        if (!IsRagged(all))
        {
            return (all, false, false);
        }
        int size = Math.Max(FewestPoints, 2 * variable.Median());
        log.Warn($"The curves of '{variable.Name}' have times of their own, {all.Length} in all. Each was " +
            $"interpolated to the nearest of {size} common times, and has gaps at the others.");
        double[] common = Array.ConvertAll(Arrays.Indices(size), j => all[(long)j * (all.Length - 1) / (size - 1)]);
        return (common, true, false);
    }

    private (double[] Grid, bool Interpolates, bool IsShared) ChooseForNew(
        int[] curves, double[] all, VariableRecipe trained)
    {
        if (trained.IsInterpolated || Array.TrueForAll(all, time => Array.BinarySearch(trained.Grid, time) >= 0))
        {
            return (trained.Grid, trained.IsInterpolated, false);
        }
        if (variable.Observations.IsOptional)
        {
            return (trained.Grid, true, false);
        }
        if (trained.HasSharedGrid || OddCurves.AreFewAndDense(variable, curves, trained.Grid))
        {
            return (trained.Grid, false, true);
        }
        bool isBurden = IsRagged(all) && (double)all.Length * curves.Length > SpareCells;
        return (isBurden ? trained.Grid : all, isBurden, false);
    }

    private double[] AllTimes(int[] curves)
    {
        var all = new HashSet<double>();
        var last = new List<double>();
        foreach (int curve in curves)
        {
            // Most curves repeat the times of the one before, which saves looking them up.
            int seen = 0;
            foreach (int point in variable.Observations.Points.Of(curve))
            {
                if (seen == last.Count)
                {
                    last.Add(double.NaN);
                }
                if (times[point] != last[seen] && !double.IsNaN(lower[point]))
                {
                    all.Add(last[seen] = times[point]);
                }
                seen++;
            }
        }
        double[] grid = [.. all];
        Array.Sort(grid);
        return grid;
    }

    private void Copy(ReadOnlySpan<int> points, Span<double> low, Span<double> high)
    {
        int j = 0;
        foreach (int point in points)
        {
            if (!double.IsNaN(lower[point]))
            {
                while (!variable.IsScalar && Grid[j] < times[point])
                {
                    j++;
                }
                (low[j], high[j]) = (lower[point], upper[point]);
            }
        }
    }

    /// <summary>Only the grid's times nearest to an observation get a value, so that gaps stay gaps.</summary>
    private void Interpolate(ReadOnlySpan<int> points, Span<double> low, Span<double> high)
    {
        int[] observed = Array.FindAll(points.ToArray(), point => !double.IsNaN(lower[point]));
        double[] own = Array.ConvertAll(observed, point => times[point]);
        double[] lows = Array.ConvertAll(observed, point => lower[point]);
        double[] highs = Array.ConvertAll(observed, point => upper[point]);
        foreach (int point in observed)
        {
            if (IsInside(times[point]))
            {
                int j = Gaps.Nearest(Grid, times[point]);
                low[j] = Gaps.Interpolate(own, lows, Grid[j]);
                high[j] = Math.Max(low[j], Gaps.Interpolate(own, highs, Grid[j]));
            }
        }
    }

    private void RefuseOutside(ReadOnlySpan<int> points, double[] domain)
    {
        foreach (int point in points)
        {
            if (!IsInside(times[point]) && !double.IsNaN(lower[point]))
            {
                throw new IntervalFdaException(
                    $"{variable.Observations.Place(point, 0)}: time {Phrases.Number(times[point])} " +
                    $"is outside the model's domain, {Phrases.Number(domain[0])} to {Phrases.Number(domain[^1])}. " +
                    "Drop such times, or fit on a domain that holds them.");
            }
        }
    }

    private bool IsInside(double time)
    {
        if ((IsShared ? Grid : variable.Trained?.Grid) is not [var start, .., var end])
        {
            return true;
        }
        // Where curves have their own times, the first and last are chance, and a new curve may pass them a little.
        double slack = (end - start) * (variable.Trained?.IsInterpolated == true ? 1.0 / FewestPoints : Rounding);
        return time >= start - slack && time <= end + slack;
    }
}
