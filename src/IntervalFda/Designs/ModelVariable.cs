using IntervalFda.Bases;
using IntervalFda.Curves;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>The response or a predictor, as a model represents it.</summary>
public sealed class ModelVariable
{
    internal ModelVariable(
        string name, bool isScalar, bool isLog, Smoother smoother, Limits<double[]> means, Matrix? gram, double scale)
    {
        (Name, IsScalar, IsLog, Smoother, Means, Gram, Scale) = (name, isScalar, isLog, smoother, means, gram, scale);
        (Grid, Basis) = (smoother.Grid, smoother.Basis);
    }

    /// <summary>
    /// A factor. Its matrices wait until a method asks for them, since it may have thousands of levels.
    /// </summary>
    internal ModelVariable(string name, string[] levels, double[] shares, double scale)
    {
        (Name, IsScalar, Levels, Means, Scale) = (name, true, levels, new(shares, shares), scale);
        (Grid, Basis) = ([0], new LevelBasis(levels.Length));
    }

    /// <summary>The variable's name.</summary>
    public string Name { get; }

    /// <summary>The times of the training curves; the first and the last bound the domain.</summary>
    public IReadOnlyList<double> Grid { get; }

    /// <summary>The basis that its curves are smoothed on.</summary>
    public Basis Basis { get; }

    /// <summary>Whether an observation is one interval rather than a curve.</summary>
    public bool IsScalar { get; }

    /// <summary>Whether it is modelled on the log scale.</summary>
    public bool IsLog { get; }

    /// <summary>For a factor, the levels that it had in training, in ordinal order.</summary>
    public IReadOnlyList<string>? Levels { get; }

    internal Smoother Smoother
    {
        get => field ??= new(Basis, Array.ConvertAll(Arrays.Indices(Levels!.Count), level => (double)level));
    }

    /// <summary>The mean training curves on the model's scale, by which gaps are filled; a factor's shares.</summary>
    internal Limits<double[]> Means { get; }

    /// <summary>ζ for a predictor, and null for the response.</summary>
    internal Matrix? Gram
    {
        get => field ??= Levels is null ? null : Basis.Gram(null);
    }

    /// <summary>What a predictor's block of Z is divided by, so that no result depends on its unit.</summary>
    internal double Scale { get; }

    internal bool IsConstant => double.IsInfinity(Scale);

    /// <summary>Whether its training values were plain numbers: intervals of no width.</summary>
    internal bool IsPlain => Means.Lower.AsSpan().SequenceEqual(Means.Upper);

    /// <summary>Takes coefficients to rows of C, or of a block of Z.</summary>
    internal Matrix ToBlock => field ??= Gram is null ? Matrices.Identity(Basis.Size) : Gram * (1 / Scale);

    /// <summary>
    /// The predictors that have a block in Z. A constant one has none, since its zeros would make every resample
    /// deficient; but Z cannot be empty.
    /// </summary>
    internal static int[] InDesign(IReadOnlyList<ModelVariable> predictors) =>
        Array.FindAll(Arrays.Indices(predictors.Count), m => !predictors[m].IsConstant) is [_, ..] varying
            ? varying
            : [0];

    internal double[,] ToModelScale(double[,] values) => IsLog ? values.Map(Math.Log) : values;

    internal double[,] ToOriginalScale(double[,] values) => IsLog ? values.Map(Math.Exp) : values;
}
