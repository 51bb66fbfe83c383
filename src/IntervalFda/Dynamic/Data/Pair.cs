using IntervalFda.Files;

namespace IntervalFda.Dynamic.Data;

/// <summary>An interval's lower and upper limit, or its centre and half-range.</summary>
internal readonly record struct Pair(double First, double Second)
{
    public static Pair Missing => new(double.NaN, double.NaN);

    public bool IsMissing => double.IsNaN(First);

    public double Largest => Math.Max(Math.Abs(First), Math.Abs(Second));

    public double Sum => First + Second;

    public double this[int index] => index == 0 ? First : Second;

    public static Pair operator +(Pair a, Pair b) => new(a.First + b.First, a.Second + b.Second);

    public static Pair operator -(Pair a, Pair b) => new(a.First - b.First, a.Second - b.Second);

    public static Pair operator *(Pair a, Pair b) => new(a.First * b.First, a.Second * b.Second);

    public static Pair operator *(Pair a, double factor) => new(a.First * factor, a.Second * factor);

    public static Pair operator /(Pair a, double divisor) => new(a.First / divisor, a.Second / divisor);

    public static Pair MeanOf(IEnumerable<Pair> pairs)
    {
        var mean = new RunningMean();
        foreach (var pair in pairs)
        {
            mean.Add(pair, rate: 0);
        }
        return mean.Value;
    }

    public static Pair Read(FieldReader file)
    {
        double[] values = file.Numbers(2, hasGaps: true);
        return new(values[0], values[1]);
    }

    public Pair ToLimits() => new(First - Second, First + Second);

    public Pair ToParts() => new((First + Second) / 2, (Second - First) / 2);

    public Pair Abs() => new(Math.Abs(First), Math.Abs(Second));

    public Pair Select(Func<double, double> map) => new(map(First), map(Second));

    public void Write(FieldWriter file) => file.Numbers([First, Second]);
}
