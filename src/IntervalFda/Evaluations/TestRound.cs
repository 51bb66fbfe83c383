using IntervalFda.Compute.Runs;
using IntervalFda.Curves;
using IntervalFda.Designs;

namespace IntervalFda.Evaluations;

/// <summary>One round, with all that its forecasters share.</summary>
internal sealed class TestRound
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
}
