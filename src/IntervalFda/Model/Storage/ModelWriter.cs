using IntervalFda.Bands;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Files;

namespace IntervalFda.Model.Storage;

/// <summary>The contents of a model file, in the order that <see cref="ModelReader"/> reads them.</summary>
internal static class ModelWriter
{
    public static void Write(ModelState model, FieldWriter file, CancellationToken cancellation)
    {
        var metadata = new Dictionary<string, string>(model.Metadata);
        model.Fit.MonteCarlo?.Notes.AddTo(metadata);
        file.List([.. metadata.Keys.Order(StringComparer.Ordinal)], key =>
        {
            file.Text(key);
            file.Text(metadata[key]);
        });
        file.List(model.Warnings, file.Text);
        file.List([model.Backend.Name, model.Backend.Device, model.Backend.Reason ?? ""], file.Text);
        file.Long(model.Seed);
        file.Int(model.Frame.Count);
        file.List(model.Ids ?? [], file.Text);
        Write(model.Frame.Response, file);
        file.List(model.Frame.Predictors, predictor => Write(predictor, file));

        file.Text(model.Fit.Traits.Name);
        model.Fit.Write(file, cancellation);
        if (file.Flag(model.Bootstrap is not null) && model.Bootstrap is { } bootstrap)
        {
            file.Int(bootstrap.Replicates);
            file.Numbers(bootstrap.Fits);
            file.Numbers(bootstrap.Tests);
        }
        if (file.Flag(model.Fit.Selection is not null) && model.Fit.Selection is { } selection)
        {
            file.Text(selection.Validation);
            file.List(selection.Candidates, candidate => Write(candidate, file));
        }
    }

    private static void Write(ModelVariable variable, FieldWriter file)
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

    private static void Write(Candidate candidate, FieldWriter file)
    {
        file.Text(candidate.Method.Name());
        file.Text(Estimator.LeastSquares.Name());
        file.Text(candidate.Penalty?.Name() ?? "");
        file.Numbers(candidate.Lambdas);
        file.Number(candidate.Mse);
    }
}
