using IntervalFda.Estimators;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>
/// A trend in time that an equation lacks. A regressor with a trend of its own stands in for it, and so seems to have
/// an effect. The residuals may then look independent, so blocks are no cure.
/// </summary>
internal sealed class MissingTrend
{
    /// <summary>A regressor stands in for the trend if it explains this share of it, beyond chance.</summary>
    private const double StandInShare = 0.1;

    private readonly TestEquation equation;
    private readonly Matrix trend;
    private readonly bool isEvident;

    /// <summary>The equation's span is orthonormal, and its residuals lie beyond it.</summary>
    public MissingTrend(TestEquation equation, Strands dates, Matrix span, Matrix residuals)
    {
        this.equation = equation;
        trend = equation.Constant.ScaleRows(dates.Places()).Beyond(equation.Constant);
        Matrix lacking = trend.Beyond(span);
        int freedom = span.RowCount - span.ColumnCount - 1;
        if (freedom <= 0 || lacking.SquaredNorm() <= 1e-9 * trend.SquaredNorm())
        {
            return;
        }
        Matrix rest = residuals.Beyond(lacking / Math.Sqrt(lacking.SquaredNorm()));
        // Errors that follow each other, or are shared on a date, make a trend by chance more often.
        double correlation = Math.Max(0, dates.Autocorrelation(rest)(1));
        double variance = dates.Pooled(rest).SquaredNorm() / dates.Cells.Count * span.RowCount / freedom;
        double byChance = variance * (1 + correlation) / (1 - correlation);
        // For a scalar, this is a slope of three standard errors.
        double threshold = 1 + 8 / Math.Sqrt(residuals.Dimensions());
        isEvident = residuals.SquaredNorm() - rest.SquaredNorm() > threshold * byChance;
    }

    /// <summary>With no block, whether it biases the intercept, which it does through any slope.</summary>
    public bool Biases(TestBlock? block) =>
        isEvident && (block is { } own ? StandsIn(own) : equation.Blocks.Any(StandsIn));

    private bool StandsIn(TestBlock block)
    {
        Matrix regressor = NestedRegression.Standardised(equation, block);
        int count = regressor.RowCount;
        Matrix directions = regressor.Leading(count / 2, equation.RankTolerance);
        double explained = directions.TransposeTimes(trend).SquaredNorm() / trend.SquaredNorm();
        return explained > StandInShare + (double)directions.ColumnCount / count;
    }
}
