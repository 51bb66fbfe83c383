using IntervalFda.Files;

namespace IntervalFda.Model.Storage;

/// <summary>Version 1: the parts in a fixed order. It holds the paper's methods, without factors.</summary>
internal static class Format1
{
    public static void Write(ModelState model, FieldWriter file, CancellationToken cancellation)
    {
        ModelWriter.Head(model, file);
        ModelWriter.Variable(model.Frame.Response, file);
        file.List(model.Frame.Predictors, predictor => ModelWriter.Variable(predictor, file));
        ModelWriter.Fit(model.Fit, file, cancellation);
        file.Optional(model.Bootstrap, ModelWriter.Bootstrap);
        file.Optional(model.Fit.Selection, ModelWriter.Selection);
    }

    public static ModelState Read(FieldReader file)
    {
        var head = ModelReader.Head(file);
        var response = ModelReader.Variable(file, isResponse: true);
        var predictors = file.List(() => ModelReader.Variable(file, isResponse: false));
        var fit = ModelReader.Fit(file, response, predictors, head.Curves);
        var bootstrap = file.Flag() ? ModelReader.Bootstrap(file, fit) : null;
        var selection = file.Flag() ? ModelReader.Selection(file) : null;
        return head.With(fit with { Selection = selection }) with { Bootstrap = bootstrap };
    }
}
