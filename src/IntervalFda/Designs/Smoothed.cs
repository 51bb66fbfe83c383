using IntervalFda.Bases;
using IntervalFda.Compute;
using IntervalFda.Curves;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Designs;

/// <summary>A training variable on its way to the design.</summary>
/// <param name="Variable">What the model remembers of it.</param>
/// <param name="Observed">On the model's scale, with its gaps.</param>
/// <param name="Complete">With the gaps filled.</param>
/// <param name="Block">Its rows of C, or of Z, before centring.</param>
internal sealed record Smoothed(
    ModelVariable Variable, Limits<double[,]> Observed, Limits<double[,]> Complete, Limits<Matrix> Block)
{
    public static Smoothed Of(
        IntervalCurves curves, bool isResponse, VariableOptions options, Engine engine, Action<string> warn)
    {
        bool isLog = options.IsLog(curves);
        var observed = Observe(curves, isLog);
        var means = observed.Select(limit => Gaps.MeanCurve(limit, curves.Times));
        var complete = Gaps.Fill(observed, curves.Times, means);
        WarnOfGaps(isResponse ? "response" : "predictor", curves.Name, Gaps.Count(observed.Lower),
            observed.Lower.Length, warn);

        var basis = options.BasisOf(curves);
        var smoother = BasisChoice.For(new(curves.Name, curves.Times, complete, curves.IsScalar), basis, engine);
        var coefficients = complete.Select(limit => limit.Times(smoother.Projection));
        double largest = Math.Max(coefficients.Lower.LargestMagnitude(), coefficients.Upper.LargestMagnitude());
        if (isResponse && largest is > 0 and < 1 / IntervalCurves.LargestValue)
        {
            throw new IntervalFdaException(
                $"'{curves.Name}' is below 1e-100 throughout, where its squares vanish. Give it in a smaller unit.");
        }
        Matrix? gram = isResponse ? null : smoother.Basis.Gram(engine);
        double scale = gram is null ? 1 : Scale(coefficients.Select(limit => limit.Times(gram)));
        var variable = new ModelVariable(curves.Name, curves.IsScalar, isLog, smoother, means, gram, scale);
        if (variable.IsConstant || (isResponse && double.IsInfinity(Scale(coefficients))))
        {
            warn($"'{curves.Name}' is the same in every {(curves.IsScalar ? "observation" : "curve")}, so " +
                (isResponse ? "there is nothing to predict." : "it predicts nothing and its coefficient is 0."));
        }
        return new(variable, observed, complete, coefficients.Select(limit => limit.Times(variable.ToBlock)));
    }

    /// <summary>The values on the model's scale, every curve with at least one.</summary>
    public static Limits<double[,]> Observe(IntervalCurves curves, bool isLog)
    {
        for (int i = 0; i < curves.Count; i++)
        {
            int observed = 0;
            var lower = curves.Lower.Row(i);
            for (int j = 0; j < lower.Length; j++)
            {
                observed += double.IsNaN(lower[j]) ? 0 : 1;
                if (isLog && lower[j] <= 0)
                {
                    throw new IntervalFdaException(
                        Invariant($"{curves.Place(i, j)}: {lower[j]} has no logarithm. ") +
                        "Model positive values only on the log scale (--log).");
                }
            }
            if (observed == 0)
            {
                throw new IntervalFdaException(
                    $"{curves.Place(i)} has no observed value. Leave it out of every variable.");
            }
        }
        return isLog ? curves.Values.Select(limit => limit.Map(Math.Log)) : curves.Values;
    }

    public static void WarnOfGaps(string role, string name, long gaps, long points, Action<string> warn)
    {
        if (gaps > 0)
        {
            warn(Invariant($"The {role} '{name}' has {gaps:N0} gap{(gaps == 1 ? "" : "s")} in {points:N0} points, ") +
                "filled by interpolation before smoothing.");
        }
    }

    /// <summary>The norm of both centred blocks together; infinite for a constant, which zeroes its block.</summary>
    private static double Scale(Limits<Matrix> blocks)
    {
        // Dividing first keeps the squares of very small and very large units in range.
        double unit = Math.Max(blocks.Lower.LargestMagnitude(), blocks.Upper.LargestMagnitude());
        if (unit < 1e-290)
        {
            return double.PositiveInfinity;
        }
        var (lower, upper) = blocks.Select(block => block * (1 / unit));
        double spread = Math.Sqrt(lower.Centred().SquaredNorm() + upper.Centred().SquaredNorm());
        return spread > 1e-12 * Math.Sqrt(lower.SquaredNorm() + upper.SquaredNorm())
            ? spread * unit
            : double.PositiveInfinity;
    }
}
