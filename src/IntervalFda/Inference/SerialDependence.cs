using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>
/// How the errors of one equation resemble those before them. That matters to a term only as far as its regressor does
/// the same: the products of the two have the product of their autocorrelations.
/// </summary>
internal sealed class SerialDependence
{
    private readonly Strands strands;
    private readonly Func<int, double> ofResiduals, ofRegressors;
    private readonly Lazy<double> ofWalks;
    private readonly double leverage;

    /// <summary>The span is orthonormal, and the residuals lie beyond it.</summary>
    public SerialDependence(Strands strands, Matrix span, Matrix residuals)
    {
        this.strands = strands;
        (ofResiduals, ofRegressors) = (strands.Autocorrelation(residuals), strands.Autocorrelation(span));
        leverage = Math.Min(0.5, strands.Pooled(span).SquaredNorm() / strands.Cells.Count);
        ofWalks = new(() => Unbiased(strands.Autocorrelation(strands.RandomWalks().Beyond(span)), 1));
        Evidence = Unbiased(ofResiduals, 1) * Math.Sqrt(strands.Pairs * strands.Pooled(residuals).Dimensions());
    }

    /// <summary>The correlation of successive residuals, in standard errors of that of independent ones.</summary>
    public double Evidence { get; }

    /// <summary>
    /// That of successive errors. A regression hides much of a slow error, so that of the residuals is placed on a
    /// scale from what independent errors would leave, which is 0, to what random walks would, which is 1.
    /// </summary>
    private double Correlation => Math.Clamp(Unbiased(ofResiduals, 1) / Math.Max(0.1, ofWalks.Value), 0, 1);

    /// <summary>
    /// Blocks of L cells miss this, over L, of the variance of a regressor's coefficient. It is the larger of two
    /// estimates: a sample's far correlations are too low, and its first says nothing of slow drift under noise.
    /// </summary>
    public double Memory(Matrix regressor)
    {
        var ofRegressor = strands.Autocorrelation(regressor);
        double variance = 1, missed = 0;
        // Dependence that lasts for a quarter of a strand already makes all of it one block.
        for (int lag = 1; lag <= strands.Length / 4; lag++)
        {
            // Two negative correlations count too, as in the changes of noisy series.
            double product = Unbiased(ofResiduals, lag) * ofRegressor(lag);
            if (!(product > 0))
            {
                break;
            }
            variance += 2 * product;
            missed += 2 * product * lag;
        }
        // Centring lowers a strong autocorrelation by about 4 / T.
        double first = Correlation * Math.Clamp(ofRegressor(1) * (1 + 4.0 / strands.Length), 0, 1);
        return Math.Max(missed / variance, 2 * first / (1 - first * first));
    }

    /// <summary>Regressors that change slowly leave independent errors with negatively correlated residuals.</summary>
    private double Unbiased(Func<int, double> correlation, int lag) =>
        correlation(lag) + ofRegressors(lag) * leverage / (1 - leverage);
}
