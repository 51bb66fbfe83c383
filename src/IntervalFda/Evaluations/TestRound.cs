using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;
using IntervalFda.Estimators.Catalogue;
using IntervalFda.Numerics;

namespace IntervalFda.Evaluations;

/// <summary>One round of curves, with all that its forecasters share.</summary>
internal sealed class TestRound : ITestRound
{
    public TestRound(Round whole, EvaluationOptions options, Job job, bool hasWeekBefore)
    {
        (Whole, Options, Job, HasWeekBefore) = (whole, options, job, hasWeekBefore);
        Horizon = new(whole, options.Horizon);
        Scored = Horizon.Scored();
        Design = new(whole.Train, options.Fit.Variables, job.Engine.Host, _ => { });
        Mean = Design.Frame.MeanCurves(Observed.Times);
        Bounds = options.Bounds ?? Extents.Of(whole.Train).Bounds;
    }

    /// <summary>Its test curves become known as time passes.</summary>
    public Round Whole { get; }

    /// <summary>With only the test curves that the horizon reaches.</summary>
    public Round Scored { get; }

    public Horizon Horizon { get; }

    /// <summary>The curves to forecast. A forecaster reads only their labels and their grid.</summary>
    public IntervalCurves Observed => Scored.Test.Response;

    /// <summary>The smoothed training data.</summary>
    public Design Design { get; }

    /// <summary>The training mean on the grid of the scored curves, as one row.</summary>
    public Limits<double[,]> Mean { get; }

    public (double Low, double High)? Bounds { get; }

    /// <summary>Whether the baseline "week" takes part.</summary>
    public bool HasWeekBefore { get; }

    public EvaluationOptions Options { get; }

    public Job Job { get; }

    public IEnumerable<Forecasted> Forecasts()
    {
        if (Extents.Passed(Observed.Name, Observed.Values.Range(), Bounds) is { } passed)
        {
            Job.Warn(passed);
        }
        return [.. OfMethods(), .. Baselines.Of(this)];
    }

    /// <summary>A refusal ends the evaluation if its method was named, or if no method is left.</summary>
    private List<Forecasted> OfMethods()
    {
        List<Forecasted> made = [];
        List<(string Method, IntervalFdaException Reason)> refusals = [];
        foreach (var method in Options.Methods!)
        {
            try
            {
                made.Add(RegressionForecaster.Forecast(method, this));
            }
            catch (IntervalFdaException refusal) when (Options.TriesAll)
            {
                refusals.Add((method.Name(), refusal));
            }
        }
        foreach (var alike in refusals.GroupBy(refusal => refusal.Reason.Tagged(), refusal => refusal.Method))
        {
            Job.Warn($"The comparison leaves out {string.Join(", ", alike)}. {alike.Key}");
        }
        return made is [] ? throw refusals[0].Reason : made;
    }
}
