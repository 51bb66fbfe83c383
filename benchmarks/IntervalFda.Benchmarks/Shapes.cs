using IntervalFda.Tables;

namespace IntervalFda.Benchmarks;

/// <summary>The problems that the benchmarks time, by name.</summary>
internal static class Shapes
{
    public static readonly string[] Main = ["small", "paper", "large"];

    public static JobSize Of(string name) => name switch
    {
        "small" => JobSize.Small,
        "paper" => JobSize.Paper,
        "large" => JobSize.Large,
        "full-rank" or "smooth" => new(80, 48, 1, 40),
        "few-curves" => new(38, 48, 1, 40),
        _ => throw new ArgumentException($"There is no shape called '{name}'."),
    };

    public static ResamplingProblem Problem(string name)
    {
        var shape = Of(name);
        var (response, predictors) = shape.Data();
        return Fitting.Problem(
            response, name == "smooth" ? [Prices(predictors[0])] : predictors, shape.Options);
    }

    /// <summary>What most resamples of a long run solve: single precision, and no co-moments.</summary>
    public static ResamplingProblem InSingle(this ResamplingProblem problem)
    {
        var lean = problem with { Offsets = [0] };
        return lean with { Whitening = Whitening.Of(lean) };
    }

    /// <summary>A file of the paper's data; null unless IFDA_EXTERNAL_DATA names their folder.</summary>
    public static IntervalData? Oman(string file)
    {
        if (Environment.GetEnvironmentVariable("IFDA_EXTERNAL_DATA") is not { } folder)
        {
            return null;
        }
        var table = IntervalTable.Read(Path.Combine(folder, "oman", file), new()
        {
            Id = ["station"],
            Time = ["month"],
            Response = "evaporation",
            Predictors = ["temperature", "humidity"],
        });
        return new(table.Response!, table.Predictors);
    }

    /// <summary>Levels far apart that drift little, so that every resample has eigenvalues below the cutoff.</summary>
    private static IntervalCurves Prices(IntervalCurves like)
    {
        var random = new Random(1);
        double level = 0;
        double[,] lower = Arrays.Create(like.Count, like.Grid.Count,
            (_, j) => level = j == 0 ? 100 * random.NextDouble() : level + 0.2 * (random.NextDouble() - 0.5));
        return new(like.Name, like.Grid, lower, lower.Map(value => value + 0.05));
    }
}
