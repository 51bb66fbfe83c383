using System.Text;

namespace IntervalFda.Tests;

/// <summary>A saved model can be shared without its training data.</summary>
public class SharedModelTests
{
    private static readonly Sample Patients = Labelled(Series.Autoregressive(1, 120, 0.8));

    [Theory]
    [InlineData(Method.Mcm)]
    [InlineData(Method.Crm)]
    [InlineData(Method.Additive)]
    public void TheFileHoldsNoTrainingValueIdOrResidualCurveAndForecastsTheSame(Method method)
    {
        var train = Patients.Subset(Enumerable.Range(0, 100));
        var model = train.Fit(method);
        byte[] bytes = Reloaded.Bytes(model);
        bool Holds(params double[] values) =>
            bytes.AsSpan().IndexOf([.. values.SelectMany(BitConverter.GetBytes)]) >= 0;
        Assert.DoesNotContain(train.Response.Lower.Cast<double>().Order().Skip(1), value => Holds(value));
        Assert.DoesNotContain(Arrays.Indices(100), i => Holds([.. model.LowerResiduals.Row(i)]));
        Assert.DoesNotContain("Ada", Encoding.Latin1.GetString(bytes));

        var (loaded, ahead) = (Reloaded.Of(model), Patients.Subset([100, 101, 102]));
        IntervalCurves Band(IntervalModel of) => of.Forecast(
            ahead.Predictors, [1, 2, 3], [0.93], null, TestContext.Current.CancellationToken).Bands[0].Upper;
        Close.To(Band(model), Band(loaded), 0);
        Assert.Equal((model.TrainingScore.Mse, model.WidthRatio), (loaded.TrainingScore.Mse, loaded.WidthRatio));
        Assert.False(loaded.HasTrainingData);
        Assert.Contains("FitOptions.KeepData", Assert.Throws<IntervalFdaException>(() => loaded.Fitted).Message);
    }

    [Fact]
    public void AnOptionKeepsTheFittedCurvesResidualsAndIds()
    {
        var model = Patients.Fit(options => options with { KeepData = true });
        var loaded = Reloaded.Of(Reloaded.Of(model));
        Close.To(model.Fitted, loaded.Fitted, 0);
        Close.To(Patients.Response.Upper.Minus(model.Fitted.Upper), loaded.UpperResiduals, 0);
        Assert.Equal(Patients.Response.Ids, loaded.Fitted.Ids);
    }

    [Fact]
    public void ASavedWarningNamesNoCurve()
    {
        var sample = Truth.Sample(1, 40, noise: 0.1);
        var y = sample.Response.Map(value => value + 50);
        y = y.Change((i, j) => y.Lower[i, j] * (i == 3 ? 1000 : 1), (i, j) => y.Upper[i, j] * (i == 3 ? 1000 : 1));
        string[] ids = [.. Arrays.Indices(40).Select(i => $"O'Neil {i}")];
        var model = (sample with { Response = new("y", y.Grid, y.Lower, y.Upper) { Ids = ids } }).Fit();
        Assert.Contains("O'Neil 3", model.Warnings[0]);
        Assert.Equal(model.Warnings[0].Replace("O'Neil 3", "…"), Reloaded.Of(model).Warnings[0]);
    }

    [Fact]
    public void ItsTrainingCurvesAreStillRecognised()
    {
        var model = Reloaded.Of(Patients.Subset(Enumerable.Range(0, 100)).Fit(Method.Crm));
        var scored = ScoredCurves.OfPrediction(model, Patients.PredictWith(model), Patients.Response);
        Assert.Equal(Enumerable.Range(100, 20), scored.SplitByTraining(Patients.Response).New.Rows);
    }

    private static Sample Labelled(Sample sample)
    {
        IntervalCurves Named(IntervalCurves x) => new(x.Name, x.Grid, x.Lower, x.Upper)
        {
            Ids = [.. Arrays.Indices(x.Count).Select(i => $"Ada, week {i}")],
            Series = [.. Enumerable.Repeat("Ada L.", x.Count)],
            Periods = x.Periods,
            Dates = x.Dates,
            Lag = x.Lag,
        };
        return new(Named(sample.Response), [Named(sample.Predictors[0])], sample.Options);
    }
}
