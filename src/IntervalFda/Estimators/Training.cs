using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Estimators;

/// <summary>
/// The training response and what a fit makes of it, on the model's scale and grid. A model file holds this only if
/// asked to, so whatever prediction needs of it is summed up first.
/// </summary>
/// <param name="Observed">With its gaps.</param>
/// <param name="Fitted">Its limits may cross.</param>
/// <param name="HeldOut">Each curve as predicted without it. That can take refits.</param>
internal sealed record Training(
    Limits<double[,]> Observed, Deferred<Limits<double[,]>> Fitted, Deferred<Limits<double[,]>> HeldOut)
{
    public IReadOnlyList<string>? Ids { get; init; }

    /// <summary>Where the curves stand in their series, if they have any.</summary>
    public History? History { get; init; }

    /// <summary>The predictors, which no file holds.</summary>
    public IReadOnlyList<IntervalCurves>? Predictors { get; init; }

    /// <summary>A penalised fit of the same data, where this one comes close to passing through them.</summary>
    public Deferred<MethodFit?> Steadier { get; init; } = new(value: null);

    public static Limits<double[,]> ReadObserved(FieldReader file, int count, int points)
    {
        var observed = Limits.Of(_ => file.Curves(count, points, hasGaps: true));
        for (int i = 0; i < count; i++)
        {
            file.Require(observed.Lower.Row(i).ContainsAnyExcept(double.NaN), "a training curve");
            file.Require(observed.Upper.Row(i).ContainsAnyExcept(double.NaN), "a training curve");
        }
        return observed;
    }

    public static Training Read(FieldReader file, ModelFrame frame)
    {
        int points = frame.Response.Grid.Count;
        Deferred<Limits<double[,]>> Curves() => new(Limits.Of(_ => file.Curves(frame.Count, points)));
        return new(ReadObserved(file, frame.Count, points), Curves(), Curves());
    }

    /// <summary>The ids and the history have places of their own in the file.</summary>
    public void Write(FieldWriter file, CancellationToken cancellation)
    {
        file.Limits(Observed);
        file.Limits(Fitted.Get(cancellation));
        file.Limits(HeldOut.Get(cancellation));
    }

    /// <summary>Observed less predicted. Limits that cross are swapped first, as in what is delivered.</summary>
    public Limits<double[,]> Errors(Limits<double[,]> predicted) => Observed.Zip(predicted.Ordered(), Arrays.Minus);
}
