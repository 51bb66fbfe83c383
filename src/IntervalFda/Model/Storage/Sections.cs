using IntervalFda.Designs;
using IntervalFda.Files;

namespace IntervalFda.Model.Storage;

/// <summary>
/// The contents of a model file from version 2 on: a list of sections, each with a tag and a length. A reader passes
/// over a section that it does not know if the tag begins with "?", and otherwise refuses the file.
/// </summary>
internal static class Sections
{
    private const string
        Head = "head", Response = "response", Predictor = "predictor", Factor = "factor", Fit = "fit",
        Bootstrap = "bootstrap", Selection = "selection", Series = "history", Sizes = "extents", Lags = "lags";

    public static void Write(ModelState model, FieldWriter file, CancellationToken cancellation)
    {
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
        sections.Add((Fit, to => ModelWriter.Fit(model.Fit, to, cancellation)));
        sections.Add((Sizes, model.Extents.Write));
        sections.Add((Lags, to => Array.ForEach(model.Lags, to.Int)));
        if (model.Bootstrap is { } bootstrap)
        {
            sections.Add((Bootstrap, to => ModelWriter.Bootstrap(bootstrap, to)));
        }
        if (model.Fit.Selection is { } selection)
        {
            sections.Add((Selection, to => ModelWriter.Selection(selection, to)));
        }
        if (model.Fit.History is { } history)
        {
            sections.Add((Series, history.Write));
        }
        file.List(sections, section =>
        {
            // A rehearsal finds the length, so that neither a pipe nor gigabytes of kept fits need a buffer.
            var rehearsal = new FieldWriter(Stream.Null);
            section.Write(rehearsal);
            file.Text(section.Tag);
            file.Long((ulong)rehearsal.Length);
            section.Write(file);
        });
    }

    public static ModelState Read(FieldReader file)
    {
        ModelHead? head = null;
        ModelVariable? response = null;
        List<ModelVariable> predictors = [];
        ModelState? model = null;
        for (int left = file.Int(1, int.MaxValue); left > 0; left--)
        {
            string tag = file.Text();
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
                case Lags when model is not null:
                    model = model with { Lags = [.. predictors.Select(_ => file.Int(0, int.MaxValue))] };
                    break;
                case Bootstrap when model is not null:
                    model = model with { Bootstrap = ModelReader.Bootstrap(file, model.Fit) };
                    break;
                case Selection when model is not null:
                    model = model with { Fit = model.Fit with { Selection = ModelReader.Selection(file) } };
                    break;
                case Series when model is not null:
                    var history = History.Read(file, model.Frame.Count, end);
                    model = model with { Fit = model.Fit with { History = history } };
                    break;
                case ['?', ..]:
                    file.Skip((long)length);
                    break;
                default:
                    throw file.Invalid("a section, which may be from a newer IntervalFda,");
            }
            file.Require(file.Remaining == end, "the length of a section");
        }
        return model ?? throw file.Invalid("its list of sections");
    }
}
