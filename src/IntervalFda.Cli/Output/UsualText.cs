namespace IntervalFda.Cli;

/// <summary>What is usual for a series, and each predictor's effect, in a sentence each.</summary>
/// <param name="response">What the series measures.</param>
/// <param name="unit">Its unit; may be empty.</param>
/// <param name="curves">Those of the series.</param>
internal sealed class UsualText(string response, string unit, IReadOnlyList<UsualCurve> curves)
{
    /// <summary>A swing under this share of the largest one is not worth a number.</summary>
    private const double Slight = 0.02;

    /// <summary>Weekends that stay within this share of it from weekdays are not told apart.</summary>
    private const double Alike = 0.05;

    private readonly double largestSwing = curves.Select(Swing).DefaultIfEmpty().Max();

    /// <summary>Those that are worth telling.</summary>
    public IReadOnlyList<UsualCurve> Curves =>
        curves is [{ Kind: UsualKind.Day } weekdays, { Kind: UsualKind.Day } weekends, ..] &&
        weekdays.Points.Zip(weekends.Points, (a, b) => Math.Abs(Middle(a) - Middle(b))).Max() <= Alike * largestSwing
            ? [weekdays with { Name = "most days" }, .. curves.Skip(2)]
            : curves;

    public IEnumerable<string> Sentences => Curves.Select(Sentence);

    public string Sentence(UsualCurve curve)
    {
        var (high, low) = (curve.Points.MaxBy(Middle), curve.Points.MinBy(Middle));
        double swing = Swing(curve);
        string Value(UsualPoint point) => Amount(point.Lower, swing) == Amount(point.Upper, swing)
            ? Amount(point.Upper, swing)
            : $"{Shown.Rounded(point.Lower, swing / 10)} to {Amount(point.Upper, swing)}";
        string Extremes(string when, string at) =>
            $"{when}, {response} is highest {at} {high.Label} (about {Value(high)}) " +
            $"and lowest {at} {low.Label} (about {Value(low)}).";
        bool isSlight = swing <= Math.Max(Slight * largestSwing, 1e-4 * Math.Abs(Middle(high)));
        return (curve.Kind, isSlight) switch
        {
            (UsualKind.Day, true) => $"On {curve.Name}, {response} is much the same all day.",
            (UsualKind.Week or UsualKind.Year, true) => $"Through the {curve.Name}, {response} is much the same.",
            (_, true) => $"With all else equal, {curve.Name} makes little difference to {response}.",
            (UsualKind.Day, _) => Extremes($"On {curve.Name}", "at"),
            (UsualKind.Week, _) => Extremes("Through the week", "on"),
            (UsualKind.Year, _) => Extremes("Through the year", "in"),
            _ => Effect(curve, high, low),
        };
    }

    private static double Middle(UsualPoint point) => (point.Lower + point.Upper) / 2;

    private static double Swing(UsualCurve curve) => curve.Points.Max(Middle) - curve.Points.Min(Middle);

    /// <summary>An effect that turns is told from its turn to each end.</summary>
    private string Effect(UsualCurve curve, UsualPoint high, UsualPoint low)
    {
        var (first, last, swing) = (curve.Points[0], curve.Points[^1], Swing(curve));
        string Level(UsualPoint point) => curve.Kind == UsualKind.Number
            ? Shown.Rounded(point.At, (last.At - first.At) / 10)
            : point.Label;
        bool Turns(UsualPoint at) => curve.Kind == UsualKind.Number &&
            Math.Min(Math.Abs(Middle(first) - Middle(at)), Math.Abs(Middle(last) - Middle(at))) > swing / 10;
        string Gap(UsualPoint point, UsualPoint from) => Amount(Math.Abs(Middle(point) - Middle(from)), swing);
        string FromTurn(UsualPoint turn, string extreme, string side) =>
            $"With all else equal, {response} is {extreme} when {curve.Name} is {Level(turn)}. It is about " +
            $"{Gap(first, turn)} {side} at {Level(first)}, and {Gap(last, turn)} {side} at {Level(last)}.";
        if (Turns(low) || Turns(high))
        {
            return Turns(low) ? FromTurn(low, "lowest", "higher") : FromTurn(high, "highest", "lower");
        }
        var (later, earlier, way) = high.At > low.At ? (high, low, "higher") : (low, high, "lower");
        return $"With all else equal, {response} is about {Gap(high, low)} {way} when {curve.Name} is {Level(later)} " +
            $"than when it is {Level(earlier)}.";
    }

    private string Amount(double value, double swing) => $"{Shown.Rounded(value, swing / 10)} {unit}".TrimEnd();
}
