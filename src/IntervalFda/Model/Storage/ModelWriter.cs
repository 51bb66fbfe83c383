using IntervalFda.Curves;
using IntervalFda.Estimators.Linear;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Model.Storage;

/// <summary>The contents of a model file, in the order that <see cref="ModelReader"/> reads them.</summary>
internal static class ModelWriter
{
    public static void Write(ModelState model, FieldWriter file, CancellationToken cancellation)
    {
        file.List([.. model.Metadata.Keys.Order(StringComparer.Ordinal)], key =>
        {
            file.Text(key);
            file.Text(model.Metadata[key]);
        });
        file.List(model.Warnings, file.Text);
        file.List([model.Backend.Name, model.Backend.Device, model.Backend.Reason ?? ""], file.Text);
        file.Long(model.Seed);
        file.Int(model.Count);
        file.List(model.Ids ?? [], file.Text);
        Write(model.Response, file);
        file.List(model.Predictors, predictor => Write(predictor, file));

        Write(model.Recipe, file);
        file.Limits(model.Estimate.Pivot.Z);
        file.Limits(model.Estimate.Pivot.C);
        for (int e = 0; e < model.Equations.Length; e++)
        {
            file.Matrix(model.Estimate.Slopes[e]);
            file.Int(model.Equations[e].Rank);
            file.Matrix(model.Equations[e].Covariance);
        }
        file.Numbers(model.Observed.Lower.Flat());
        file.Numbers(model.Observed.Upper.Flat());
        file.Limits(model.Mean);
        file.Limits(model.Fitted);
        file.Limits(model.HeldOut(cancellation));

        if (model.MonteCarlo is { } resampling)
        {
            Write(resampling, file);
        }
        if (file.Flag(model.Bootstrap is not null) && model.Bootstrap is { } bootstrap)
        {
            file.Int(bootstrap.Replicates);
            file.Numbers(bootstrap.Fits);
            file.Numbers(bootstrap.Tests);
        }
        if (file.Flag(model.Selection is not null) && model.Selection is { } selection)
        {
            file.Text(selection.Validation);
            file.List(selection.Candidates, candidate =>
            {
                Write(candidate.Recipe, file);
                file.Number(candidate.Mse);
            });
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

    private static void Write(Recipe recipe, FieldWriter file)
    {
        file.Text(recipe.Method.Name());
        file.Text(recipe.Estimator.Name());
        file.Text(recipe.Penalty?.Name() ?? "");
        file.Numbers(recipe.Tuning);
    }

    private static void Write(MonteCarloSummary resampling, FieldWriter file)
    {
        var moments = resampling.Moments;
        file.Int(moments.Count);
        file.Numbers(moments.Mean.AsSpan(0, moments.Size));
        file.Int(moments.Offsets.Length);
        for (int l = 0; l < moments.Offsets.Length; l++)
        {
            file.Int(moments.Offsets[l]);
            file.Numbers(moments.Products.AsSpan(l * moments.Stride, moments.Size));
        }
        file.Limits(resampling.InterceptBase);
        file.Number(resampling.Error);
        file.Number(resampling.ResponseDeviation);
        file.Matrix(resampling.Convergence);
        file.Numbers(resampling.Fits);
    }
}
