using System.Text.RegularExpressions;
using IntervalFda.Bands;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Files;

namespace IntervalFda.Model.Storage;

/// <summary>The parts of a model file, which <see cref="ModelReader"/> reads. Each format puts them together.</summary>
internal static partial class ModelWriter
{
    public static void Head(ModelState model, FieldWriter file)
    {
        file.List([.. model.Metadata.Keys.Order(StringComparer.Ordinal)], key =>
        {
            file.Text(key);
            file.Text(model.Metadata[key]);
        });
        file.List(model.KeepsData ? model.Warnings : WithoutIds(model), file.Text);
        file.List([model.Backend.Name, model.Backend.Device, model.Backend.Reason ?? ""], file.Text);
        file.Long(model.Seed);
        file.Int(model.Frame.Count);
        file.List(model is { KeepsData: true, Training.Ids: { } ids } ? ids : [], file.Text);
    }

    public static void Fit(MethodFit fit, FieldWriter file)
    {
        file.Text(fit.Traits.Name);
        fit.Write(file);
        file.Flag(fit.HasLags);
    }

    public static void Bootstrap(BootstrapSummary bootstrap, FieldWriter file) => bootstrap.Write(file);

    public static void Selection(Selection selection, FieldWriter file)
    {
        file.Text(selection.Validation);
        file.List(selection.Candidates, candidate => Write(candidate, file));
    }

    public static void Factor(ModelVariable factor, FieldWriter file)
    {
        file.Text(factor.Name);
        file.List(factor.Levels!, file.Text);
        file.Numbers(factor.Means.Lower);
        file.Number(factor.Scale);
    }

    public static void Variable(ModelVariable variable, FieldWriter file)
    {
        file.Text(variable.Name);
        file.Flag(variable.IsScalar);
        file.Flag(variable.IsLog);
        file.Numbers(variable.Smoother.Grid);
        file.Text(variable.Basis.Kind.Name());
        file.Int(variable.Basis.Size);
        file.Int(variable.Basis.Options.Order ?? 0);
        file.Number(variable.Basis.Options.Cycle ?? 0);
        file.Numbers(variable.Means.Lower);
        file.Numbers(variable.Means.Upper);
        if (variable.Gram is { } gram)
        {
            file.Matrix(gram);
            file.Number(variable.Scale);
        }
    }

    /// <summary>Of what the warnings quote, only the names that the file holds anyway are kept.</summary>
    private static string[] WithoutIds(ModelState model)
    {
        ModelVariable[] variables = [model.Frame.Response, .. model.Frame.Predictors];
        HashSet<string> known = [.. variables.SelectMany(x => (x.Levels ?? []).Append(x.Name))];
        string Kept(Match quoted) => known.Contains(quoted.Value[1..^1]) ? quoted.Value : "'…'";
        return [.. model.Warnings.Select(warning => Quoted().Replace(warning, Kept))];
    }

    /// <summary>An apostrophe inside a word neither opens nor closes a quotation.</summary>
    [GeneratedRegex(@"(?<!\w)'.*?'(?!\w)")]
    private static partial Regex Quoted();

    private static void Write(Candidate candidate, FieldWriter file)
    {
        file.Text(candidate.Method.Name());
        file.Text(candidate.Penalty?.Name() ?? "");
        file.Number(candidate.Mse);
    }
}
