using System.Collections.ObjectModel;
using IntervalFda.Tables.Layout;

namespace IntervalFda.Tables;

/// <summary>The variables read from a table. Row i of each belongs to the same curve.</summary>
public sealed class TableData
{
    private readonly AssembledCurves curves;
    private readonly ReadLog log;

    internal TableData(AssembledCurves curves, ReadLog log) => (this.curves, this.log) = (curves, log);

    /// <summary>The response. Among new curves it is null if the table lacks it, and NaN where not observed.</summary>
    public IntervalCurves? Response => curves.Response;

    /// <summary>The predictors, in the layout's order, each already moved by its lag.</summary>
    public IReadOnlyList<IntervalCurves> Predictors => curves.Predictors;

    /// <summary>With lags, the response one period earlier, NaN where absent. Otherwise null.</summary>
    public IntervalCurves? Previous => curves.Previous;

    /// <summary>What was repaired, skipped or left out.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings => log.Warnings;

    /// <summary>Empty. The variables themselves tell a model how they were read.</summary>
    public IReadOnlyDictionary<string, string> Metadata { get; } = ReadOnlyDictionary<string, string>.Empty;

    /// <summary>
    /// For a forecast: null for a row of the history, 0 for a period that has begun, and 1, 2, … for those after it.
    /// </summary>
    public IReadOnlyList<int?> Steps => curves.Steps;

    /// <summary>That in the header of the response's columns, if any.</summary>
    internal string Unit { get; init; } = "";

    internal CurveKeys Keys => curves.Keys;

    internal Future? Future => curves.Future;

    /// <summary>For each row, its curve among the <see cref="Keys"/>.</summary>
    internal int[] Curves => curves.Curves;

    private ILookup<string, int> CurvesByName => field ??= Arrays.Indices(Keys.Count).ToLookup(Keys.Name);

    /// <summary>Some of the rows.</summary>
    internal TableData Subset(int[] rows) => new(curves.Subset(rows), log);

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
    internal TrainingSchema Schema() => SchemaFields.Read(curves.Recipe.TableSchema!).With(curves.Recipe);
}
