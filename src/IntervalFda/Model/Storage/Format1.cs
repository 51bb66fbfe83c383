using System.Buffers.Text;
using IntervalFda.Designs;
using IntervalFda.Files;

namespace IntervalFda.Model.Storage;

/// <summary>Version 1: the parts in a fixed order. It holds the paper's methods, without factors.</summary>
internal static class Format1
{
    /// <summary>The version has no place for a history but the metadata.</summary>
    private const string HistoryKey = "ifda.history";

    public static ModelState Read(FieldReader file)
    {
        var head = ModelReader.Head(file);
        var response = ModelReader.Variable(file, isResponse: true);
        var predictors = file.List(() => ModelReader.Variable(file, isResponse: false));
        var fit = ModelReader.Fit(file, response, predictors, head.Curves);
        var bootstrap = file.Flag() ? ModelReader.Bootstrap(file, fit) : null;
        var selection = file.Flag() ? ModelReader.Selection(file) : null;
        var history = head.Metadata.Remove(HistoryKey, out string? text) ? ReadHistory(text, file, head.Curves) : null;
        return head.With(fit.With(history) with { Selection = selection }) with { Bootstrap = bootstrap };
    }

    private static History ReadHistory(string text, FieldReader file, int curves)
    {
        file.Require(Base64.IsValid(text), "its history");
        using var bytes = new MemoryStream(Convert.FromBase64String(text));
        return History.Read(new(bytes, bytes.Length, _ => file.Invalid("its history")), curves, end: 0);
    }
}
