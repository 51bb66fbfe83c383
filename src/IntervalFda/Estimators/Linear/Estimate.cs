using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>A solved system: predicted coefficients are Pivot.C + the effects of Z − Pivot.Z.</summary>
/// <param name="System">Says how the slopes combine.</param>
/// <param name="Pivot">One row, through which the fit passes: usually the training means.</param>
/// <param name="Slopes">B̂ of each equation.</param>
internal sealed record Estimate(EquationSystem System, DesignRows Pivot, Matrix[] Slopes)
{
    public Limits<Matrix> Predict(Limits<Matrix> z)
    {
        var effects = System.Effects(z.Zip(Pivot.Z, Matrices.MinusRow), (e, inputs) => inputs.Times(Slopes[e]));
        return effects.Zip(Pivot.C, Matrices.PlusRow);
    }

    /// <summary>Σ̂ of an equation: the mean outer product of C − ZB̂.</summary>
    public Matrix ResidualCovariance(Design design, int e)
    {
        var (z, c) = design.Data.Minus(Pivot);
        var (response, inputs) = System.Equations[e];
        Matrix residuals = c.Part(response) - z.Parts(inputs).Times(Slopes[e]);
        return residuals.TransposeTimes(residuals) * (1.0 / design.Count);
    }

    /// <summary>
    /// The slopes of each equation and then two intercepts: for MCM, the layout of one resample's fit.
    /// </summary>
    public Matrix Stacked() =>
        Slopes.Append(Intercept(0)).Append(Intercept(1)).Aggregate((above, below) => above.Stack(below));

    /// <summary>That of each equation, or of each limit where the slopes are shared.</summary>
    private Matrix Intercept(int n)
    {
        if (System.SharesSlopes)
        {
            return Pivot.C[n] - Pivot.Z[n].Times(Slopes[0]);
        }
        var (response, inputs) = System.Equations[n];
        return Pivot.C.Part(response) - Pivot.Z.Parts(inputs).Times(Slopes[n]);
    }
}
