using IntervalFda.Tables.Columns;

namespace IntervalFda.Tables.Forms;

/// <summary>A variable's two limits at each of the points, with NaN for a gap.</summary>
/// <param name="name">The name of the first variable that has them.</param>
/// <param name="points">The points.</param>
/// <param name="isPlain">Whether they are plain numbers, which are their own two limits.</param>
/// <param name="place">Names the cell of a point's lower (0) or upper (1) limit.</param>
internal sealed class Readings(string name, Points points, bool isPlain, Func<int, int, string> place)
{
    private readonly List<(int Point, double Lower, double Upper)> cleared = [];

    public string Name => name;

    public Points Points => points;

    public bool IsPlain => isPlain;

    /// <summary>Whether they only accompany curves to predict, so that nothing in them is an error.</summary>
    public bool IsOptional { get; init; }

    /// <summary>What was read. Until the cleaning, the limits may be a centre and a range.</summary>
    public VariableForm Form { get; init; }

    /// <summary>For a factor, the levels that its values number.</summary>
    public LabelSet? Levels { get => Form == VariableForm.Factor ? field ??= new() : null; private init; }

    /// <summary>A matrix's header, where it holds names rather than times.</summary>
    public string[]? Labels { get; init; }

    /// <summary>The least and the greatest value, by which a code is known among a few new values.</summary>
    public (double Least, double Most)? Range { get; set; }

    public Chunks<double> Lower { get; } = new();

    public Chunks<double> Upper => field ??= isPlain ? Lower : new();

    public string Place(int point, int side) => place(point, side);

    /// <summary>The text of a factor's value; null for a gap.</summary>
    public string? Level(double value) => double.IsNaN(value) ? null : Levels!.All[(int)value][0];

    /// <summary>Makes a gap of a point.</summary>
    public void Clear(int point)
    {
        cleared.Add((point, Lower[point], Upper[point]));
        Lower[point] = Upper[point] = double.NaN;
    }

    /// <summary>A copy with the values of some curves alone, those that were cleared included.</summary>
    public Readings Of(Predicate<int> isKept, bool isOptional)
    {
        var copy = new Readings(name, points, isPlain, place)
        {
            IsOptional = isOptional,
            Form = Form,
            Levels = Levels,
            Labels = Labels,
        };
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
