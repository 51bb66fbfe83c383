using IntervalFda.Compute;
using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda.Designs;

/// <summary>
/// The training data as Z and C. A subset keeps the whole's bases, scales and penalties, so that a λ means the same in
/// every fold. It remembers what is computed from it, and so belongs to one thread at a time.
/// </summary>
internal sealed class Design
{
    private readonly double[]? weights;
    private readonly Lazy<double> rankTolerance;

    public Design(IntervalData data, VariableOptions options, Engine engine, Action<string> warn)
    {
        Response = Smoothed.Of(data.Response, isResponse: true, options, engine, warn);
        Predictors = [.. data.Predictors.Select(x => Smoothed.Of(x, isResponse: false, options, engine, warn))];
        Blocks = ModelVariable.InDesign([.. Predictors.Select(predictor => predictor.Variable)]);
        (Source, Curves) = (data, Arrays.Indices(data.Response.Count));
        rankTolerance = new(() => CloseColumns.RankTolerance(this));
    }

    private Design(Design whole, int[] curves, DesignRows data, double[]? weights)
    {
        (Source, Response, Predictors, Blocks) = (whole.Source, whole.Response, whole.Predictors, whole.Blocks);
        (Curves, Data, this.weights, rankTolerance) = (curves, data, weights, whole.rankTolerance);
    }

    /// <summary>The data as they were given: all of them, even for a subset.</summary>
    public IntervalData Source { get; }

    public Smoothed Response { get; }

    public Smoothed[] Predictors { get; }

    /// <summary>The predictor of each block of Z.</summary>
    public int[] Blocks { get; }

    /// <summary>The training curve of each row.</summary>
    public int[] Curves { get; }

    /// <summary>The groups of all training curves.</summary>
    public Grouping Groups => field ??= Grouping.ByGroup(Source.Response);

    /// <summary>Before centring. It waits until a method asks for it.</summary>
    public DesignRows Data
    {
        get => field ??= Assemble();
    }

    /// <summary>Lets the methods that are fitted to one design share their work.</summary>
    public Memo Memo { get; } = new();

    public int Count => Curves.Length;

    /// <summary>Eigenvalues of ZᵀZ up to this share of the largest are dropped. A subset has the whole's.</summary>
    public double RankTolerance => rankTolerance.Value;

    public bool IsScalar => Predictors.Append(Response).All(smoothed => smoothed.Variable.IsScalar);

    /// <summary>See <see cref="Bases.Smoother.Metric"/>.</summary>
    public Matrix Metric => Response.Variable.Smoother.Metric;

    public DesignRows Means => field ??= Data.Select(limits => limits.Select(limit => limit.Mean(weights)));

    /// <summary>Less the means, and times the square roots of any weights.</summary>
    public DesignRows Centred => field ??= Data.Minus(Means).Select(limits => limits.Select(Weigh));

    /// <summary>That of all training curves.</summary>
    public ModelFrame Frame => field ??= ModelFrame.Of(Response, Array.ConvertAll(Predictors, x => x.Variable));

    public Design Subset(int[] rows) => new(this, Array.ConvertAll(rows, i => Curves[i]), Take(rows), null);

    public DesignRows Take(int[] rows) => Data.Select(limits => limits.Select(limit => limit.Rows(rows)));

    public Design Weighted(double[] rowWeights) => new(this, Curves, Data, rowWeights);

    private DesignRows Assemble()
    {
        int columns = Predictors.Sum(predictor => predictor.Variable.Basis.Size);
        Capacity.RequireDesign(Count, columns);
        var z = Limits.Of(side => Matrices.SideBySide(Array.ConvertAll(Blocks, m => Predictors[m].Block[side])));
        return new(z, Response.Block);
    }

    private Matrix Weigh(Matrix rows) => weights is null ? rows : rows.ScaleRows(Array.ConvertAll(weights, Math.Sqrt));
}
