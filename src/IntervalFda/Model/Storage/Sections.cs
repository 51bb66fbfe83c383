using IntervalFda.Bands;
using IntervalFda.Designs;
using IntervalFda.Dynamic.Running;
using IntervalFda.Estimators;
using IntervalFda.Files;
using IntervalFda.Forecasts;

namespace IntervalFda.Model.Storage;

/// <summary>
/// The contents of a model file from version 2 on: a list of sections, each with a tag and a length. A reader passes
/// over a section that it does not know if the tag begins with "?", and otherwise refuses the file.
/// </summary>
internal static class Sections
{
    /// <summary>The one section of a dynamic model.</summary>
    public const string Dynamic = "dynamic";

    private const string
        Head = "head", Response = "response", Predictor = "predictor", Factor = "factor", Fit = "fit",
        Bootstrap = "bootstrap", Selection = "selection", Sizes = "extents", Summary = "summary", Bands = "bands",
        Forecasts = "forecasts", Data = "training", Series = "history", Recipe = "recipe", Notes = "resampling";

    public static List<(string Tag, Action<FieldWriter> Write)> Of(ModelState model, CancellationToken cancellation)
    {
        model.Prepare(cancellation);
        List<(string Tag, Action<FieldWriter> Write)> sections =
        [
            (Head, to => ModelWriter.Head(model, to)),
            (Response, to => ModelWriter.Variable(model.Frame.Response, to)),
        ];
        foreach (var x in model.Frame.Predictors)
        {
            sections.Add(x.Levels is null
                ? (Predictor, to => ModelWriter.Variable(x, to))
                : (Factor, to => ModelWriter.Factor(x, to)));
        }
        sections.Add((Fit, to => ModelWriter.Fit(model.Fit, to)));
        sections.Add((Sizes, model.Extents.Write));
        sections.Add((Recipe, to => RecipeSection.Write(model.Recipe, to)));
        if (model.Fit.MonteCarlo is { } resamples)
        {
            sections.Add((Notes, resamples.Notes.Write));
        }
        if (model.Bootstrap is { } bootstrap)
        {
            sections.Add((Bootstrap, to => ModelWriter.Bootstrap(bootstrap, to)));
        }
        if (model.Fit.Selection is { } selection)
        {
            sections.Add((Selection, to => ModelWriter.Selection(selection, to)));
        }
        sections.Add((Summary, model.Summary.Write));
        sections.Add((Bands, model.Calibration.Write));
        if (model.ForecastErrors.Get(cancellation) is { } errors)
        {
            sections.Add((Forecasts, errors.Write));
        }
        if (model.KeepsData)
        {
            sections.Add((Data, to => model.Training.Write(to, cancellation)));
        }
        if (model is { KeepsData: true, Training.History: { } history })
        {
            sections.Add((Series, history.Write));
        }
        return sections;
    }

    public static void Write(List<(string Tag, Action<FieldWriter> Write)> sections, FieldWriter file) =>
        file.List(sections, section =>
        {
            // A dry run finds the length, so that neither a pipe nor gigabytes of kept fits need a buffer.
            var dryRun = new FieldWriter(Stream.Null);
            section.Write(dryRun);
            file.Text(section.Tag);
            file.Long((ulong)dryRun.Length);
            section.Write(file);
        });

    /// <summary>A <see cref="ModelState"/> or a <see cref="DynamicState"/>.</summary>
    public static object Read(FieldReader file)
    {
        ModelHead? head = null;
        ModelVariable? response = null;
        List<ModelVariable> predictors = [];
        ModelState? model = null;
        DynamicState? dynamic = null;
        HashSet<string> lacking = [Sizes, Recipe, Summary, Bands];
        for (int left = file.Int(1, int.MaxValue); left > 0; left--)
        {
            string tag = file.Text();
            lacking.Remove(tag);
            ulong length = file.Long();
            file.Require(length <= (ulong)file.Remaining, "the length of a section");
            long end = file.Remaining - (long)length;
            switch (tag)
            {
                case Head:
                    head = ModelReader.Head(file);
                    break;
                case Response:
                    response = ModelReader.Variable(file, isResponse: true);
                    break;
                case Predictor or Factor:
                    predictors.Add(tag == Factor ? ModelReader.Factor(file) : ModelReader.Variable(file, false));
                    break;
                case Fit when head is not null && response is not null:
                    model = head.With(ModelReader.Fit(file, response, [.. predictors], head.Curves));
                    break;
                case Sizes when model is not null:
                    model = model with { Extents = Extents.Read(file, model.Frame) };
                    break;
                case Recipe when model is not null:
                    model = model with { Recipe = RecipeSection.Read(file, model.Frame) };
                    break;
                case Notes when model?.Fit.MonteCarlo is { } resamples:
                    resamples.Notes = ResamplingNotes.Read(file);
                    break;
                case Bootstrap when model is not null:
                    model = model with { Bootstrap = ModelReader.Bootstrap(file, model.Fit) };
                    break;
                case Selection when model is not null:
                    model = model with { Fit = model.Fit with { Selection = ModelReader.Selection(file) } };
                    break;
                case Summary when model is not null:
                    model = model with { Summary = TrainingSummary.Read(file) };
                    break;
                case Bands when model is not null:
                    model = model with { Calibration = Calibration.Read(file, model.Fit) };
                    break;
                case Forecasts when model is not null:
                    model = model with { ForecastErrors = new(ForecastErrors.Read(file, response!.Grid.Count)) };
                    break;
                case Data when model is not null:
                    model = head!.With(model, Training.Read(file, model.Frame));
                    break;
                case Series when model is { KeepsData: true }:
                    model = model with { Fit = model.Fit.With(History.Read(file, model.Frame.Count, end)) };
                    break;
                case Dynamic when file.Version >= 3:
                    dynamic = DynamicState.Read(file);
                    break;
                case ['?', ..]:
                    file.Skip((long)length);
                    break;
                default:
                    throw file.Invalid("a section, which may be from a newer IntervalFda,");
            }
            file.Require(file.Remaining == end, "the length of a section");
        }
        // Version 2 has the training data in place of what is learnt from them.
        bool isWhole = model is not null && (model.KeepsData || lacking.Count == 0);
        return (isWhole ? model : (object?)dynamic) ?? throw file.Invalid("its list of sections");
    }
}
