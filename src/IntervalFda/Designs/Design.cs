using IntervalFda.Compute;
using IntervalFda.Curves;
using IntervalFda.Estimators.Linear;
using IntervalFda.Estimators.MonteCarlo;
using IntervalFda.Model;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>
/// The training data as Z and C. A subset keeps the whole's bases, scales and penalties, so that a λ means the same in
/// every fold. It remembers its decompositions, and so belongs to one thread at a time.
/// </summary>
internal sealed class Design
{
    private readonly Dictionary<string, SolutionPath> paths = [];
    private readonly Design whole;
    private readonly double[]? weights;

    public Design(
        IntervalCurves response, IReadOnlyList<IntervalCurves> predictors, FitOptions options,
        Engine engine, Action<string> warn)
    {
        Response = Smoothed.Of(response, isResponse: true, options, engine, warn);
        Predictors = [.. predictors.Select(x => Smoothed.Of(x, isResponse: false, options, engine, warn))];
        Blocks = ModelVariable.InDesign([.. Predictors.Select(predictor => predictor.Variable)]);
        int columns = Predictors.Sum(predictor => predictor.Variable.Basis.Size);
        const string Remedy = "Lower the basis size (--basis-size), or drop predictors.";
        if (columns > Capacity.DesignColumns)
        {
            throw new IntervalFdaException(
                $"The design has {columns} columns, and the limit is {Capacity.DesignColumns}. {Remedy}");
        }
        Capacity.Require(12.0 * response.Count * columns, "The design", Remedy);
        (whole, Curves, Periods) = (this, Arrays.Indices(response.Count), response.Periods);
        var z = Limits.Of(side => Matrices.SideBySide(Array.ConvertAll(Blocks, m => Predictors[m].Block[side])));
        Data = new(z, Response.Block);
    }

    private Design(Design whole, int[] curves, DesignRows data, double[]? weights)
    {
        (Response, Predictors, Blocks) = (whole.Response, whole.Predictors, whole.Blocks);
        (this.whole, Curves, Data, this.weights) = (whole, curves, data, weights);
    }

    public Smoothed Response { get; }

    public Smoothed[] Predictors { get; }

    /// <summary>The predictor of each block of Z.</summary>
    public int[] Blocks { get; }

    /// <summary>The training curve of each row.</summary>
    public int[] Curves { get; }

    public IReadOnlyList<int>? Periods { get; }

    /// <summary>Before centring.</summary>
    public DesignRows Data { get; }

    public int Count => Curves.Length;

    /// <summary>See <see cref="Bases.Smoother.Metric"/>.</summary>
    public Matrix Metric => Response.Variable.Smoother.Metric;

    public DesignRows Means => field ??= Data.Select(limits => limits.Select(limit => limit.Mean(weights)));

    /// <summary>Less the means, and times the square roots of any weights.</summary>
    public DesignRows Centred => field ??= Data.Minus(Means).Select(limits => weights is null
        ? limits
        : limits.Select(limit => limit.ScaleRows(Array.ConvertAll(weights, Math.Sqrt))));

    public Design Subset(int[] rows) => new(whole, Array.ConvertAll(rows, i => Curves[i]), Take(rows), null);

    public DesignRows Take(int[] rows) => Data.Select(limits => limits.Select(limit => limit.Rows(rows)));

    public Design Weighted(double[] rowWeights) => new(whole, Curves, Data, rowWeights);

    /// <summary>The columns of each of a method's equations.</summary>
    public int Columns(Method method) => Data.Z.Lower.ColumnCount * method.Equations()[0].Inputs.Length;

    public bool SharesIntercept(Method method) =>
        method.SharesIntercept(Predictors.Append(Response).Select(smoothed => smoothed.Variable));

    /// <summary>
    /// The rows whose means a method's fit passes through: each limit's own, or else the centres for both.
    /// </summary>
    public DesignRows ForPivot(Method method, DesignRows rows) =>
        SharesIntercept(method) ? rows.Select(limits => Limits.Of(_ => limits.Part(IntervalPart.Centre))) : rows;

    /// <summary>An equation's solutions for every tuning. For MCM they approximate the mean of its fits.</summary>
    public SolutionPath Path(Recipe recipe, int equation)
    {
        var (response, inputs) = recipe.Method.Equations()[equation];
        bool isDrawn = recipe.Method == Method.Mcm, isPls = recipe.Estimator == Estimator.Pls;
        string key =
            $"{inputs[0].Name()} {inputs.Length} {recipe.Penalty?.Name()} {recipe.UsesComponents} {isDrawn} " +
            $"{(isPls ? response.Name() : "")}";
        if (!paths.TryGetValue(key, out var path))
        {
            Matrix z = Centred.Z.Parts(inputs);
            Matrix normal = isDrawn ? z.TransposeTimes(z) + MonteCarloEstimator.DrawNoise(this) : z.TransposeTimes(z);
            paths[key] = path =
                isPls ? Solvers.Pls(z, normal, Centred.C.Part(response).Times(Metric))
                : recipe.UsesComponents ? Solvers.Pcr(z, normal)
                : recipe.Penalty is { } kind ? Solvers.Ridge(z, normal, Penalty(inputs, kind))
                : Solvers.LeastSquares(z, normal);
        }
        return path;
    }

    /// <summary>
    /// The matrix that λ multiplies. Each block has a mean diagonal equal to the squared norm of its block of Z, which
    /// is the same as scaling all blocks to equal variance.
    /// </summary>
    public Matrix Penalty(IntervalPart[] inputs, PenaltyKind kind) =>
        Matrices.BlockDiagonal([.. inputs.SelectMany(part => Blocks.Select(m => Penalty(Predictors[m], part, kind)))]);

    private static Matrix Penalty(Smoothed predictor, IntervalPart part, PenaltyKind kind)
    {
        Matrix form = kind == PenaltyKind.Size ? predictor.Variable.Gram! : predictor.Variable.Basis.Roughness();
        double variance = predictor.Block.Part(part).Centred().SquaredNorm(), diagonal = form.Trace() / form.RowCount;
        // A block of rounding noise, as from constant widths, must not be scaled up into a predictor.
        return variance <= GeneralisedInverse.AbsoluteTolerance ? Matrices.Identity(form.RowCount)
            : diagonal > 0 ? form * (variance / diagonal)
            : form;
    }
}
