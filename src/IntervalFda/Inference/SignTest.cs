using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Inference;

/// <summary>
/// The wild bootstrap's test. The residuals of the model without the tested blocks keep or change their sign, unit by
/// unit, and we count how often those blocks then explain as much as they really do. Each residual stays with its own
/// predictors, so the test holds however the errors' spread varies.
/// </summary>
internal sealed class SignTest(IEnumerable<NestedRegression> regressions, Units units)
{
    private readonly Equation[] equations = [.. regressions.Select(x => new Equation(x, units.Grouping))];

    public double PValue(int replicates, ulong seed, CancellationToken cancellation)
    {
        // Each equation's evidence has no unit, or large centres would drown an effect on half-ranges.
        double observed = equations.Sum(equation => equation.Observed) * (1 - units.Missed);
        int asLarge = 0;
        for (int r = 0; r < replicates; r++)
        {
            cancellation.ThrowIfCancellationRequested();
            int[] isFlipped = Philox.Picks(seed, Purpose.Permutations, r, 1, units.Grouping.Count, 2);
            double[] signs = Array.ConvertAll(units.Grouping.GroupOf, unit => 1 - 2.0 * isFlipped[unit]);
            asLarge += equations.Sum(equation => equation.Evidence(signs)) < observed - 1e-7 ? 0 : 1;
        }
        return (asLarge + 1.0) / (replicates + 1);
    }

    private sealed class Equation(NestedRegression regression, Grouping units)
    {
        private readonly Matrix errors = new Leverage(regression.Kept, units).Restore(regression.Residuals);
        private readonly double[] squaredRows = regression.Added.RowDots(regression.Added);
        private readonly Matrix[] addedByUnit =
            units.IsSingles ? [] : Array.ConvertAll(units.Members, curves => regression.Added.Rows(curves));

        public double Observed => Evidence(regression.Residuals);

        public double Evidence(double[] signs) => Evidence(errors.ScaleRows(signs).Beyond(regression.Kept));

        /// <summary>‖Σu‖² / Σ‖u‖², where u is a unit's product of the added directions with its residuals.</summary>
        private double Evidence(Matrix residuals)
        {
            double ofUnits = units.IsSingles
                ? Spans.Dot(squaredRows, residuals.RowDots(residuals))
                : units.Members.Zip(addedByUnit, (curves, added) => added.TransposeTimes(residuals.Rows(curves)))
                    .Sum(score => score.SquaredNorm());
            return ofUnits > 0 ? regression.Added.TransposeTimes(residuals).SquaredNorm() / ofUnits : 0;
        }
    }
}
