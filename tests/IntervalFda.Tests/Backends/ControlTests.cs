namespace IntervalFda.Tests.Backends;

/// <summary>The closed form of the second control's mean, against an integral over every draw.</summary>
public class ControlTests
{
    /// <summary>The only intervals that have a width, so that the integral has few dimensions.</summary>
    private static readonly (int Predictor, int Curve, int Point)[] Wide =
        [(0, 0, 2), (0, 0, 9), (1, 0, 3), (0, 1, 5), (1, 1, 0), (1, 1, 12), (0, 4, 6)];

    /// <summary>
    /// The control is of degree 4 in the draws, so Gauss's rule of three nodes is exact. His rule for normal draws of
    /// the same variance differs from it by the fourth cumulant alone.
    /// </summary>
    [Theory]
    [InlineData(BasisKind.BSpline, 4, 12, 0)]
    [InlineData(BasisKind.BSpline, 4, 6, 0.1)]
    [InlineData(BasisKind.BSpline, 4, 5, 0)]
    [InlineData(BasisKind.Fourier, 5, 14, 0)]
    public void The_second_controls_mean_is_exact(BasisKind kind, int size, int curves, double penalty)
    {
        var sample = Samples.Random(1, curves, 13);
        IntervalCurves Widened(IntervalCurves x, int m) => x.Change(
            (i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j] + (Wide.Contains((m, i, j)) ? 20 + j : 0));
        var options = sample.Options with
        {
            Basis = new() { Kind = kind, Size = size },
            Penalty = penalty > 0 ? new(penalty) : null,
        };
        var problem = new Sample(sample.Response, [.. sample.Predictors.Select(Widened)], options).Problem();
        var control = ControlVariate.Of(problem);
        double[] closedForm = control.SecondMean.ToRowMajorArray();

        double[] uniform = Integral(problem, control, node: Math.Sqrt(3.0 / 20), outerWeight: 5.0 / 18);
        double[] normal = Integral(problem, control, node: 0.5, outerWeight: 1.0 / 6);

        Assert.InRange(Runs.Distance(uniform, closedForm), 0, 1e-9);
        Assert.InRange(Runs.Distance(normal, closedForm), 0.01, 10);
    }

    /// <summary>E[G⁺AG⁺r] when each draw is its centre, or that ± node × width.</summary>
    private static double[] Integral(ResamplingProblem problem, ControlVariate control, double node, double outerWeight)
    {
        Matrix Mean(Matrix z, int draw)
        {
            if (draw == Wide.Length)
            {
                z = z.Centred();
                Matrix a = z.TransposeTimes(z) + (problem.Penalty ?? Matrices.Zero(z.ColumnCount, z.ColumnCount));
                Matrix r = z.TransposeTimes(problem.Response.Centre) - a.Times(control.Baseline);
                return control.Inverse.Times(a.Times(control.Inverse.Times(r)));
            }
            var (m, curve, point) = Wide[draw];
            DrawnVariable x = problem.Predictors[m];
            Matrix step = Matrices.Zero(z.RowCount, z.ColumnCount);
            step.SetSubMatrix(curve, m * x.Size, x.Projection.Rows([point]) * (node * x.Width(curve, point)));
            return (Mean(z - step, draw + 1) + Mean(z + step, draw + 1)) * outerWeight +
                Mean(z, draw + 1) * (1 - 2 * outerWeight);
        }

        return Mean(problem.CentreDesign(), 0).ToRowMajorArray();
    }
}
