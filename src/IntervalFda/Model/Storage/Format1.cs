using System.Buffers.Text;
using IntervalFda.Designs;
using IntervalFda.Files;

namespace IntervalFda.Model.Storage;

/// <summary>Version 1: the parts in a fixed order. It holds the paper's methods, without factors.</summary>
internal static class Format1
{
    /// <summary>
    /// There is no place for a history but the metadata, where a reader that has no use for it leaves it.
    /// </summary>
    private const string HistoryKey = "ifda.history";

    public static void Write(ModelState model, FieldWriter file, CancellationToken cancellation)
    {
        ModelWriter.Head(WithHistoryInMetadata(model), file);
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
        var history = head.Metadata.Remove(HistoryKey, out string? text) ? ReadHistory(text, file, head.Curves) : null;
        return head.With(fit with { Selection = selection, History = history }) with { Bootstrap = bootstrap };
    }

    private static ModelState WithHistoryInMetadata(ModelState model)
    {
        if (model.Fit.History is not { } history)
        {
            return model;
        }
        using var bytes = new MemoryStream();
        history.Write(new(bytes));
        string text = Convert.ToBase64String(bytes.ToArray());
        return model with { Metadata = new Dictionary<string, string>(model.Metadata) { [HistoryKey] = text } };
    }

    private static History ReadHistory(string text, FieldReader file, int curves)
    {
        file.Require(Base64.IsValid(text), "its history");
        using var bytes = new MemoryStream(Convert.FromBase64String(text));
        return History.Read(new(bytes, bytes.Length, _ => file.Invalid("its history")), curves, end: 0);
    }
}
