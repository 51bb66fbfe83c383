using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>The predictions that need no model, and that a model has to beat.</summary>
internal static class Baselines
{
    public const string Mean = "mean", Previous = "previous", Last = "last", Week = "week", Seasonal = "seasonal";

    public static bool Has(string name) => name is Mean or Previous or Last or Week or Seasonal;

    /// <summary>Each that the data allow, with its predictions of the test curves.</summary>
    /// <param name="design">The training data.</param>
    /// <param name="test">The curves to predict.</param>
    /// <param name="weekBefore">What <see cref="WeekBefore"/> predicts, if it takes part.</param>
    public static IEnumerable<(string Name, Limits<double[,]> Predicted)> Of(
        Design design, IntervalData test, Limits<double[,]>? weekBefore)
    {
        var (training, wanted) = (design.Source.Response, test.Response);
        var mean = design.Frame.MeanCurves(wanted.Times).Select(limit => limit.Row(0).ToArray());
        var means = mean.Select(curve => Arrays.Create(wanted.Count, curve.Length, (_, j) => curve[j]));
        yield return (Mean, means);
        if (test.Previous is { } previous)
        {
            if (previous.Count != wanted.Count || !previous.Times.AsSpan().SequenceEqual(wanted.Times))
            {
                throw new IntervalFdaException("The previous curves do not match the response. Give them its grid.");
            }
            yield return (Previous, Gaps.Fill(previous.Values, previous.Times, mean));
            yield return (Last, previous.Values.Select(Gaps.HeldLevel).Zip(means, OrElse));
        }
        if (weekBefore is not null)
        {
            yield return (Week, weekBefore.Zip(means, OrElse));
        }
        if (training.Dates is not null && wanted.Dates is not null)
        {
            var cycles = Climatology.Predict(training, design.Response.Observed, wanted);
            yield return (Seasonal, cycles.Select(design.Frame.Response.ToOriginalScale).Zip(means, OrElse).Ordered());
        }
    }

    private static double[,] OrElse(double[,] values, double[,] usual) => Arrays.Create(
        values.GetLength(0), values.GetLength(1), (i, j) => double.IsNaN(values[i, j]) ? usual[i, j] : values[i, j]);
}
