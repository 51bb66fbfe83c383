using IntervalFda.Bases;
using IntervalFda.Compute;
using IntervalFda.Curves;
using IntervalFda.Numerics;
using static System.FormattableString;

namespace IntervalFda.Designs;

/// <summary>A training variable on its way to the design.</summary>
internal sealed class Smoothed(ModelVariable variable, Limits<double[,]> observed, Func<Limits<double[,]>> complete)
{
    /// <summary>What the model remembers of it.</summary>
    public ModelVariable Variable => variable;

    /// <summary>On the model's scale, with its gaps.</summary>
    public Limits<double[,]> Observed => observed;

    /// <summary>With the gaps filled; for a factor, its indicators.</summary>
    public Limits<double[,]> Complete => field ??= complete();

    /// <summary>Its rows of C, or of Z, before centring.</summary>
    public Limits<Matrix> Block
    {
        get => field ??= Complete.Select(limit => limit.Times(variable.Smoother.Projection).Times(variable.ToBlock));
        private init;
    }

    public static Smoothed Of(
        IntervalCurves curves, bool isResponse, VariableOptions options, Engine engine, Action<string> warn)
    {
        bool isLog = options.IsLog(curves);
        var observed = Observe(curves, isLog);
        if (curves.Levels is not null)
        {
            var factor = Factors.Learn(curves);
            WarnIfConstant(factor.IsConstant, curves, isResponse, warn);
            return new(factor, observed, () => Factors.Indicators(factor, curves, warn));
        }
        var means = observed.Select(limit => Gaps.MeanCurve(limit, curves.Times));
        var complete = Gaps.Fill(observed, curves.Times, means);
        WarnOfGaps(isResponse ? "response" : "predictor", curves.Name, Gaps.Count(observed.Lower),
            observed.Lower.Length, options.KeepsGaps, warn);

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
        bool isConstant = isResponse ? double.IsInfinity(Scale(coefficients)) : variable.IsConstant;
        WarnIfConstant(isConstant, curves, isResponse, warn);
        return new(variable, observed, () => complete)
        {
            Block = coefficients.Select(limit => limit.Times(variable.ToBlock)),
        };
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
                        $"Model positive values only on the log scale ({Opt.Log}).");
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

    public static void WarnOfGaps(string role, string name, long gaps, long points, bool areKept, Action<string> warn)
    {
        if (gaps > 0)
        {
            warn(Invariant($"The {role} '{name}' has {gaps:N0} gap{(gaps == 1 ? "" : "s")} in {points:N0} points, ") +
                (areKept ? "which the model passes over." : "filled by interpolation before smoothing."));
        }
    }

    private static void WarnIfConstant(bool isConstant, IntervalCurves curves, bool isResponse, Action<string> warn)
    {
        if (isConstant)
        {
            warn($"'{curves.Name}' is the same in every {(curves.IsScalar ? "observation" : "curve")}, so " +
                (isResponse ? "there is nothing to predict." : "it predicts nothing and its coefficient is 0."));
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
