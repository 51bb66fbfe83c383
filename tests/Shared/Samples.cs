using System.Globalization;

namespace IntervalFda.Testing;

/// <summary>A response with its predictors, and the options that suit them.</summary>
internal sealed record Sample(IntervalCurves Response, IntervalCurves[] Predictors, FitOptions Options)
{
    public IntervalModel Fit(Func<FitOptions, FitOptions>? change = null) => IntervalRegression.Fit(
        Response, Predictors, change?.Invoke(Options) ?? Options, null, TestContext.Current.CancellationToken);

    public IntervalModel Fit(Method method) => Fit(options => options with { Method = method });

    public Prediction PredictWith(IntervalModel model, double? level = null, PredictOptions? options = null) =>
        model.Predict(Predictors, level, options, null, TestContext.Current.CancellationToken);

    public ResamplingProblem Problem() => Fitting.Problem(Response, Predictors, Options);

    public Sample Subset(IEnumerable<int> curves) =>
        new(Response.Subset([.. curves]), [.. Predictors.Select(x => x.Subset([.. curves]))], Options);

    public Sample With(IntervalCurves predictor) => this with { Predictors = [.. Predictors, predictor] };
}

/// <summary>Data for tests, read and made without the code under test.</summary>
internal static class Samples
{
    public static readonly string[] AwkwardNames =
    [
        "few curves", "two curves", "duplicated", "constant", "constant width", "zero width", "uneven grids",
        "odd sizes",
        "scalars", "fourier", "penalised",
    ];

    public static Sample Nyc(string file) => Read(DataFiles.Nyc(file), 8, "humidity", "temperature", "dewpoint");

    public static Sample Oman(string file) =>
        Read(DataFiles.External($"oman/{file}"), 10, "evaporation", "temperature", "humidity");

    /// <summary>
    /// A column of a clean long table whose first two columns are the id and the time, a row a curve.
    /// </summary>
    public static double[,] Column(string path, string column)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        int index = Array.IndexOf(rows[0], column), points = rows.Count(row => row[0] == rows[1][0]);
        return Arrays.Create((rows.Length - 1) / points, points,
            (i, j) => double.Parse(rows[1 + i * points + j][index], CultureInfo.InvariantCulture));
    }

    public static double[] Grid(int points) =>
        [.. Enumerable.Range(0, points).Select(j => j / Math.Max(1.0, points - 1))];

    /// <summary>Independent noise: the response has nothing to do with the predictors.</summary>
    public static Sample Random(int seed, int curves, int points, int predictors = 2, int size = 5)
    {
        var random = new Random(seed);
        IntervalCurves[] all = [.. Enumerable.Range(0, predictors + 1).Select(
            m => Noise(random, m == 0 ? "y" : $"x{m}", curves, Grid(points)))];
        return new(all[0], all[1..], new() { Method = Method.Mcm, Seed = (ulong)seed, Basis = new() { Size = size } });
    }

    /// <summary>A grid of one point gives scalars.</summary>
    public static IntervalCurves Noise(Random random, string name, int curves, double[] grid)
    {
        double[,] lower = Arrays.Create(
            curves, grid.Length, (_, _) => 10 + 2 * MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1));
        return new(name, grid, new(lower, lower.Map(value => value + 1 + 2 * random.NextDouble())),
            isScalar: grid.Length == 1);
    }

    public static IntervalCurves Change(
        this IntervalCurves x, Func<int, int, double> lower, Func<int, int, double> upper, string? name = null) =>
        new(name ?? x.Name, x.Times,
            new(Arrays.Create(x.Count, x.Times.Length, lower), Arrays.Create(x.Count, x.Times.Length, upper)),
            x.IsScalar);

    /// <summary>With the control variate, whether or not it helps.</summary>
    public static ResamplingProblem Fast(this ResamplingProblem problem) =>
        problem.WithCentralResponse() with { Control = ControlVariate.Of(problem) };

    public static IntervalCurves Map(this IntervalCurves x, Func<double, double> map) =>
        x.Change((i, j) => map(x.Lower[i, j]), (i, j) => map(x.Upper[i, j]));

    public static Sample Awkward(string name, int seed = 1)
    {
        var usual = Random(seed, 31, 13);
        var random = new Random(seed + 1);
        var x = Noise(random, "z", 31, Grid(13));
        return name switch
        {
            "few curves" => Random(seed, 9, 13, 3, 6),
            "two curves" => Random(seed, 2, 6),
            "duplicated" => usual.With(usual.Predictors[0]),
            "constant" => usual.With(x.Change((_, j) => j, (_, j) => j + 2)),
            "constant width" => usual.With(x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j] + 1.5)),
            "zero width" => usual.With(x.Change((i, j) => x.Lower[i, j], (i, j) => x.Lower[i, j])),
            "uneven grids" => usual.With(Noise(random, "z", 31, [0.25, 0.5, 1, 2, 3, 5, 7, 10, 20, 30])),
            "odd sizes" => Random(seed, 37, 23, 3, 7),
            "scalars" => Random(seed, 23, 1, 3, 1),
            "fourier" =>
                usual with { Options = usual.Options with { Basis = new() { Kind = BasisKind.Fourier, Size = 5 } } },
            "penalised" => Random(seed, 9, 13, 3, 6) with { Options = usual.Options with { Penalty = new(0.05) } },
            _ => throw new ArgumentException(name),
        };
    }

    private static Sample Read(string path, int size, params string[] names)
    {
        string[][] rows = [.. File.ReadLines(path).Select(line => line.Split(','))];
        double[] grid = Column(path, rows[0][1]).Row(0).ToArray();
        string[] ids = [.. rows.Skip(1).Select(row => row[0]).Distinct()];
        IntervalCurves[] all = [.. names.Select(name =>
            new IntervalCurves(name, grid, Column(path, $"{name}_min"), Column(path, $"{name}_max")) { Ids = ids })];
        return new(all[0], all[1..], new() { Method = Method.Mcm, Basis = new() { Size = size } });
    }
}
