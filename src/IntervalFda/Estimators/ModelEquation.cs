namespace IntervalFda;

/// <summary>One of a method's regressions: CM and MCM have one, and the others two.</summary>
public sealed class ModelEquation
{
    internal ModelEquation(IntervalPart response, IntervalPart[] inputs, int columns, int rank, Matrix covariance) =>
        (Response, Inputs, Columns, Rank, Covariance) = (response, [.. inputs], columns, rank, covariance);

    /// <summary>The part of the response that it fits.</summary>
    public IntervalPart Response { get; }

    /// <summary>The parts of each predictor that it uses.</summary>
    public IReadOnlyList<IntervalPart> Inputs { get; }

    /// <summary>The columns of its design.</summary>
    public int Columns { get; }

    /// <summary>The rank of its design; for MCM, the lowest of any resample.</summary>
    public int Rank { get; }

    /// <summary>The weight of the penalty, if there is one.</summary>
    public double? Lambda { get; internal init; }

    /// <summary>The number of components, for PCR and PLS.</summary>
    public int? Components { get; internal init; }

    /// <summary>
    /// Σ̂ = (C − ZB̂)ᵀ(C − ZB̂) / N, over the response's basis coefficients. MCM's is that of the centres.
    /// </summary>
    public double[,] ResidualCovariance => Covariance.ToArray();

    internal Matrix Covariance { get; }
}
