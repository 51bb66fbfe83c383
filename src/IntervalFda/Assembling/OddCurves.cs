namespace IntervalFda.Assembling;

/// <summary>Finds the few curves whose own times would change the grid of all the others.</summary>
internal static class OddCurves
{
    private const int FewestCurves = 5, FewestForOneRow = 20;

    /// <summary>The times that the curves share, if all others belong to a few dense curves or odd rows.</summary>
    /// <param name="variable">The variable.</param>
    /// <param name="curves">The curves that have it.</param>
    /// <param name="all">All of their times.</param>
    public static double[]? SharedGrid(PointCounts variable, int[] curves, double[] all)
    {
        if (curves.Length < FewestCurves || all.Length <= variable.Median())
        {
            return null;
        }
        int[] holders = new int[all.Length];
        foreach (int curve in curves)
        {
            Count(variable.Observations, curve, all, holders);
        }
        int few = Math.Max(1, curves.Length / 50);
        double[] shared = [.. all.Where((_, j) => holders[j] > few)];
        if (shared.Length == all.Length || shared.Length < 2)
        {
            return null;
        }
        bool isDense = 2 * all.Length >= 3 * shared.Length;
        bool isRegular = curves.Length >= FewestForOneRow &&
            Array.TrueForAll(holders, count => count == 1 || count >= 0.8 * curves.Length);
        bool areFew = Off(variable, curves, shared).Length <= Math.Max(1, curves.Length / 20);
        return (isDense || isRegular) && areFew ? shared : null;
    }

    /// <summary>Whether new curves are on a grid, but for a few that have more points than it has.</summary>
    public static bool AreFewAndDense(PointCounts variable, int[] curves, double[] grid)
    {
        int[] off = Off(variable, curves, grid);
        return off.Length <= Math.Max(1, curves.Length / 10) && curves.Length - off.Length >= 2 &&
            Array.TrueForAll(off, curve => variable.Count(curve) > grid.Length);
    }

    /// <summary>The curves that were observed at some time that the grid lacks.</summary>
    public static int[] Off(PointCounts variable, int[] curves, double[] grid) =>
        Array.FindAll(curves, curve => !Count(variable.Observations, curve, grid, holders: null));

    /// <summary>Counts a curve among the holders of its times; false if the grid lacks one.</summary>
    private static bool Count(Observations readings, int curve, double[] grid, int[]? holders)
    {
        int j = -1;
        foreach (int point in readings.Points.Of(curve))
        {
            if (double.IsNaN(readings.Lower[point]))
            {
                continue;
            }
            double time = readings.Points.Times[point];
            j = j + 1 < grid.Length && grid[j + 1] == time ? j + 1 : Array.BinarySearch(grid, time);
            if (j < 0)
            {
                return false;
            }
            if (holders is not null)
            {
                holders[j]++;
            }
        }
        return true;
    }
}
