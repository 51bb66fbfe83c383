using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Linear;

/// <summary>
/// A method's equations by plain least squares, on which its intervals and tests rest. A robust fit keeps its weights.
/// </summary>
internal sealed class PlainForm
{
    /// <summary>A slope is determined if at most this share of it lies in directions that the data lack.</summary>
    private const double Unseen = 0.01;

    private readonly Design design;
    private readonly Recipe recipe;
    private readonly Estimate estimate;
    private readonly double[] weights;
    private readonly Matrix constant;

    public PlainForm(Design data, Recipe fitted, CancellationToken cancellation)
    {
        var method = new LinearEstimator(fitted.Method.Traits, fitted.System);
        recipe = new(method, Estimator.LeastSquares, Penalty: null, new double[fitted.Tuning.Length]);
        bool isRobust = fitted.Solver == Estimator.Robust;
        weights = isRobust ? OneShot.RobustWeights(data, recipe, cancellation) : [.. data.Curves.Select(_ => 1.0)];
        design = isRobust ? data.Weighted(weights) : data;
        estimate = OneShot.Fit(design, recipe, cancellation);
        double total = weights.Sum();
        constant = Matrices.Create(design.Count, 1, (i, _) => Math.Sqrt(weights[i] / total));
    }

    private Equation[] Equations => recipe.System.Equations;

    private int SlopeRows => estimate.Slopes.Sum(slopes => slopes.RowCount);

    /// <summary>What takes a column's product with the constant to its mean.</summary>
    private double ToMean => 1 / Math.Sqrt(weights.Sum());

    public TestEquation[] TestEquations() => [.. Equations.Select((equation, e) =>
    {
        var blocks = DesignBlock.AllOf(design, equation.Inputs);
        Matrix curves = (Fitted(e) + Residuals(e)).Times(design.Metric);
        double magnitude = design.Data.C.Upper.Times(design.Metric).SquaredNorm();
        TestBlock[] tested = Array.ConvertAll(blocks, block => new TestBlock(block.Index, block.Part, block.Columns));
        return new TestEquation(equation.Response, curves, tested, magnitude)
        {
            Constant = constant,
            RankTolerance = design.RankTolerance,
        };
    })];

    public UnshrunkFit Unshrunk()
    {
        bool[] isDetermined = [.. Enumerable.Repeat(true, SlopeRows + 2)];
        List<ErrorSource> sources = [];
        for (int e = 0, first = 0; e < Equations.Length; first += estimate.Slopes[e++].RowCount)
        {
            double[] varies = [.. DesignBlock.UnitScales(DesignBlock.AllOf(design, Equations[e].Inputs))
                .Select(scale => scale > 0 ? 1.0 : 0)];
            Matrix z = design.Centred.Z.Parts(Equations[e].Inputs);
            Matrix directions = recipe.Path(design, e).Directions.ScaleRows(varies), scores = z.Times(directions);
            Matrix fromSlopes = FromSlopes(e, first).ScaleColumns(varies), fromScores = fromSlopes.Times(directions);
            Matrix readout = FromMean(n => Serves(e, n) ? 1 : 0).Append(fromScores);
            sources.Add(new(constant.Append(scores), Residuals(e), readout));

            Matrix unseen = fromSlopes - fromScores.Times(scores.TransposeTimes(z));
            double[] sizes = fromSlopes.RowDots(fromSlopes), lost = unseen.RowDots(unseen);
            for (int row = 0; row < isDetermined.Length; row++)
            {
                isDetermined[row] &= lost[row] <= Unseen * Unseen * sizes[row];
            }
        }
        if (recipe.System.SharesSlopes)
        {
            // The limits' intercepts differ by the mean of the residual half-ranges.
            var (z, c) = recipe.System.ForPivot(design, design.Centred);
            Matrix halves = c.Part(IntervalPart.HalfRange) - z.Part(IntervalPart.HalfRange).Times(estimate.Slopes[0]);
            sources.Add(new(constant, halves, FromMean(n => n == 0 ? -1 : 1)));
        }
        return new(estimate.Stacked(), [.. sources], isDetermined);
    }

    /// <summary>Whether an equation has a part in intercept n.</summary>
    private bool Serves(int e, int n) => recipe.System.SharesSlopes || e == n;

    /// <summary>How the stacked coefficients follow a mean, given its weight in each intercept.</summary>
    private Matrix FromMean(Func<int, double> weight) =>
        Matrices.Create(SlopeRows + 2, 1, (row, _) => row < SlopeRows ? 0 : weight(row - SlopeRows) * ToMean);

    /// <summary>How the stacked coefficients follow an equation's slopes, which begin at this row.</summary>
    private Matrix FromSlopes(int e, int first)
    {
        int count = estimate.Slopes[e].RowCount;
        var map = Matrices.Zero(SlopeRows + 2, count);
        map.SetSubMatrix(first, 0, Matrices.Identity(count));
        foreach (int n in Enumerable.Range(0, 2).Where(n => Serves(e, n)))
        {
            Matrix pivot = recipe.System.SharesSlopes ? estimate.Pivot.Z[n] : estimate.Pivot.Z.Parts(Equations[e].Inputs);
            map.SetSubMatrix(SlopeRows + n, 0, pivot * -1);
        }
        return map;
    }

    private Matrix Fitted(int e) => design.Centred.Z.Parts(Equations[e].Inputs).Times(estimate.Slopes[e]);

    /// <summary>
    /// A curve that is weighted down pulls no harder as its residual grows, in one of its directions. A robust fit
    /// varies more for that than its weights alone suggest, and its residuals are enlarged to match.
    /// </summary>
    private Matrix Residuals(int e)
    {
        Matrix residuals = design.Centred.C.Part(Equations[e].Response) - Fitted(e);
        double capped = weights.Where(weight => weight < 1).Sum() / weights.Sum();
        return capped == 0 ? residuals : residuals / (1 - capped / residuals.Times(design.Metric).Dimensions());
    }
}
