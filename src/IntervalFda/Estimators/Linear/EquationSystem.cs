using IntervalFda.Curves;
using IntervalFda.Designs;
using static IntervalFda.IntervalPart;

namespace IntervalFda.Estimators.Linear;

/// <summary>One part of the response, regressed on one or two parts of every predictor.</summary>
internal sealed record Equation(IntervalPart Response, IntervalPart[] Inputs);

/// <summary>
/// All that sets the paper's methods apart: what they regress on what, and how the results make limits.
/// </summary>
internal sealed record EquationSystem(params Equation[] Equations)
{
    public static EquationSystem Centres { get; } = new(new Equation(Centre, [Centre]));

    public static EquationSystem EachLimit { get; } = new(new(Lower, [Lower]), new(Upper, [Upper]));

    public static EquationSystem Separate { get; } = new(new(Centre, [Centre]), new(HalfRange, [HalfRange]));

    public static EquationSystem Joint { get; } =
        new(new(Centre, [Centre, HalfRange]), new(HalfRange, [Centre, HalfRange]));

    /// <summary>Whether one set of slopes serves both limits.</summary>
    public bool SharesSlopes => Equations.Length == 1;

    /// <summary>Whether one intercept does too, as in the classical CM and MCM for scalar intervals.</summary>
    public bool SharesIntercept(bool isScalar) => SharesSlopes && isScalar;

    /// <summary>The columns of each equation.</summary>
    public int Columns(Design design) => design.Data.Z.Lower.ColumnCount * Equations[0].Inputs.Length;

    /// <summary>The rows whose means a fit passes through: each limit's own, or else the centres for both.</summary>
    public DesignRows ForPivot(Design design, DesignRows rows) =>
        SharesIntercept(design.IsScalar) ? rows.Select(limits => Limits.Of(_ => limits.Part(Centre))) : rows;

    /// <summary>Each limit's departure from its mean, given what equation e makes of its centred inputs.</summary>
    public Limits<Matrix> Effects(Limits<Matrix> centred, Func<int, Matrix, Matrix> effect)
    {
        if (SharesSlopes)
        {
            return centred.Select(limit => effect(0, limit));
        }
        Matrix first = effect(0, centred.Parts(Equations[0].Inputs));
        Matrix second = effect(1, centred.Parts(Equations[1].Inputs));
        return Equations[0].Response == Lower ? new(first, second) : new(first - second, first + second);
    }
}
