using IntervalFda.Curves;
using static IntervalFda.IntervalPart;

namespace IntervalFda.Estimators.Linear;

/// <summary>One part of the response, regressed on one or two parts of every predictor.</summary>
internal sealed record Equation(IntervalPart Response, IntervalPart[] Inputs);

/// <summary>All that sets the methods apart: what they regress on what, and how the results make limits.</summary>
internal static class Methods
{
    private static readonly Equation[] Centres = [new(Centre, [Centre])];
    private static readonly Equation[] EachLimit = [new(Lower, [Lower]), new(Upper, [Upper])];
    private static readonly Equation[] Separate = [Centres[0], new(HalfRange, [HalfRange])];
    private static readonly Equation[] Joint = [new(Centre, [Centre, HalfRange]), new(HalfRange, [Centre, HalfRange])];

    public static Equation[] Equations(this Method method) => method switch
    {
        Method.Cm or Method.Mcm => Centres,
        Method.Flm => EachLimit,
        Method.Bcrm => Joint,
        _ => Separate,
    };

    /// <summary>Whether one set of slopes serves both limits.</summary>
    public static bool SharesSlopes(this Method method) => method is Method.Cm or Method.Mcm;

    /// <summary>Whether one intercept does too, as in the classical CM and MCM for scalar intervals.</summary>
    public static bool SharesIntercept(this Method method, IEnumerable<ModelVariable> variables) =>
        method.SharesSlopes() && variables.All(variable => variable.IsScalar);

    /// <summary>Each limit's departure from its mean, given what equation e makes of its centred inputs.</summary>
    public static Limits<Matrix> Effects(this Method method, Limits<Matrix> centred, Func<int, Matrix, Matrix> effect)
    {
        if (method.SharesSlopes())
        {
            return centred.Select(limit => effect(0, limit));
        }
        var (first, second) = Limits.Of(e => effect(e, centred.Parts(method.Equations()[e].Inputs)));
        return method == Method.Flm ? new(first, second) : new(first - second, first + second);
    }
}
