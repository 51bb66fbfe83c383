using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>A way to fit with nothing left to choose.</summary>
/// <param name="Method">Never auto.</param>
/// <param name="Estimator">The solver.</param>
/// <param name="Penalty">What is penalised, if anything is.</param>
/// <param name="Tuning">For each equation its λ, or its number of components.</param>
internal sealed record Recipe(Method Method, Estimator Estimator, PenaltyKind? Penalty, double[] Tuning)
{
    public bool UsesComponents => Estimator is Estimator.Pcr or Estimator.Pls;

    public bool IsRegularised => Penalty is not null || UsesComponents;
}

/// <summary>The result of any method: predicted coefficients are Pivot.C + the effects of Z − Pivot.Z.</summary>
/// <param name="Method">Says how the slopes combine.</param>
/// <param name="Pivot">One row, through which the fit passes: usually the training means.</param>
/// <param name="Slopes">B̂ of each equation.</param>
internal sealed record Estimate(Method Method, DesignRows Pivot, Matrix[] Slopes)
{
    public Limits<Matrix> Predict(Limits<Matrix> z) => Method
        .Effects(z.Zip(Pivot.Z, Matrices.MinusRow), (e, inputs) => inputs.Times(Slopes[e]))
        .Zip(Pivot.C, Matrices.PlusRow);

    /// <summary>
    /// The slopes of each equation and then two intercepts: for MCM, the layout of one resample's fit.
    /// </summary>
    public Matrix Stacked()
    {
        var equations = Method.Equations();
        var intercepts = Limits.Of(n => Method.SharesSlopes()
            ? Pivot.C[n] - Pivot.Z[n].Times(Slopes[0])
            : Pivot.C.Part(equations[n].Response) - Pivot.Z.Parts(equations[n].Inputs).Times(Slopes[n]));
        return Slopes.Append(intercepts.Lower).Append(intercepts.Upper).Aggregate((above, below) => above.Stack(below));
    }
}
