using IntervalFda.Estimators.Linear;

namespace IntervalFda;

/// <summary>One of a method's regressions: CM and MCM have one, and the others two.</summary>
public sealed class ModelEquation
{
    internal ModelEquation(Recipe recipe, int index, int columns, int rank, Matrix covariance)
    {
        (Response, Inputs) = (recipe.Method.Equations()[index].Response, [.. recipe.Method.Equations()[index].Inputs]);
        (Columns, Rank, Covariance) = (columns * Inputs.Count, rank, covariance);
        Lambda = recipe.Penalty is null ? null : recipe.Tuning[index];
        Components = recipe.UsesComponents ? (int)recipe.Tuning[index] : null;
    }

    /// <summary>The part of the response that it fits.</summary>
    public IntervalPart Response { get; }

    /// <summary>The parts of each predictor that it uses.</summary>
    public IReadOnlyList<IntervalPart> Inputs { get; }

    /// <summary>The columns of its design.</summary>
    public int Columns { get; }

    /// <summary>The rank of its design; for MCM, the lowest of any resample.</summary>
    public int Rank { get; }

    /// <summary>The weight of the penalty, if there is one.</summary>
    public double? Lambda { get; }

    /// <summary>The number of components, for PCR and PLS.</summary>
    public int? Components { get; }

    /// <summary>
    /// Σ̂ = (C − ZB̂)ᵀ(C − ZB̂) / N, over the response's basis coefficients. MCM's is that of the centres.
    /// </summary>
    public double[,] ResidualCovariance => Covariance.ToArray();

    internal Matrix Covariance { get; }
}
