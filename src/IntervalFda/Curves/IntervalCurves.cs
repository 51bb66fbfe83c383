using IntervalFda.Curves;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda;

/// <summary>
/// One variable: N curves, each a lower and an upper limit at the J points of a grid, or N scalar intervals.
/// </summary>
/// <remarks>NaN in either limit marks a gap. Gaps are filled before smoothing and left out of every error.</remarks>
public sealed class IntervalCurves
{
    /// <summary>Beyond this the squares in the normal equations overflow.</summary>
    internal const double LargestValue = 1e100;

    /// <summary>Copies N × J arrays of limits, a row a curve.</summary>
    /// <param name="name">The variable's name, used in messages and to find its options.</param>
    /// <param name="grid">The J times, finite and strictly ascending, even or not.</param>
    /// <param name="lower">The lower limits.</param>
    /// <param name="upper">The upper limits.</param>
    /// <exception cref="IntervalFdaException">
    /// The sizes differ, the grid is out of order, a value is infinite, or a lower limit is above its upper one.
    /// </exception>
    public IntervalCurves(string name, IReadOnlyList<double> grid, double[,] lower, double[,] upper)
        : this(name, [.. grid], new((double[,])lower.Clone(), (double[,])upper.Clone()), isScalar: false) =>
        Validate();

    /// <summary>Takes the arrays as they are, with no copy and no check.</summary>
    internal IntervalCurves(string name, double[] grid, Limits<double[,]> values, bool isScalar)
    {
        ArgumentNullException.ThrowIfNull(name);
        (Name, Times, Values, IsScalar) = (name, grid, values, isScalar);
    }

    /// <summary>The variable's name.</summary>
    public string Name { get; }

    /// <summary>The times of the J points; the single time 0 for a scalar variable.</summary>
    public IReadOnlyList<double> Grid => Times;

    /// <summary>The lower limits, a row a curve. This is the object's own array: do not change it.</summary>
    public double[,] Lower => Values.Lower;

    /// <summary>The upper limits, a row a curve. This is the object's own array: do not change it.</summary>
    public double[,] Upper => Values.Upper;

    /// <summary>N, the number of curves.</summary>
    public int Count => Lower.GetLength(0);

    /// <summary>Whether an observation is one interval rather than a curve.</summary>
    public bool IsScalar { get; }

    /// <summary>A name for each curve, used in messages.</summary>
    public IReadOnlyList<string>? Ids { get; init => field = OnePerCurve(value, nameof(Ids)); }

    /// <summary>
    /// For curves that follow each other, each curve's place in time; curves of one period share a number, and the
    /// next period has the next. When the response has them, cross-validation goes forward in time.
    /// </summary>
    public IReadOnlyList<int>? Periods { get; init => field = OnePerCurve(value, nameof(Periods)); }

    /// <summary>
    /// For each curve, the group that it belongs with, such as its station. When the response has them, splits, folds,
    /// tuning and the bootstrap keep a group's curves together.
    /// </summary>
    public IReadOnlyList<string>? Groups { get; init => field = OnePerCurve(value, nameof(Groups)); }

    /// <summary>For curves that were cut from several dated series, the series of each.</summary>
    public IReadOnlyList<string>? Series { get; init => field = OnePerCurve(value, nameof(Series)); }

    /// <summary>
    /// For dated curves, the first day of each observation's period. A lagged predictor has the response's dates.
    /// </summary>
    public IReadOnlyList<DateOnly>? Dates { get; init => field = OnePerCurve(value, nameof(Dates)); }

    /// <summary>For a predictor from before the response's period, whose past it is and how long before.</summary>
    public Lag? Lag { get; init; }

    /// <summary>For a factor, its levels in ordinal order. Its limits then hold indices of these.</summary>
    public IReadOnlyList<string>? Levels { get; internal init; }

    /// <summary>For a training response from a table or from series, the rows that it was made of.</summary>
    internal IRereadable? Table { get; set; }

    /// <summary>How the curves were made, unless they were given as arrays.</summary>
    internal CurveRecipe? Recipe { get; init; }

    /// <summary>The period that each curve follows, across closed days. If null, it is its own less 1.</summary>
    internal IReadOnlyList<int>? PeriodsBefore { get; init; }

    /// <summary>For scalars that are the rows of a backtest of series, the times of each.</summary>
    internal IReadOnlyList<RowStamp>? Stamps { get; init; }

    internal double[] Times { get; }

    internal Limits<double[,]> Values { get; }

    /// <summary>A scalar variable: one interval an observation. Plain numbers are their own two limits.</summary>
    /// <exception cref="IntervalFdaException">The limits are not valid intervals.</exception>
    public static IntervalCurves Scalar(string name, IReadOnlyList<double> lower, IReadOnlyList<double> upper)
    {
        var columns = new Limits<IReadOnlyList<double>>(lower, upper)
            .Select(limit => Arrays.Create(limit.Count, 1, (i, _) => limit[i]));
        return new IntervalCurves(name, [0], columns, isScalar: true).Validate();
    }

    /// <summary>A predictor of categories: one level an observation, or null for a gap.</summary>
    public static IntervalCurves Factor(string name, IReadOnlyList<string?> levels)
    {
        string[] distinct = [.. levels.OfType<string>().Distinct().Order(StringComparer.Ordinal)];
        var indices = Arrays.Create(levels.Count, 1, (i, _) =>
            levels[i] is { } level ? Array.BinarySearch(distinct, level, StringComparer.Ordinal) : double.NaN);
        return new(name, [0], new(indices, indices), isScalar: true) { Levels = distinct };
    }

    /// <summary>The curves with the given indices, in that order.</summary>
    public IntervalCurves Subset(IReadOnlyList<int> curves)
    {
        T[]? Chosen<T>(IReadOnlyList<T>? labels) => labels is null ? null : [.. curves.Select(i => labels[i])];
        return new(Name, Times, Values.Select(limit => limit.Rows(curves)), IsScalar)
        {
            Ids = Chosen(Ids),
            Periods = Chosen(Periods),
            PeriodsBefore = Chosen(PeriodsBefore),
            Recipe = Recipe,
            Groups = Chosen(Groups),
            Series = Chosen(Series),
            Dates = Chosen(Dates),
            Stamps = Chosen(Stamps),
            Lag = Lag,
            Levels = Levels,
        };
    }

    /// <summary>The same curves with other values.</summary>
    internal IntervalCurves With(double[] grid, Limits<double[,]> values) => new(Name, grid, values, IsScalar)
    {
        Ids = Ids,
        Periods = Periods,
        PeriodsBefore = PeriodsBefore,
        Recipe = Recipe,
        Groups = Groups,
        Series = Series,
        Dates = Dates,
        Stamps = Stamps,
        Lag = Lag,
    };

    /// <summary>Names a value in a message.</summary>
    internal string Place(int curve, int point) =>
        IsScalar ? Place(curve) : Invariant($"{Place(curve)}, time {Times[point]}");

    internal string Place(int curve) => Stamps is null
        ? $"'{Name}', {(IsScalar ? "observation" : "curve")} " +
            (Ids is null ? Invariant($"{curve + 1}") : $"'{Ids[curve]}'")
        : $"'{Name}'{(Series![curve] is "" ? "" : $" of {Phrases.Quote(Series[curve])}")} at " +
            Phrases.Time(Stamps[curve].Time);

    /// <summary>Names a few curves in a message.</summary>
    internal string List(IReadOnlyList<int> curves) =>
        Phrases.List([.. curves.Select(curve => Ids?[curve] ?? Invariant($"{curve + 1}"))]);

    /// <summary>Checks the arrays, and makes a gap in one limit a gap in both.</summary>
    internal IntervalCurves Validate()
    {
        int points = Times.Length;
        if (Upper.GetLength(0) != Count || Lower.GetLength(1) != points || Upper.GetLength(1) != points || points == 0)
        {
            throw new IntervalFdaException(
                $"'{Name}' has {points} times, {Count} × {Lower.GetLength(1)} lower limits and " +
                $"{Upper.GetLength(0)} × {Upper.GetLength(1)} upper limits. " +
                "Give both limits a row for each curve and a column for each time.");
        }
        for (int j = 0; j < points; j++)
        {
            if (!(Math.Abs(Times[j]) <= LargestValue) || (j > 0 && Times[j] <= Times[j - 1]))
            {
                throw new IntervalFdaException(
                    Invariant($"Point {j + 1} of the grid of '{Name}' is {Times[j]}. ") +
                    "Give finite times in strictly ascending order.");
            }
        }
        Span<double> lower = Lower.Flat(), upper = Upper.Flat();
        for (int n = 0; n < lower.Length; n++)
        {
            if (lower[n] >= -LargestValue && lower[n] <= upper[n] && upper[n] <= LargestValue)
            {
                continue;
            }
            if (Math.Abs(lower[n]) > LargestValue || Math.Abs(upper[n]) > LargestValue || lower[n] > upper[n])
            {
                throw new IntervalFdaException(
                    Invariant($"{Place(n / points, n % points)}: [{lower[n]}, {upper[n]}] ") +
                    "is no interval. Give limits within ±1e100, the lower one first, or NaN for a gap.");
            }
            lower[n] = upper[n] = double.NaN;
        }
        return this;
    }

    private IReadOnlyList<T>? OnePerCurve<T>(IReadOnlyList<T>? values, string what) =>
        values is null || values.Count == Count
            ? values
            : throw new IntervalFdaException(
                $"'{Name}' has {Count} curves but {values.Count} {what}. Give one a curve.");
}
