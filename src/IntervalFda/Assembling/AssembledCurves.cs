using IntervalFda.Curves;

namespace IntervalFda.Assembling;

/// <summary>Variables on their grids. Row i of each belongs to the same curve.</summary>
/// <param name="Keys">All curves, even those that were left out.</param>
/// <param name="Curves">For each row, its curve among the keys.</param>
/// <param name="Recipe">How they were made.</param>
/// <param name="Response">Null if no row has it.</param>
/// <param name="Predictors">Each is already moved by its lag.</param>
internal sealed record AssembledCurves(
    CurveKeys Keys, int[] Curves, CurveRecipe Recipe, IntervalCurves? Response, IntervalCurves[] Predictors)
{
    /// <summary>With lags, the response one period earlier.</summary>
    public IntervalCurves? Previous { get; init; }

    /// <summary>For a forecast, the periods ahead.</summary>
    public Future? Future { get; init; }

    /// <summary>For each row, its <see cref="Future.Step"/>.</summary>
    public int?[] Steps => Array.ConvertAll(Curves, curve => Future?.Step(curve));

    public AssembledCurves Subset(int[] rows) => this with
    {
        Curves = Array.ConvertAll(rows, row => Curves[row]),
        Response = Response?.Subset(rows),
        Predictors = Array.ConvertAll(Predictors, x => x.Subset(rows)),
        Previous = Previous?.Subset(rows),
    };
}
