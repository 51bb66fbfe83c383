using IntervalFda.Bands;
using IntervalFda.Bases;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Files;
using IntervalFda.Numerics;

namespace IntervalFda.Model.Storage;

/// <summary>
/// Reads what <see cref="ModelWriter"/> wrote. A checksum is no signature, so every size is checked too.
/// </summary>
internal static class ModelReader
{
    public static ModelHead Head(FieldReader file)
    {
        var metadata = new Dictionary<string, string>();
        file.List(() => metadata[file.Text()] = file.Text());
        string[] warnings = file.List(file.Text), backend = file.List(file.Text);
        file.Require(backend.Length == 3, "its back end");
        ulong seed = file.Long();
        int count = file.Int(2, int.MaxValue);
        string[] ids = file.List(file.Text);
        file.Require(ids.Length == 0 || ids.Length == count, "its list of ids");
        var info = new BackendInfo(backend[0], backend[1], backend[2] is "" ? null : backend[2]);
        return new(metadata, warnings, info, seed, count, ids.Length == 0 ? null : ids);
    }

    public static MethodFit Fit(FieldReader file, ModelVariable response, ModelVariable[] predictors, int curves)
    {
        long columns = predictors.Sum(x => x.Levels is null ? x.Basis.Size : 1L);
        file.Require(predictors.Length > 0 && columns <= Capacity.DesignColumns, "its list of predictors");
        var fit = Methods.Of(ReadMethod(file)).Read(file, response, predictors, curves);
        return fit with { HasLags = file.Version >= 3 && file.Flag() };
    }

    public static ModelVariable Factor(FieldReader file)
    {
        var (name, levels) = (file.Text(), file.List(file.Text));
        var (shares, scale) = (file.Numbers(levels.Length), file.Number());
        file.Require(levels.Length > 0 && levels.Distinct().Count() == levels.Length && scale > 0, "a factor");
        return new(name, levels, shares, scale);
    }

    public static ModelVariable Variable(FieldReader file, bool isResponse)
    {
        var (name, isScalar, isLog, grid) = (file.Text(), file.Flag(), file.Flag(), file.Numbers());
        bool ascends = Enumerable.Range(0, grid.Length).All(
            j => Math.Abs(grid[j]) <= IntervalCurves.LargestValue && (j == 0 || grid[j - 1] < grid[j]));
        file.Require(ascends && (isScalar ? grid is [0] : grid.Length > 0), "a grid");
        var kind = (BasisKind)file.Choice(Names.Bases);
        int size = file.Int(1, Math.Min(grid.Length, Capacity.BasisSize)),
            order = file.Int(kind == BasisKind.BSpline ? 1 : 0, BSplines.HighestOrder);
        double cycle = file.Number();
        file.Require(kind != BasisKind.Fourier || cycle is >= 1e-100 and <= 1e101, "a cycle");
        var means = new Limits<double[]>(file.Numbers(grid.Length), file.Numbers(grid.Length));
        var (gram, scale) = isResponse ? (null, 1) : (file.Matrix(size, size), file.Number());
        file.Require(scale > 0, "a scale");
        var smoother = new Smoother(Basis.Of(grid, new() { Kind = kind, Order = order, Cycle = cycle }, size), grid);
        return new(name, isScalar, isLog, smoother, means, gram, scale);
    }

    private static Method ReadMethod(FieldReader file) => (Method)file.Choice(Methods.Names);

    public static BootstrapSummary Bootstrap(FieldReader file, MethodFit fit) => BootstrapSummary.Read(file, fit);

    public static Selection Selection(FieldReader file)
    {
        var selection = new Selection(file.Text(), file.List(() => ReadCandidate(file)));
        file.Require(selection.Candidates.Count > 0, "its list of candidates");
        return selection;
    }

    private static Candidate ReadCandidate(FieldReader file)
    {
        var method = ReadMethod(file);
        if (file.Version >= 3)
        {
            return new(method, Names.ReadPenalty(file), file.Number());
        }
        file.Choice([Estimator.LeastSquares.Name()]);
        var penalty = Names.ReadPenalty(file);
        file.Numbers(); // Its weights, which nothing shows.
        return new(method, penalty, file.Number());
    }
}

/// <summary>What a file says before its variables.</summary>
internal sealed record ModelHead(
    Dictionary<string, string> Metadata, string[] Warnings, BackendInfo Backend, ulong Seed, int Curves, string[]? Ids)
{
    public ModelState With(MethodFit fit)
    {
        // From format 3 on, sections that follow replace the notes and the recipe.
        fit.MonteCarlo?.Notes = new OldMetadata(Metadata, OldMetadata.NotesPrefix).Notes();
        var own = Metadata.Where(entry => !entry.Key.StartsWith(OldMetadata.NotesPrefix, StringComparison.Ordinal));
        var recipe = new OldMetadata(Metadata).Recipe(fit.Frame);
        var model = new ModelState(fit, Seed, Backend, own.ToDictionary()) { Warnings = Warnings, Recipe = recipe };
        return fit.Training is { } training ? With(model, training) : model;
    }

    public ModelState With(ModelState model, Training training) =>
        model with { Fit = model.Fit with { Training = training with { Ids = Ids } }, KeepsData = true };
}
