using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators.Additive;

/// <summary>
/// What the smooth terms leave of one part in the cells of a crossing: a sharp peak, or each series' own weekend.
/// </summary>
/// <param name="Part">0 for the centre and 1 for the half-range.</param>
/// <param name="Crossing">Its index among all of the model's.</param>
/// <param name="Keys">Of the table's rows, ascending.</param>
/// <param name="Means">The table.</param>
internal sealed record Detail(int Part, int Crossing, long[] Keys, double[,] Means)
{
    /// <summary>Known only while the model is fitted.</summary>
    public double DegreesOfFreedom { get; init; }

    public static Detail Read(FieldReader file, Crossing[] crossings, int points)
    {
        var (part, crossing) = (file.Int(0, 1), file.Int(0, crossings.Length - 1));
        long[] keys = file.List(() => (long)file.Long());
        return new(part, crossing, keys, file.Curves(keys.Length, crossings[crossing].Width(points)));
    }

    public void Write(FieldWriter file)
    {
        file.Int(Part);
        file.Int(Crossing);
        file.List(Keys, key => file.Long((ulong)key));
        file.Numbers(Means.Flat());
    }

    /// <summary>Adds a multiple of it to its part of these curves.</summary>
    public void Add(Inputs inputs, int[] curves, double[][,] sums, double factor = 1)
    {
        var cells = inputs.Cells(Crossing);
        foreach (int i in curves)
        {
            int row = Array.BinarySearch(Keys, cells.Keys[cells.RowOf[i]]);
            for (int j = 0; row >= 0 && j < inputs.Map.Points; j++)
            {
                sums[Part][i, j] += factor * Means[row, cells.ColumnOf(i, j)];
            }
        }
    }
}

/// <summary>A detail that cross-validation supports, and its penalty.</summary>
internal sealed record DetailChoice(int Part, int Crossing, double Penalty)
{
    /// <summary>Residuals under this share of the response's squares are rounding.</summary>
    private const double Rounding = 1e-12;

    /// <summary>Each is tried on what the earlier ones leave, and is taken out of the residuals if chosen.</summary>
    public static DetailChoice[] Search(Inputs inputs, Target target, double[][,] residuals, FoldPlan plan)
    {
        List<DetailChoice> chosen = [];
        double negligible = Rounding * target.Parts.Sum(target.Squares);
        foreach (int p in Arrays.Indices(residuals.Length).Where(p => target.Squares(residuals[p]) > negligible))
        {
            foreach (int c in Arrays.Indices(Additive.Crossing.AllOf(inputs.Map).Length))
            {
                inputs.Cancellation.ThrowIfCancellationRequested();
                if (inputs.Cells(c).ChoosePenalty(residuals[p], target.Weights, plan) is { } penalty)
                {
                    chosen.Add(new(p, c, penalty));
                    chosen[^1].TakeFrom(residuals, inputs, target.Weights, Arrays.Indices(inputs.Count));
                }
            }
        }
        return [.. chosen];
    }

    /// <summary>Estimates it from the residuals of these curves, and takes it out of them.</summary>
    public Detail TakeFrom(double[][,] residuals, Inputs inputs, double[]? weights, int[] curves)
    {
        var cells = inputs.Cells(Crossing);
        var (means, freedom) = cells.Means(residuals[Part], weights, curves, Penalty);
        var detail = new Detail(Part, Crossing, cells.Keys, means) { DegreesOfFreedom = freedom };
        detail.Add(inputs, curves, residuals, factor: -1);
        return detail;
    }
}
