using IntervalFda.Curves;
using IntervalFda.Numerics;
using MathNet.Numerics.Statistics;
using static System.FormattableString;

namespace IntervalFda.Designs;

/// <summary>
/// Finds the training curves that are in another unit. Such a curve is far larger or smaller than its peers, with no
/// curve in between, and nothing else in the data accounts for that. See docs/methods.md.
/// </summary>
/// <remarks>A curve's excess is the logarithm of its size over the median size of its peers.</remarks>
internal sealed class UnitSlips
{
    private const int FewestCurves = 8, FewestPeers = 3, Neighbours = 11;

    /// <summary>More curves than this that stand out alike may be of a kind, such as holidays.</summary>
    private const int Few = 2;

    /// <summary>The gap to the ordinary curves must be this many times their own largest excess.</summary>
    private const double Spreads = 3;

    /// <summary>How far from a power of ten, in such powers, many curves may lie and still be a slip.</summary>
    private const double Roundness = 0.1;

    private static readonly double Narrow = Math.Log(5), Wide = Math.Log(30), Drowning = Math.Log(100);

    private readonly IntervalData data;
    private readonly IntervalCurves[] variables;

    /// <summary>The curves of each series or group, from the earliest to the latest.</summary>
    private readonly int[][] peers;

    private UnitSlips(IntervalData data)
    {
        this.data = data;
        var others = data.Predictors.Append(data.Previous).OfType<IntervalCurves>();
        variables = [data.Response, .. others.Where(x => x.Levels is null && x.Count == data.Response.Count)];
        var order = data.Response.TimeOrder();
        int[][] sets = Array.FindAll(data.Response.Peers().Members, set => set.Length >= FewestPeers);
        bool holdMost = 2 * sets.Sum(set => set.Length) > order.Count;
        sets = holdMost ? sets : [Arrays.Indices(order.Count)];
        peers = Array.ConvertAll(sets, set => set.OrderBy(curve => order[curve]).ToArray());
    }

    /// <summary>The curves to leave out, ascending. Each is named in a warning.</summary>
    public static int[] Find(IntervalData data, Action<string> warn)
    {
        var found = new SortedSet<int>();
        foreach (var (variable, curves, excess) in new UnitSlips(data).All())
        {
            int[] fresh = [.. curves.Order().Where(found.Add)];
            if (fresh.Length > 0)
            {
                warn(DiagnosticCode.OtherUnit.Tag() +
                    $"Left out {Phrases.Count(fresh.Length, data.Response.IsScalar ? "observation" : "curve")} " +
                    $"({data.Response.List(fresh)}), where '{variable.Name}' is up to " +
                    Invariant($"{Math.Exp(Math.Abs(excess)):N0} times too {(excess > 0 ? "large" : "small")}. ") +
                    $"Correct its unit, or say that the values are right ({Opt.AnyScale}).");
            }
        }
        return [.. found];
    }

    private IEnumerable<Slip> All()
    {
        double[][] logSizes = Array.ConvertAll(variables, LogSizes);
        // Rain is often 0, and then neither a tiny curve nor one far above its neighbours is odd.
        bool[] areOftenZero = Array.ConvertAll(logSizes, sizes => 10 * sizes.Count(double.IsNaN) > sizes.Length);
        // A whole series shows a long run in another unit, and neighbours show one curve on a trend.
        int[] windows = data.Response.IsDated() ? [int.MaxValue, Neighbours] : [int.MaxValue];
        return
            from window in windows
            let excesses = Array.ConvertAll(logSizes, sizes => Excesses(sizes, window))
            from v in Arrays.Indices(variables.Length)
            from side in new[] { 1, -1 }
            where !areOftenZero[v] || (side > 0 && window > Neighbours)
            where Array.Exists(excesses[v], excess => side * excess >= Narrow)
            let outliers = Outliers.Of(excesses[v], side) ?? (window > Neighbours ? Many(excesses[v], side) : null)
            where outliers is not null && !AreOfAKind(outliers.Curves) && IsSlip(outliers, v, excesses)
            select new Slip(variables[v], outliers.Curves, excesses[v][outliers.Curves[0]]);
    }

    /// <summary>
    /// Up to half of the curves. So many may well be of a kind, as weekends or factories are. So they must be a round
    /// hundred or thousand times off, and neither the day of the week nor a factor or scalar may set them apart.
    /// </summary>
    private Outliers? Many(double[] excesses, int side)
    {
        if (Outliers.Round(excesses, side) is not { } outliers)
        {
            return null;
        }
        var (curves, days) = (outliers.Curves, data.Response.Days());
        int[] rest = [.. Arrays.Indices(excesses.Length).Except(curves)];
        bool SetsApart(Func<int, double> label) =>
            curves.GroupBy(label).Sum(some => Math.Min(some.Count(), rest.Count(i => label(i) == some.Key))) * 4 <
            curves.Length;
        bool Orders(IntervalCurves x) =>
            curves.Min(i => x.Upper[i, 0]) > rest.Max(i => x.Upper[i, 0]) ||
            curves.Max(i => x.Upper[i, 0]) < rest.Min(i => x.Upper[i, 0]);
        bool areOfAKind = (days is not null && SetsApart(i => days[i] % 7)) || data.Predictors.Any(x =>
            x.Levels is not null ? SetsApart(i => x.Upper[i, 0]) : x is { IsScalar: true, Lag: null } && Orders(x));
        return areOfAKind ? null : outliers;
    }

    /// <summary>NaN for a curve that is 0, or a trace that stands for 0.</summary>
    private static double[] LogSizes(IntervalCurves variable)
    {
        double[] sizes = variable.MeanSizes();
        double trace = 1e-12 * sizes.Where(size => size > 0).Percentile(80);
        return Array.ConvertAll(sizes, size => size > trace ? Math.Log(size) : double.NaN);
    }

    /// <summary>Over the nearest so many peers. It is NaN for a curve that is 0 or has too few peers.</summary>
    private double[] Excesses(double[] logSizes, int window)
    {
        double[] excesses = Array.ConvertAll(logSizes, _ => double.NaN);
        foreach (int[] set in peers)
        {
            int[] curves = Array.FindAll(set, curve => !double.IsNaN(logSizes[curve]));
            double[] sizes = Array.ConvertAll(curves, curve => logSizes[curve]);
            int length = Math.Min(window, sizes.Length), start = -1;
            double median = double.NaN;
            for (int n = 0; n < sizes.Length; n++)
            {
                int first = Math.Clamp(n - length / 2, 0, sizes.Length - length);
                if (first != start)
                {
                    (start, median) = (first, ArrayStatistics.MedianInplace(sizes[first..(first + length)]));
                }
                excesses[curves[n]] = sizes[n] - median;
            }
        }
        return excesses;
    }

    private bool IsSlip(Outliers outliers, int variable, double[][] excesses)
    {
        bool areFew = outliers.Curves.Length <= Few, isWide = outliers.Gap >= Wide;
        if (areFew && isWide)
        {
            return true;
        }
        bool isCrash = outliers.Side < 0 && data.Response.IsDated() &&
            Array.Exists(peers, set => outliers.Curves.Contains(set[^1]));
        bool isSuspect = isWide || (areFew && !variables[variable].IsScalar && !isCrash);
        // A large predictor accounts for a large response, and the other way round.
        var others = Arrays.Indices(variables.Length)
            .Where(v => (v == 0) != (variable == 0) && !variables[v].IsPastOf(data.Response.Name));
        return isSuspect && !others.Any(v => outliers.AreExtremeIn(excesses[v]));
    }

    /// <summary>Whether the curves share a level or a number that no other curve has, as a holiday's flag.</summary>
    private bool AreOfAKind(int[] curves) => curves.Length > 1 && data.Predictors.Any(x =>
    {
        double value = x.Upper[curves[0], 0];
        return x.IsScalar && Arrays.Indices(x.Count).Where(i => x.Upper[i, 0] == value).SequenceEqual(curves.Order());
    });

    private sealed record Slip(IntervalCurves Variable, int[] Curves, double Excess);

    /// <summary>Curves that a gap parts from the rest.</summary>
    /// <param name="Curves">From the furthest out.</param>
    /// <param name="Side">1 if they are the largest, and −1 if the smallest.</param>
    /// <param name="Gap">The difference in excess between the last of them and the next curve.</param>
    private sealed record Outliers(int[] Curves, int Side, double Gap)
    {
        /// <summary>At most a tenth of the curves.</summary>
        public static Outliers? Of(double[] excesses, int side)
        {
            int[] ranked = Ranked(excesses, side);
            int most = ranked.Length < FewestCurves ? 0 : Math.Max(1, ranked.Length / 10);
            for (int count = most; count > 0; count--)
            {
                double spread = side * excesses[ranked[count]], gap = side * excesses[ranked[count - 1]] - spread;
                // However widely the others vary, so large a curve would decide the fit alone.
                if (gap >= Math.Max(Narrow, Spreads * spread) || (side > 0 && gap >= Drowning))
                {
                    return new(ranked[..count], side, gap);
                }
            }
            return null;
        }

        /// <summary>Those beyond the widest gap, if it is wide and they are a power of ten from the rest.</summary>
        public static Outliers? Round(double[] excesses, int side)
        {
            int[] ranked = Ranked(excesses, side);
            double[] sorted = Array.ConvertAll(ranked, curve => side * excesses[curve]);
            // Of two halves, the larger curves go.
            int most = ranked.Length < FewestCurves ? 0 : (ranked.Length - (side > 0 ? 0 : 1)) / 2;
            var (gap, count) = Enumerable.Range(1, most).Select(n => (sorted[n - 1] - sorted[n], n))
                .DefaultIfEmpty().Max();
            double powers = (sorted[..count].Median() - sorted[count..].Median()) / Math.Log(10);
            bool isRound = Math.Abs(powers - Math.Round(powers)) <= Roundness;
            return count > Few && gap >= Wide && isRound ? new(ranked[..count], side, gap) : null;
        }

        /// <summary>Whether they are the furthest out in another variable too, and by a third as much.</summary>
        public bool AreExtremeIn(double[] excesses) =>
            Ranked(excesses, Side).Take(Curves.Length).ToHashSet().SetEquals(Curves) &&
            Array.TrueForAll(Curves, curve => Side * excesses[curve] >= Gap / 3);

        private static int[] Ranked(double[] excesses, int side) => [.. Arrays.Indices(excesses.Length)
            .Where(curve => !double.IsNaN(excesses[curve])).OrderByDescending(curve => side * excesses[curve])];
    }
}
