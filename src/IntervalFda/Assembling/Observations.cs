namespace IntervalFda.Assembling;

/// <summary>A variable's two limits at each of the points, with NaN for a gap.</summary>
/// <param name="name">The name of the first variable that has them.</param>
/// <param name="points">The points.</param>
/// <param name="isPlain">Whether they are plain numbers, which are their own two limits.</param>
/// <param name="place">Says in a message where a point's lower (0) or upper (1) limit came from.</param>
internal class Observations(string name, Points points, bool isPlain, Func<int, int, string> place)
{
    private readonly List<(int Point, double Lower, double Upper)> cleared = [];

    public string Name => name;

    public Points Points => points;

    public bool IsPlain => isPlain;

    /// <summary>Whether they only accompany curves to predict, so that nothing in them is an error.</summary>
    public bool IsOptional { get; init; }

    /// <summary>For a factor, gives the level that a value numbers.</summary>
    public Func<int, string>? LevelName { get; init; }

    public bool IsFactor => LevelName is not null;

    public Chunks<double> Lower { get; } = new();

    public Chunks<double> Upper => field ??= isPlain ? Lower : new();

    public string Place(int point, int side) => place(point, side);

    /// <summary>The text of a factor's value; null for a gap.</summary>
    public string? Level(double value) => double.IsNaN(value) ? null : LevelName!((int)value);

    /// <summary>Makes a gap of a point.</summary>
    public void Clear(int point)
    {
        cleared.Add((point, Lower[point], Upper[point]));
        Lower[point] = Upper[point] = double.NaN;
    }

    /// <summary>A copy with the values of some curves alone, those that were cleared included.</summary>
    public Observations Of(Predicate<int> isKept, bool isOptional)
    {
        var copy = new Observations(name, points, isPlain, place) { IsOptional = isOptional, LevelName = LevelName };
        bool Keeps(int point) => points.CurveOf(point) is not Points.NoCurve and int curve && isKept(curve);
        for (int point = 0; point < Lower.Count; point++)
        {
            var (lower, upper) = Keeps(point) ? (Lower[point], Upper[point]) : (double.NaN, double.NaN);
            copy.Add(lower, upper);
        }
        foreach (var (point, lower, upper) in cleared.Where(value => Keeps(value.Point) && !double.IsNaN(value.Lower)))
        {
            (copy.Lower[point], copy.Upper[point]) = (lower, upper);
        }
        return copy;
    }

    public void Add(double lower, double upper)
    {
        Lower.Add(lower);
        if (!isPlain)
        {
            Upper.Add(upper);
        }
    }
}
