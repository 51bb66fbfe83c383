using IntervalFda.Tables.Assembly;
using IntervalFda.Tables.Forms;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables;

/// <summary>The variables read from a table. Row i of each belongs to the same curve.</summary>
public sealed class TableData
{
    private readonly ReadLog log;

    internal TableData(CurveKeys keys, int[] curves, ReadLog log) => (Keys, Curves, this.log) = (keys, curves, log);

    /// <summary>The response. Among new curves it is null if the table lacks it, and NaN where not observed.</summary>
    public IntervalCurves? Response { get; internal init; }

    /// <summary>The predictors, in the layout's order, each already moved by its lag.</summary>
    public IReadOnlyList<IntervalCurves> Predictors { get; internal init; } = [];

    /// <summary>With lags, the response one period earlier, NaN where absent. Otherwise null.</summary>
    public IntervalCurves? Previous { get; internal init; }

    /// <summary>What was repaired, skipped or left out.</summary>
    public IReadOnlyList<string> Warnings => log.Warnings;

    /// <summary>The layout as text. Save it with the model, and new tables are read with no further options.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; internal init; } = new Dictionary<string, string>();

    /// <summary>
    /// For a forecast: null for a row of the history, 0 for a period that has begun, and 1, 2, … for those after it.
    /// </summary>
    public IReadOnlyList<int?> Steps => Array.ConvertAll(Curves, curve => Future?.Step(curve));

    internal CurveKeys Keys { get; }

    internal Future? Future { get; init; }

    /// <summary>For each row, its curve among the <see cref="Keys"/>.</summary>
    internal int[] Curves { get; }

    private ILookup<string, int> CurvesByName => field ??= Arrays.Indices(Keys.Count).ToLookup(Keys.Name);

    /// <summary>Some of the rows.</summary>
    internal TableData Subset(int[] rows) => new(Keys, Array.ConvertAll(rows, row => Curves[row]), log)
    {
        Response = Response?.Subset(rows),
        Predictors = [.. Predictors.Select(x => x.Subset(rows))],
        Previous = Previous?.Subset(rows),
        Metadata = Metadata,
    };

    /// <summary>
    /// The curve among the <see cref="Keys"/> of each held-out curve, or −1 for one of another table. A forward step
    /// may have tested a curve that is no row here.
    /// </summary>
    internal int[] CurvesOf(HeldOutPrediction held)
    {
        int Curve(int row, int i) => (row, held.Observed.Ids?[i]) switch
        {
            ( < 0, { } id) => CurvesByName[id].FirstOrDefault(-1),
            (_, { } id) when row < Curves.Length && Response?.Ids?[row] == id => Curves[row],
            _ => -1,
        };
        return [.. held.Indices.Select(Curve)];
    }

    /// <summary>What test data must share with these.</summary>
    internal TrainingSchema Schema()
    {
        static TrainedVariable Of(IntervalCurves variable) => new(variable.Name, variable.IsScalar, variable.Times);
        return new(Metadata, Response is null ? null : Of(Response), [.. Predictors.Select(Of)]);
    }
}
