using IntervalFda.Curves;
using IntervalFda.Files;
using IntervalFda.Forecasts;
using IntervalFda.Model;
using IntervalFda.Model.Storage;
using IntervalFda.Numerics;

namespace IntervalFda;

/// <summary>A fitted model of any method. It predicts without the training data, from any number of threads.</summary>
public sealed class IntervalModel
{
    internal IntervalModel(ModelState state) => State = state;

    /// <summary>The method that was fitted: never <see cref="Method.Auto"/>, but what that chose.</summary>
    public Method Method => State.Fit.Traits.Method;

    /// <summary>The estimator.</summary>
    public Estimator Estimator => State.Fit.Solver;

    /// <summary>What is penalised, if anything. Each of the <see cref="Equations"/> has its own λ.</summary>
    public PenaltyKind? Penalty => State.Fit.Penalty;

    /// <summary>The response.</summary>
    public ModelVariable Response => State.Frame.Response;

    /// <summary>The predictors, in the order in which they were given.</summary>
    public IReadOnlyList<ModelVariable> Predictors => State.Frame.Predictors;

    /// <summary>How many periods before the response each predictor is taken from; 0 without a lag.</summary>
    public IReadOnlyList<int> Lags => State.Lags;

    /// <summary>
    /// The predictors that it uses at later times than the one that it predicts. It forecasts only if their whole
    /// curves are known in advance.
    /// </summary>
    public IReadOnlyList<string> LaterTimes => State.LaterTimes();

    /// <summary>N, the number of training curves.</summary>
    public int Count => State.Frame.Count;

    /// <summary>
    /// The indices of the curves that were given but not fitted, since they seem to be in another unit. They are not
    /// saved.
    /// </summary>
    public IReadOnlyList<int> LeftOut { get; internal init; } = [];

    /// <summary>The method's regressions, each with its rank, λ and Σ̂.</summary>
    public IReadOnlyList<ModelEquation> Equations => State.Fit.Equations;

    /// <summary>The lowest rank of the equations. Less than their columns is an ordinary case.</summary>
    public int Rank => State.Fit.Equations.Min(equation => equation.Rank);

    /// <summary>
    /// The intercept curves: one for each limit, or for the centre and the half-range; one in all for scalar CM and
    /// MCM.
    /// </summary>
    public IReadOnlyList<Term> Intercepts => field ??= Array.FindAll(Terms, term => term.Kind == TermKind.Intercept);

    /// <summary>
    /// Each βₘ(s, t), by equation, then by input, then by predictor. With CM and MCM there is one a predictor, and a
    /// factor has one for each level. In an additive model, every term that can be read.
    /// </summary>
    public IReadOnlyList<Term> Slopes => field ??= Array.FindAll(Terms, term => term.Kind != TermKind.Intercept);

    /// <summary>For an additive model, how much each term does; otherwise empty.</summary>
    public IReadOnlyList<TermSummary> TermSummaries => State.Fit.Summaries;

    /// <summary>
    /// Whether <see cref="Fitted"/> and the residuals are there: after fitting, and after loading a model that was
    /// fitted with <see cref="FitOptions.KeepData"/>.
    /// </summary>
    public bool HasTrainingData => State.Fit.Training is not null;

    /// <summary>The fitted training curves, with crossed limits swapped.</summary>
    /// <exception cref="IntervalFdaException">The model was saved without its training data.</exception>
    public IntervalCurves Fitted => field ??= State.FittedCurves();

    /// <summary>At how many points the fitted limits crossed and were swapped.</summary>
    public int Swapped => State.Summary.Swapped;

    /// <summary>Observed less fitted lower limits, a row a curve, with NaN at gaps.</summary>
    public double[,] LowerResiduals => Observed.Lower.Minus(Fitted.Lower);

    /// <summary>Observed less fitted upper limits, a row a curve, with NaN at gaps.</summary>
    public double[,] UpperResiduals => Observed.Upper.Minus(Fitted.Upper);

    /// <summary>The errors on the training data, which flatter the model.</summary>
    public Score TrainingScore => State.Summary.Score;

    /// <summary>
    /// The mean width of held-out predictions over that of the observed intervals, on the model's scale. Far from 1,
    /// the method does not suit these data.
    /// </summary>
    public double WidthRatio => State.Summary.WidthRatio.Get();

    /// <summary>B and the Monte Carlo error, for MCM.</summary>
    public MonteCarloSummary? MonteCarlo => State.Fit.MonteCarlo;

    /// <summary>The tests, if <see cref="FitOptions.Bootstrap"/> was set.</summary>
    public BootstrapSummary? Bootstrap => State.Bootstrap;

    /// <summary>How the method was chosen, if the choice was automatic.</summary>
    public Selection? Selection => State.Fit.Selection;

    /// <summary>The seed of the fit.</summary>
    public ulong Seed => State.Seed;

    /// <summary>Where it was fitted.</summary>
    public BackendInfo Backend => State.Backend;

    /// <summary>What the user should know about the fit.</summary>
    public IReadOnlyList<string> Warnings => Diagnostic.Texts(TaggedWarnings);

    /// <summary>The warnings as data.</summary>
    public IReadOnlyList<Diagnostic> Diagnostics => Diagnostic.OfWarnings(TaggedWarnings);

    internal IReadOnlyList<string> TaggedWarnings => State.Warnings;

    /// <summary>See <see cref="FitOptions.Metadata"/>.</summary>
    public IReadOnlyDictionary<string, string> Metadata => State.Metadata;

    internal ModelState State { get; }

    internal ISeriesModel SeriesModel => new PeriodRecursion(State);

    /// <summary>The training response, on the original scale.</summary>
    internal Limits<double[,]> Observed => field ??= State.Training.Observed.Select(Response.ToOriginalScale);

    private Term[] Terms => field ??= Term.AllOf(State);

    /// <summary>Reads a model file of this or any earlier version.</summary>
    /// <exception cref="IntervalFdaException">
    /// The file is unreadable, truncated, altered, newer or no model.
    /// </exception>
    public static IntervalModel Load(string path) => new(ModelFile.Load<ModelState>(path));

    /// <summary>Reads a model from the rest of a stream.</summary>
    /// <exception cref="IntervalFdaException">The bytes are truncated, altered, newer or no model.</exception>
    public static IntervalModel Load(Stream stream) => new(ModelFile.Read<ModelState>(stream, "The stream"));

    /// <summary>
    /// Predicts the response of new curves, which may have gaps, or other times inside each predictor's domain.
    /// </summary>
    /// <param name="predictors">In the model's order, or in any order under the model's names.</param>
    /// <param name="level">The level of the bands, such as 0.95; by default there are none.</param>
    /// <param name="options">The kind of band, the times and the back end.</param>
    /// <param name="progress">Gets the share done, from 0 to 1.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IntervalFdaException">The curves do not fit the model, or the band cannot be made.</exception>
    public Prediction Predict(
        IReadOnlyList<IntervalCurves> predictors, double? level = null, PredictOptions? options = null,
        IProgress<double>? progress = null, CancellationToken cancellation = default)
    {
        var data = new NewData(State, predictors, steps: null, options ?? new());
        return new(State, data.Predictors, level, data.Options, progress, cancellation) { Doubts = data.Warnings };
    }

    /// <summary>
    /// Forecasts what lies ahead of each series. Where a predictor is the response's past, each period is predicted
    /// from the forecasts of those before it, and its bands widen as the errors of such forecasts did in training.
    /// </summary>
    /// <param name="predictors">Of the history and of the periods ahead, where the past that is to come is NaN.</param>
    /// <param name="steps">
    /// For each curve, null if it is history, 0 if its period has begun, and 1, 2, … for the periods after that.
    /// </param>
    /// <param name="levels">Those of the bands; by default there are none.</param>
    /// <param name="options">The observed response, the kind of band and the bounds.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IntervalFdaException">The curves do not fit the model, or a band cannot be made.</exception>
    public Forecast Forecast(
        IReadOnlyList<IntervalCurves> predictors, IReadOnlyList<int?> steps, IReadOnlyList<double>? levels = null,
        PredictOptions? options = null, CancellationToken cancellation = default) =>
        new CurveForecast(State, predictors, steps, options ?? new(), cancellation).Make(levels ?? []);

    /// <summary>Forecasts each series from its last value, with the calendar, period and lags of the fit.</summary>
    /// <param name="data">The latest periods at least, and the predictors' rows for the times ahead.</param>
    /// <param name="horizon">How many whole periods, after the rest of one that has begun.</param>
    /// <param name="levels">Those of the bands; by default there are none.</param>
    /// <param name="options">The kind of band and the bounds.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="IntervalFdaException">The series lack what is needed, or a band cannot be made.</exception>
    public SeriesForecast ForecastSeries(
        SeriesData data, int horizon = 1, IReadOnlyList<double>? levels = null, PredictOptions? options = null,
        CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(data);
        Checks.Horizon(horizon);
        var request = new ForecastRequest(horizon, levels ?? [], options ?? new(), cancellation);
        return SeriesModel.Forecast(data, [DateTime.MaxValue], request).Single();
    }

    /// <summary>
    /// Writes the model. A file is replaced only once the new one is on the disk, so that a failure leaves the old one
    /// whole. A pipe, a device or an open file such as /dev/stdout is written in place.
    /// </summary>
    /// <exception cref="IntervalFdaException">The file cannot be written.</exception>
    public void Save(string path, CancellationToken cancellation = default) =>
        Save(Destination.Checked(path), cancellation);

    /// <summary>Writes the model to a stream, and leaves it open.</summary>
    public void Save(Stream stream) => ModelFile.Write(State, stream, default);

    internal void Save(Destination destination, CancellationToken cancellation)
    {
        // The slow part comes before the temporary file exists.
        State.Prepare(cancellation);
        destination.Write(stream => ModelFile.Write(State, stream, cancellation), cancellation);
    }
}
