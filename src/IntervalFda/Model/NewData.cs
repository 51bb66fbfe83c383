using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;

namespace IntervalFda.Model;

/// <summary>Judges the data of a prediction or a forecast by the sizes of the training data.</summary>
internal sealed class NewData
{
    private readonly ModelState model;
    private readonly IReadOnlyList<int?>? steps;

    /// <summary>Refuses values that seem to be in another unit. The steps are a forecast's.</summary>
    public NewData(
        ModelState model, IReadOnlyList<IntervalCurves> predictors, IReadOnlyList<int?>? steps, PredictOptions options)
    {
        (this.model, Predictors, this.steps) = (model, Prediction.InModelOrder(model.Frame, predictors), steps);
        Options = options;
        if (options.Bounds is null && Passed(model.Extents.Bounds) is null)
        {
            Options = options with { Bounds = model.Extents.Bounds };
        }
        if (!options.AnyScale)
        {
            RefuseOtherUnits();
        }
    }

    /// <summary>In the model's order.</summary>
    public IReadOnlyList<IntervalCurves> Predictors { get; }

    /// <summary>With the model's own bounds, unless they gave others or the response has since passed those.</summary>
    public PredictOptions Options { get; }

    public string[] Warnings => [.. FarLastReadings().Prepend(Passed(Options.Bounds)).OfType<string>()];

    private IntervalCurves? Observed => Options.Observed?.Count == Predictors[0].Count ? Options.Observed : null;

    /// <summary>Judges all that is known of the response: its training values, its past and what is observed.</summary>
    private string? Passed((double Low, double High)? bounds)
    {
        var (name, trained) = (model.Frame.Response.Name, model.Extents.Response);
        var known = Predictors.Where(x => x.IsPastOf(name)).Append(Observed).OfType<IntervalCurves>();
        (double Least, double Most)[] ranges = [(trained.Least, trained.Most), .. known.Select(x => x.Values.Range())];
        return Extents.Passed(name, (ranges.Min(range => range.Least), ranges.Max(range => range.Most)), bounds);
    }

    private bool IsPredicted(int curve) => steps is null || steps.ElementAtOrDefault(curve) is not null;

    private IEnumerable<int> Numeric() => Arrays.Indices(Predictors.Count).Where(m =>
        Predictors[m].Levels is null && model.Frame.Predictors[m] is { Levels: null, IsConstant: false });

    private void RefuseOtherUnits()
    {
        foreach (int m in Numeric())
        {
            model.Extents.Predictors[m].RefuseLarge(Predictors[m], IsPredicted);
            model.Extents.Predictors[m].RefuseSmall(Predictors[m], model.Frame.Predictors[m].Grid.Count);
        }
        if (steps is not null && Observed is { } begun)
        {
            model.Extents.Response.RefuseLarge(begun, IsPredicted);
        }
    }

    private IEnumerable<string?> FarLastReadings()
    {
        var labels = Predictors.Labelled();
        var pasts = Numeric().Where(m => Predictors[m].Lag is not null)
            .OrderBy(m => Predictors[m].Lag!.Periods).DistinctBy(m => Predictors[m].Lag!.Of);
        return
            from m in pasts
            from series in labels.InTimeBySeries()
            let name = $"'{Predictors[m].Lag!.Of}'" + (labels.Series is { } all ? $" in '{all[series[0]]}'" : "")
            select LastReading.Doubt(name, Readings(Predictors[m], series), model.Extents.Predictors[m]);
    }

    /// <summary>All that is known of a series where its forecast starts, with a period that has begun.</summary>
    private Limits<double[]> Readings(IntervalCurves past, int[] series)
    {
        int origin = steps is null ? series.Length - 1 : Array.FindIndex(series, IsPredicted);
        var begun = steps is not null && origin >= 0 && past.IsPastOf(model.Frame.Response.Name) ? Observed : null;
        return Limits.Of(side =>
        {
            double[] values = [.. past.Values[side].Rows(series[..(origin + 1)]).Flat()];
            double[] latest = begun is null ? [] : [.. begun.Values[side].Row(series[origin])];
            return values.Concat(latest).Where(double.IsFinite).ToArray();
        });
    }
}
