using IntervalFda.Bands;
using IntervalFda.Bases;
using IntervalFda.Curves;
using IntervalFda.Estimators;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Files;
using IntervalFda.Inference;
using IntervalFda.Numerics;

namespace IntervalFda.Model.Storage;

/// <summary>
/// Reads what <see cref="ModelWriter"/> wrote. A checksum is no signature, so every size is checked too.
/// </summary>
internal static class ModelReader
{
    public static ModelState Read(FieldReader file)
    {
        var metadata = new Dictionary<string, string>();
        file.List(() => metadata[file.Text()] = file.Text());
        string[] warnings = file.List(file.Text), backend = file.List(file.Text);
        file.Require(backend.Length == 3, "its back end");
        ulong seed = file.Long();
        int count = file.Int(2, int.MaxValue);
        string[] ids = file.List(file.Text);
        file.Require(ids.Length == 0 || ids.Length == count, "its list of ids");
        var response = ReadVariable(file, isResponse: true);
        var predictors = file.List(() => ReadVariable(file, isResponse: false));
        file.Require(predictors.Length > 0 && predictors.Sum(x => (long)x.Basis.Size) <= Capacity.DesignColumns,
            "its list of predictors");

        var fit = Methods.Of(ReadMethod(file)).Read(file, response, predictors, count);
        fit.MonteCarlo?.Notes = ResamplingNotes.TakeFrom(metadata);
        var bootstrap = file.Flag() ? ReadBootstrap(file, fit) : null;
        fit = fit with { Selection = file.Flag() ? ReadSelection(file) : null };
        return new(fit, seed, new(backend[0], backend[1], backend[2] is "" ? null : backend[2]), metadata)
        {
            Warnings = warnings,
            Ids = ids.Length == 0 ? null : ids,
            Bootstrap = bootstrap,
        };
    }

    private static ModelVariable ReadVariable(FieldReader file, bool isResponse)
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

    private static BootstrapSummary ReadBootstrap(FieldReader file, MethodFit fit)
    {
        int replicates = file.Int(1, Capacity.Bootstrap);
        double[] fits = file.Numbers((long)replicates * fit.Coefficients().Flat().Length);
        return new(replicates, fits, fit.Frame.Predictors.Length, file.Numbers(Bootstrap.Hypotheses(fit).Length));
    }

    private static Selection ReadSelection(FieldReader file)
    {
        var selection = new Selection(file.Text(), file.List(() => ReadCandidate(file)));
        file.Require(selection.Candidates.Count > 1, "its list of candidates");
        return selection;
    }

    private static Candidate ReadCandidate(FieldReader file)
    {
        var method = ReadMethod(file);
        file.Choice([Estimator.LeastSquares.Name()]);
        return new(method, Names.ReadPenalty(file), file.Numbers(), file.Number());
    }
}
