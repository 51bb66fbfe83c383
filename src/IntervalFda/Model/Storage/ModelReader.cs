using IntervalFda.Bases;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Linear;
using IntervalFda.Estimators.MonteCarlo;
using IntervalFda.Files;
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

        int size = response.Basis.Size, columns = ModelVariable.InDesign(predictors).Sum(m => predictors[m].Basis.Size);
        var recipe = ReadRecipe(file);
        var pivot = new DesignRows(file.Limits(1, columns), file.Limits(1, size));
        var slopes = new Matrix[recipe.Tuning.Length];
        var equations = new ModelEquation[slopes.Length];
        for (int e = 0; e < slopes.Length; e++)
        {
            slopes[e] = file.Matrix(columns * recipe.Method.Equations()[e].Inputs.Length, size);
            equations[e] = new(
                recipe, e, predictors.Sum(x => x.Basis.Size), file.Int(0, slopes[e].RowCount), file.Matrix(size, size));
        }
        var observed = Limits.Of(_ => ReadCurves(file, count, response.Grid.Count));
        Limits<Matrix> mean = file.Limits(1, size), fitted = file.Limits(count, size),
            heldOut = file.Limits(count, size);
        int fitSize = (slopes.Sum(matrix => matrix.RowCount) + 2) * size;
        return new()
        {
            Metadata = metadata,
            Warnings = warnings,
            Backend = new(backend[0], backend[1], backend[2] is "" ? null : backend[2]),
            Seed = seed,
            Ids = ids.Length == 0 ? null : ids,
            Response = response,
            Predictors = predictors,
            Recipe = recipe,
            Estimate = new(recipe.Method, pivot, slopes),
            Equations = equations,
            Observed = observed,
            Mean = mean,
            Fitted = fitted,
            HeldOut = _ => heldOut,
            MonteCarlo = recipe.Method == Method.Mcm
                ? ReadMonteCarlo(file, fitSize, size, MonteCarloEstimator.Offsets(response, predictors))
                : null,
            Bootstrap = file.Flag() ? ReadBootstrap(file, fitSize, predictors.Length, recipe.Method) : null,
            Selection = file.Flag() ? ReadSelection(file) : null,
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

    private static Recipe ReadRecipe(FieldReader file)
    {
        var method = (Method)file.Choice(Names.Methods[..^1]);
        var estimator = (Estimator)file.Choice(Names.Estimators);
        int penalty = file.Choice(["", .. Names.Penalties]);
        return new(method, estimator, penalty == 0 ? null : (PenaltyKind)(penalty - 1),
            file.Numbers(method.Equations().Length));
    }

    private static double[,] ReadCurves(FieldReader file, int count, int points)
    {
        double[] values = file.Numbers((long)count * points, hasGaps: true);
        var curves = new double[count, points];
        values.CopyTo(curves.Flat());
        for (int i = 0; i < count; i++)
        {
            file.Require(curves.Row(i).ContainsAnyExcept(double.NaN), "a training curve");
        }
        return curves;
    }

    private static MonteCarloSummary ReadMonteCarlo(FieldReader file, int fitSize, int size, int[] offsets)
    {
        int count = file.Int(1, int.MaxValue);
        double[] mean = file.Numbers(fitSize);
        offsets = file.Int(1, offsets.Length) == offsets.Length ? offsets : [0];
        file.Require(8.0 * offsets.Length * fitSize <= file.Remaining, "its list of moments");
        var moments = new Moments(fitSize, offsets) { Count = count };
        mean.CopyTo(moments.Mean, 0);
        for (int l = 0; l < offsets.Length; l++)
        {
            file.Int(offsets[l], offsets[l]);
            file.Numbers(fitSize).CopyTo(moments.Products, l * moments.Stride);
        }
        var (interceptBase, error, deviation) = (file.Limits(1, size), file.Number(), file.Number());
        double[] convergence = file.Numbers(), fits = file.Numbers();
        file.Require(convergence.Length % 2 == 0 && fits.Length % fitSize == 0, "its list of kept fits");
        return new(moments, fits, interceptBase)
        {
            Error = error,
            ResponseDeviation = deviation,
            Convergence = Matrices.FromRowMajor(convergence, convergence.Length / 2, 2),
        };
    }

    private static BootstrapSummary ReadBootstrap(FieldReader file, int fitSize, int predictors, Method method)
    {
        int replicates = file.Int(1, Capacity.Bootstrap);
        int terms = predictors * method.Equations().Sum(equation => equation.Inputs.Length);
        double[] fits = file.Numbers((long)replicates * fitSize);
        return new(replicates, fits, predictors, file.Numbers(1 + predictors + terms));
    }

    private static Selection ReadSelection(FieldReader file)
    {
        var selection = new Selection(file.Text(), file.List(() => new Candidate(ReadRecipe(file), file.Number())));
        file.Require(selection.Candidates.Count > 1, "its list of candidates");
        return selection;
    }
}
